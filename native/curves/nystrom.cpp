#include "curves/nystrom.hpp"

#include <algorithm>

#include "core/reals.hpp"
#include "layers/plane_green.hpp"

namespace scatterwave {
namespace {

// What the rule adds to plain trapezoid sums on a curve of n nodes. The lists go by n + target − source.
struct Weights {
  // To ln(4 sin²(Δ/2)), which the diagonal has in its place; and to N times the target's length.
  std::vector<double> excess, finitePart;

  explicit Weights(int n) : excess(2 * n + kLanes), finitePart(excess.size()) {
    std::vector<double> cosines(n);
    for (int j = 0; j < n; ++j) cosines[j] = std::cos(2 * kPi * j / n);
    for (int j = 0; j <= n / 2; ++j) {
      const double sign = j % 2 == 0 ? 1 : -1, square = 4 * std::pow(std::sin(kPi * j / n), 2);
      double exact = -2 * sign / n;
      for (int m = 1, at = j; m < n / 2; ++m, at += at + j < n ? j : j - n) exact -= 2 * cosines[at] / m;
      for (const int at : {j, n - j, n + j, 2 * n - j}) {
        excess[at] = j == 0 ? exact : exact - std::log(square);
        finitePart[at] = j == 0 ? 0 : -sign * 2 * kPi / (1.0 * n * n * square);
      }
    }
  }
};

struct CurveRule {
  const Nodes& nodes;
  std::span<const std::size_t> starts;
  std::vector<Weights> weights;
  // The first node of each pack of targets, which keeps to one curve.
  std::vector<std::size_t> packs;
  // The diagonals of the static D and N that make D1 = −½ and N1 = 0. That needs no curvature, and holds at corners.
  std::vector<double> doubleDiagonal, normalDiagonal;

  CurveRule(const Nodes& all, std::span<const std::size_t> firsts, bool finitePart, const RunControl& run)
      : nodes(all), starts(firsts), doubleDiagonal(all.size()), normalDiagonal(all.size()) {
    for (std::size_t c = 0; c + 1 < starts.size(); ++c) {
      run.poll();
      weights.emplace_back(static_cast<int>(starts[c + 1] - starts[c]));
      if (!finitePart) std::ranges::fill(weights.back().finitePart, 0);
      for (std::size_t first = starts[c]; first < starts[c + 1]; first += kLanes) packs.push_back(first);
    }
    const std::vector<Source> ones = sourcesOf(nodes, {{}, Values(nodes.size(), 1)});
    const auto laplace = [](Pack square, Pack factor) {
      const Pack twice = 1.0 / square, slope = twice * factor * (-1 / (2 * kPi));
      return Radials<Pack>{Pack{}, slope, slope * twice * -2.0};
    };
    parallelFor(packs.size(), run, [&](std::size_t p) {
      const int c = nodes.bodies[packs[p]];
      const std::size_t n = starts[c + 1] - starts[c];
      const TracePack sums = sumSources<true>(laplace, targetsAt(nodes, packs[p], starts[c + 1]),
                                              std::span(ones).subspan(starts[c], n), 0);
      double added = 0;
      for (std::size_t j = 0; j < n; ++j) added += weights[c].finitePart[j];
      for (std::size_t i = packs[p]; i < std::min(packs[p] + kLanes, starts[c + 1]); ++i) {
        doubleDiagonal[i] = -0.5 - sums.value.re[i - packs[p]];
        normalDiagonal[i] = finitePart ? -sums.flux.re[i - packs[p]] - added / nodes.weights[i] : 0;
      }
    });
  }
};

template <class GreenFunction>
class CurveLayers final : public Layers {
 public:
  // G tends to `constant` − ln(r)/2π. `square` is k², or −K².
  CurveLayers(std::shared_ptr<const CurveRule> rule, GreenFunction green, Entry constant, double square)
      : rule_(std::move(rule)), green_(green), constant_(constant), square_(square) {}

  void add(const Sheets& sheets, Traces& traces, const RunControl& run) const override {
    const std::vector<Source> sources = sourcesOf(rule_->nodes, sheets);
    const bool hasSingles = std::ranges::any_of(sheets.single, [](const Entry& z) { return z != 0.0; });
    parallelFor(rule_->packs.size(), run, [&](std::size_t p) {
      if (traces.flux.empty()) return addPack<false, true>(rule_->packs[p], sources, sheets, traces);
      if (hasSingles) return addPack<true, true>(rule_->packs[p], sources, sheets, traces);
      addPack<true, false>(rule_->packs[p], sources, sheets, traces);
    });
  }

 private:
  template <bool kFlux, bool kSingles>
  void addPack(std::size_t first, std::span<const Source> sources, const Sheets& sheets, Traces& traces) const {
    const Nodes& nodes = rule_->nodes;
    const int c = nodes.bodies[first];
    const std::size_t start = rule_->starts[c], end = rule_->starts[c + 1], n = end - start;
    const Weights& weights = rule_->weights[c];
    const Targets targets = targetsAt(nodes, first, end);
    const double range = square_ < 0 ? PlaneDecaying::kRange * PlaneDecaying::kRange / -square_ : HUGE_VAL;
    TracePack sums;
    for (std::size_t j = 0; j < sources.size(); ++j) {
      const Vectors gap = targets.point - splat(sources[j].point);
      const Pack square = dot(gap, gap);
      if (!any(square < range)) continue;
      const Mask counts = square > 0;
      const Pack excess = j >= start && j < end ? packAt(&weights.excess[n + first - j]) : Pack{};
      addSource<kFlux, kSingles>(green_(select(counts, square, splat(1)), select(counts, splat(1), Pack{}), excess),
                                 gap, targets.normal, sources[j], sums);
    }
    Complex<Pack> finite{};
    for (std::size_t j = start; kFlux && !sheets.dipole.empty() && j < end; ++j)
      finite = mulAdd(splat(partsOf(sheets.dipole[j])), packAt(&weights.finitePart[n + first - j]), finite);

    for (std::size_t i = first; i < std::min(first + kLanes, end); ++i) {
      const int own = static_cast<int>(i - first);
      const double w = nodes.weights[i], speed = w * static_cast<double>(n) / (2 * kPi);
      const Entry single = sheets.single.empty() ? 0 : sheets.single[i],
                  dipole = sheets.dipole.empty() ? 0 : sheets.dipole[i];
      const Entry self = constant_ - (2 * std::log(speed) + weights.excess[0]) / (4 * kPi);
      addLane(sums, own, i, traces);
      if (!traces.value.empty()) traces.value[i] += self * w * single + rule_->doubleDiagonal[i] * dipole;
      // N_k − N_0 tends to (k²/2)(G + 1/4π).
      if (kFlux)
        traces.flux[i] += rule_->doubleDiagonal[i] * single + entryOf(lane(finite, own)) / w +
                          (square_ / 2 * (self + 1 / (4 * kPi)) * w + rule_->normalDiagonal[i]) * dipole;
    }
  }

  std::shared_ptr<const CurveRule> rule_;
  GreenFunction green_;
  Entry constant_;
  double square_;
};

}  // namespace

CurveBoundary::CurveBoundary(std::vector<Curve> curves) : curves_(std::move(curves)) {
  for (const Curve& curve : curves_) {
    for (int j = 0; j < curve.nodes(); ++j) {
      const auto [place, velocity] = curve.at(j + 0.5);
      nodes_.add(vectorOf(place), normalOf(velocity), std::abs(velocity), static_cast<int>(starts_.size()) - 1);
    }
    starts_.push_back(nodes_.size());
  }
}

Operators CurveBoundary::operators(const Needs& needs, const RunControl& run) const {
  const auto rule = std::make_shared<const CurveRule>(nodes_, starts_, !needs.calderon, run);
  const double k = needs.wavenumber, decay = needs.decay;
  // The static single layer is positive if its span exceeds the diameter.
  double span = 0;
  for (const Vector& point : nodes_.points) span = std::max(span, 4 * length(point));
  const auto constant = [](double rate) { return -(std::numbers::egamma + std::log(rate / 2)) / (2 * kPi); };
  return {
      std::make_unique<CurveLayers<PlaneOscillating>>(rule, PlaneOscillating{k}, Entry(constant(k), 0.25), k * k),
      std::make_unique<CurveLayers<PlaneDecaying>>(
          rule, PlaneDecaying{decay, span}, decay > 0 ? constant(decay) : std::log(span) / (2 * kPi), -decay * decay)};
}

// Barycentric and trigonometric: the weights are (−1)ʲ cot((t − tⱼ)/2).
Values CurveBoundary::interpolate(std::span<const Entry> density, const CurveBoundary& from,
                                  const RunControl& run) const {
  if (density.size() != from.nodes_.size() || from.curves_.size() != curves_.size() ||
      !std::ranges::all_of(curves_, &Curve::isSmooth))
    return {};
  Values fine(nodes_.size());
  for (std::size_t c = 0; c < curves_.size(); ++c) {
    const int n = from.curves_[c].nodes();
    Values halfAngles(n);
    for (int j = 0; j < n; ++j) halfAngles[j] = std::polar(1.0, kPi * (j + 0.5) / n);
    parallelFor(curves_[c].nodes(), run, [&](std::size_t i) {
      const Entry own = std::polar(1.0, kPi * (static_cast<double>(i) + 0.5) / curves_[c].nodes());
      Entry total;
      double weights = 0;
      for (int j = 0; j < n; ++j) {
        const Complex<double> turn = partsOf(own) * conjugate(partsOf(halfAngles[j]));
        const double weight = (j % 2 == 0 ? 1 : -1) * turn.re / (turn.im == 0 ? 1e-30 : turn.im);
        total += weight * density[from.starts_[c] + j];
        weights += weight;
      }
      fine[starts_[c] + i] = total / weights;
    });
  }
  return fine;
}

}  // namespace scatterwave
