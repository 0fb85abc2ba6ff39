// Integrates kernels times a panel's polynomials, for a target on the panel or at any distance from it.
//
// The square is cut into triangles that meet at the point nearest the target, and each is swept by lines parallel to
// its base (Duffy 1982). The lines crowd towards that point as far as the two rays that bound them demand. On each
// line a sinh substitution crowds the nodes towards the target (Johnston and Elliott 2005). A lane holds a line, so
// both the surface and the polynomials are summed over one index at a time.
#pragma once

#include "patches/panel.hpp"
#include "special/exponential.hpp"
#include "special/gauss_legendre.hpp"
#include "special/lagrange.hpp"

namespace scatterwave {

class NearRule {
 public:
  static constexpr int kHighestOrder = 24, kMostKernels = 10;

  // The polynomials are Lagrange's on `order` Gauss nodes. Errors are about exp(−digits).
  NearRule(int order, double wavenumber, double digits);

  // Calls kernels(R, normal, weight, values) with R from the source to the target and the unit normal there. That
  // fills `count` values, which include the weight. `moments` goes by kernel, node along u, and node along v.
  // `isOn` says that the target is the panel's own point at `apex`.
  template <class Kernels>
  void integrate(const Panel& panel, const Vector& target, const Parameters& apex, bool isOn, int count,
                 const Kernels& kernels, double* moments);

 private:
  // Lines on which `axis` is fixed, one in each lane.
  struct Lines {
    Pack fixed, from, to, weight;
  };
  struct Line {
    int terms;
    Vectors series[Panel::kMostTerms], across[Panel::kMostTerms];

    // R, and the tangents along and across.
    [[nodiscard]] SCATTERWAVE_INLINE PatchOf<Pack> at(Pack t) const {
      Pack values[Panel::kMostTerms], slopes[Panel::kMostTerms];
      chebyshev(t, terms, values, slopes);
      PatchOf<Pack> p{series[0], {}, across[0]};
      for (int j = 1; j < terms; ++j)
        p = {mulAdd(series[j], values[j], p.point), mulAdd(series[j], slopes[j], p.u),
             mulAdd(across[j], values[j], p.v)};
      return p;
    }
  };
  // t = centre + width sinh s, for s from `first` over `range`.
  struct Substitution {
    Pack centre, width, first, range;
    const QuadratureRule<double>* rule;
  };

  void sweep(const Panel& panel, const Vector& target, const Parameters& apex, bool isOn, int axis, double end);
  void restrict(const Panel& panel, const Vector& target, int axis, Pack fixed);
  [[nodiscard]] Substitution substitution(const Lines& lines, double guess) const;
  // For an interval that spans this share of the square and this length, with the singularity on Bernstein's ellipse ρ.
  [[nodiscard]] int pointsFor(double logRho, double share, double length) const;
  void accumulate(int axis, Pack fixed, int count);
  void finish(int count, double* moments) const;

  int order_, packs_;
  double wavenumber_, digits_;
  Lagrange basis_;
  std::vector<Lines> lines_;
  Line line_;
  // By kernel and polynomial along the lines; and for each axis, those by the polynomials across.
  std::vector<Pack> sums_;
  std::array<std::vector<Pack>, 2> totals_;
};

template <class Kernels>
void NearRule::integrate(const Panel& panel, const Vector& target, const Parameters& apex, bool isOn, int count,
                         const Kernels& kernels, double* moments) {
  constexpr int kBatch = 8;
  const Vector own = isOn ? panel.at(apex).point : target - panel.origin();
  for (int axis = 0; axis < 2; ++axis) {
    totals_[axis].assign(1UL * count * order_ * packs_, Pack{});
    lines_.clear();
    for (const double end : {-1.0, 1.0}) sweep(panel, own, apex, isOn, axis, end);
    for (const Lines& lines : lines_) {
      restrict(panel, own, axis, lines.fixed);
      const auto [centre, width, first, range, rule] = substitution(lines, apex[1 - axis]);
      sums_.assign(1UL * count * order_, Pack{});
      const int points = static_cast<int>(rule->nodes.size());
      for (int start = 0; start < points; start += kBatch) {
        const int batch = std::min(kBatch, points - start);
        Pack values[kBatch][kMostKernels], polynomials[kBatch][kHighestOrder];
        for (int j = 0; j < batch; ++j) {
          const Pack rising = exponential(mulAdd(range, splat(rule->nodes[start + j]), first)) * 0.5,
                     falling = 0.25 / rising;
          const Pack t = mulAdd(width, rising - falling, centre);
          const auto [gap, along, across] = line_.at(t);
          const Vectors normal = axis == 0 ? cross(across, along) : cross(along, across);
          const Pack area = squareRoot(dot(normal, normal)) + 1e-300;
          kernels(gap, normal * (1.0 / area),
                  area * width * (rising + falling) * range * lines.weight * rule->weights[start + j], values[j]);
          basis_.evaluate(t, polynomials[j]);
        }
        for (int m = 0; m < count; ++m) {
          for (int j = 0; j < batch; ++j) {
            for (int i = 0; i < order_; ++i)
              sums_[m * order_ + i] = mulAdd(values[j][m], polynomials[j][i], sums_[m * order_ + i]);
          }
        }
      }
      accumulate(axis, lines.fixed, count);
    }
  }
  finish(count, moments);
}

}  // namespace scatterwave
