// Close to a curve, its trapezoid rule gives way to Gauss's on blocks of nodes, halved until they are far enough.
#include <algorithm>

#include "core/thread_pool.hpp"
#include "curves/nystrom.hpp"
#include "layers/plane_green.hpp"
#include "special/gauss_legendre.hpp"
#include "special/lagrange.hpp"

namespace scatterwave {
namespace {

// Every side of a curve has a whole number of blocks.
constexpr int kBlock = 4, kOrder = 16;
// The trapezoid rule holds from this many of its steps away.
constexpr double kSteps = 12;
constexpr double kShortest = 1e-13;

// Calls visit(from, to) for the parts of an interval that are each their own length away from x.
template <class Visit>
void overParts(const Curve& curve, const Vector& x, double from, double to, double clearance, Visit& visit) {
  const double middle = (from + to) / 2;
  const Entry centre = curve.at(middle).place;
  const double size = std::abs(curve.at(from).place - centre) + std::abs(curve.at(to).place - centre);
  if (length(x - vectorOf(centre)) > 1.3 * size || size < clearance || to - from < kShortest * curve.nodes())
    return visit(from, to);
  overParts(curve, x, from, middle, clearance, visit);
  overParts(curve, x, middle, to, clearance, visit);
}

// Σ Gσ + (∂G/∂n′)τ, with the sources in the lanes.
Entry fieldOf(const PlaneOscillating& green, std::span<const Source> sources, const Vector& x) {
  Complex<Pack> total{};
  for (std::size_t first = 0; first < sources.size(); first += kLanes) {
    Vectors gap, normal;
    Complex<Pack> single{}, dipole{};
    for (int i = 0; i < kLanes; ++i) {
      const Source& source = sources[std::min(first + i, sources.size() - 1)];
      setLane(gap, i, x - source.point);
      setLane(normal, i, source.normal);
      setLane(single, i, source.single);
      setLane(dipole, i, source.dipole);
    }
    const auto g = green(dot(gap, gap), select(countingFrom(0) < 1.0 * (sources.size() - first), splat(1), Pack{}));
    total = total + g.value * single - g.slope * dipole * dot(gap, normal);
  }
  return entryOf(sum(total));
}

// The sheets of one curve between its nodes, by trigonometric interpolation.
class FineSheets {
 public:
  FineSheets(const Curve& curve, std::span<const Source> nodes, std::span<const double> weights, const RunControl& run)
      : curve_(curve), fine_(nodes.size() / kBlock * kOrder) {
    const int n = curve.nodes();
    parallelFor(kOrder, run, [&](std::size_t g) {
      std::vector<double> cardinal(2UL * n);
      for (int j = 0; j < n; ++j) {
        const double offset = kBlock * rule_.nodes[g] - (j < n / 2 ? j : j - n) - 0.5;
        cardinal[j] = cardinal[n + j] = std::sin(kPi * offset) / (n * std::tan(kPi * offset / n));
      }
      for (int first = 0; first < n; first += kBlock) {
        run.poll();
        Complex<double> single, dipole;
        for (int j = 0; j < n; ++j) {
          single = single + nodes[j].single * cardinal[n + j - first];
          dipole = dipole + nodes[j].dipole * (cardinal[n + j - first] / weights[j]);
        }
        const auto [place, velocity] = curve.at(first + kBlock * rule_.nodes[g]);
        fine_[first / kBlock * kOrder + g] = {vectorOf(place), vectorOf(velocity), single, dipole};
      }
    });
  }

  [[nodiscard]] std::vector<Source> sourcesFor(const Vector& x) const {
    std::vector<Source> sources;
    for (int first = 0; first < curve_.nodes(); first += kBlock) {
      const Source* block = &fine_[first / kBlock * kOrder];
      const auto add = [&](const Source& at, double weight) {
        const Entry velocity(at.normal.x, at.normal.y);
        sources.push_back({at.point, normalOf(velocity), at.single * weight, at.dipole * (weight * length(at.normal))});
      };
      const auto addPart = [&](double from, double to) {
        for (int g = 0; g < kOrder; ++g) {
          const double position = from + (to - from) * rule_.nodes[g];
          const auto [place, velocity] = curve_.at(position);
          Source at{vectorOf(place), vectorOf(velocity), {}, {}};
          std::array<double, kOrder> basis{};
          basis_.evaluate((position - first) / kBlock, basis.data());
          for (int i = 0; i < kOrder; ++i) {
            at.single = at.single + block[i].single * basis[i];
            at.dipole = at.dipole + block[i].dipole * basis[i];
          }
          add(at, (to - from) * rule_.weights[g]);
        }
      };
      if (length(x - block[kOrder / 2].point) < 2 * length(block[0].point - block[kOrder - 1].point)) {
        overParts(curve_, x, first, first + kBlock, 0, addPart);
      } else {
        for (int g = 0; g < kOrder; ++g) add(block[g], kBlock * rule_.weights[g]);
      }
    }
    return sources;
  }

 private:
  const Curve& curve_;
  QuadratureRule<double> rule_ = gaussLegendreOn(0, 1, kOrder);
  Lagrange basis_{rule_.nodes};
  // With the velocity for a normal, σ times the speed, and τ.
  std::vector<Source> fine_;
};

}  // namespace

Values CurveBoundary::radiate(double wavenumber, const Sheets& sheets, std::span<const Vector> points,
                              const RunControl& run) const {
  const PlaneOscillating green{wavenumber};
  const std::vector<Source> all = sourcesOf(nodes_, sheets);
  Values fields(points.size());
  for (std::size_t c = 0; c < curves_.size(); ++c) {
    const auto own = std::span(all).subspan(starts_[c], curves_[c].nodes());
    const auto weights = std::span(nodes_.weights).subspan(starts_[c], own.size());
    std::vector<char> isNear(points.size());
    parallelFor(points.size(), run, [&](std::size_t p) {
      for (std::size_t j = 0; j < own.size() && isNear[p] == 0; ++j)
        isNear[p] = static_cast<char>(length(points[p] - own[j].point) < kSteps * weights[j]);
      if (isNear[p] == 0) fields[p] += fieldOf(green, own, points[p]);
    });
    if (std::ranges::count(isNear, 1) == 0) continue;
    const FineSheets fine(curves_[c], own, weights, run);
    parallelFor(points.size(), run, [&](std::size_t p) {
      if (isNear[p] != 0) fields[p] += fieldOf(green, fine.sourcesFor(points[p]), points[p]);
    });
  }
  return fields;
}

// By the angle through which each curve turns about a point.
std::vector<Place> CurveBoundary::locate(std::span<const Vector> points, double clearance,
                                         const RunControl& run) const {
  std::vector<Place> places(points.size());
  for (int c = 0; c < static_cast<int>(curves_.size()); ++c) {
    const Curve& curve = curves_[c];
    std::vector<Entry> joints;
    for (int first = 0; first <= curve.nodes(); first += kBlock) joints.push_back(curve.at(first).place);
    parallelFor(points.size(), run, [&](std::size_t p) {
      const Entry x(points[p].x, points[p].y);
      double angle = 0;
      const auto turn = [&](const Entry& from, const Entry& to) { angle += std::arg((to - x) * std::conj(from - x)); };
      const auto turnPart = [&](double from, double to) {
        turn(curve.at(from).place, curve.at(to).place);
        const auto [place, velocity] = curve.at((from + to) / 2);
        if (std::abs(place - x) > clearance) return;
        places[p].touching = c;
        places[p].outside = vectorOf(place) + normalOf(velocity) * clearance;
      };
      for (std::size_t j = 0; j + 1 < joints.size(); ++j) {
        const double first = kBlock * static_cast<double>(j);
        if (std::norm(x - joints[j]) > 9 * std::norm(joints[j + 1] - joints[j])) {
          turn(joints[j], joints[j + 1]);
        } else {
          overParts(curve, points[p], first, first + kBlock, clearance, turnPart);
        }
      }
      if (angle > kPi && places[p].touching != c) places[p].inside = c;
    });
  }
  return places;
}

}  // namespace scatterwave
