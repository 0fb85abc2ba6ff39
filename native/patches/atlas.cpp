#include "patches/atlas.hpp"

#include "patches/polar.hpp"

namespace scatterwave {
namespace {

// For each node: its tables for two sheets.
constexpr double kTableBytes = 2300;

// Nτ = k² n·S(nτ) + n·curl S(n × ∇τ), where both derivatives lie along the surface (Maue 1949).
class LayersByDerivatives final : public Layers {
 public:
  LayersByDerivatives(const Atlas& atlas, double wavenumber, std::unique_ptr<Layers> weak)
      : atlas_(atlas), wavenumber_(wavenumber), weak_(std::move(weak)) {}

  void add(const Sheets& sheets, Traces& traces, const RunControl& run) const override {
    const auto pass = [&](const Sheets& own, Values Traces::*part) {
      Traces one;
      (one.*part).swap(traces.*part);
      if (!(one.*part).empty()) weak_->add(own, one, run);
      (one.*part).swap(traces.*part);
    };
    pass(sheets, &Traces::value);
    pass({sheets.single, {}}, &Traces::flux);
    if (sheets.dipole.empty() || traces.flux.empty()) return;

    const std::vector<Vector>& normals = atlas_.nodes().normals;
    const auto normal = [&](std::size_t i, int axis) {
      return std::array{normals[i].x, normals[i].y, normals[i].z}[axis % 3];
    };
    const auto singleLayer = [&](auto density) {
      Sheets own{Values(normals.size()), {}};
      for (std::size_t i = 0; i < normals.size(); ++i) own.single[i] = density(i);
      Traces layer{Values(normals.size()), {}};
      weak_->add(own, layer, run);
      return layer.value;
    };
    const auto turned = [&](const std::array<Values, 3>& gradient, std::size_t i, int axis) {
      return normal(i, axis + 1) * gradient[(axis + 2) % 3][i] - normal(i, axis + 2) * gradient[(axis + 1) % 3][i];
    };
    const std::array<Values, 3> slope = atlas_.gradient(sheets.dipole, run);
    for (int axis = 0; axis < 3; ++axis) {
      const Values along = singleLayer([&](std::size_t i) { return normal(i, axis) * sheets.dipole[i]; });
      const auto across = atlas_.gradient(singleLayer([&](std::size_t i) { return turned(slope, i, axis); }), run);
      for (std::size_t i = 0; i < normals.size(); ++i)
        traces.flux[i] += wavenumber_ * wavenumber_ * normal(i, axis) * along[i] + turned(across, i, axis);
    }
  }

 private:
  const Atlas& atlas_;
  double wavenumber_;
  std::unique_ptr<Layers> weak_;
};

}  // namespace

Atlas::Atlas(const std::vector<PlacedSurface>& bodies, std::span<const int> steps, const SumSettings& settings,
             const RunControl& run)
    : settings_(settings) {
  double count = 0, shortest = HUGE_VAL;
  for (std::size_t c = 0; c < 6 * bodies.size(); ++c) {
    const Chart& chart = charts_.emplace_back(bodies[c / 6], static_cast<int>(c % 6), steps[c / 6]);
    count += 1.0 * chart.steps(0) * chart.steps(1);
  }
  run.memory.expect(kTableBytes * count);
  for (std::size_t c = 0; c < charts_.size(); ++c) {
    const Chart& chart = charts_[c];
    starts_.push_back(nodes_.size());
    for (int i = 1; i < chart.steps(0); ++i) {
      run.poll();
      for (int j = 1; j < chart.steps(1); ++j) {
        const auto [point, u, v] = chart.at({1.0 * i, 1.0 * j});
        const Vector direction = chart.direction({1.0 * i, 1.0 * j}), normal = cross(u, v);
        double total = 0;
        for (const Chart& other : std::span(charts_).subspan(c / 6 * 6, 6)) total += other.bump(direction);
        directions_.push_back(direction);
        shares_.push_back(chart.bump(direction) / total);
        nodes_.add(point, normal * (1 / length(normal)), length(normal) * shares_.back(), static_cast<int>(c / 6));
        shortest = std::min({shortest, length(u), length(v)});
      }
    }
  }
  // The nodes of two charts may all but coincide.
  nodes_.exclusion = 1e-3 * shortest;
}

std::vector<std::unique_ptr<LineTable>> Atlas::tables(const Values& function, const RunControl& run) const {
  std::vector<std::unique_ptr<LineTable>> tables(function.empty() ? 0 : charts_.size());
  parallelFor(tables.size(), run, [&](std::size_t c) {
    const int rows = charts_[c].steps(0), columns = charts_[c].steps(1);
    Values grid(1UL * rows * columns);
    for (int i = 1; i < rows; ++i) {
      for (int j = 1; j < columns; ++j) grid[i * columns + j] = function[node(c, i, j)] * shares_[node(c, i, j)];
    }
    tables[c] = std::make_unique<LineTable>(charts_[c], grid);
  });
  return tables;
}

// The sum of the gradients of each chart's share.
std::array<Values, 3> Atlas::gradient(const Values& function, const RunControl& run) const {
  std::array<Values, 3> gradient{Values(nodes_.size()), Values(nodes_.size()), Values(nodes_.size())};
  const auto shares = tables(function, run);
  for (std::size_t c = 0; c < charts_.size(); ++c) {
    const Chart& chart = charts_[c];
    const LineTable alongU(chart, shares[c]->derivative(0)), alongV(chart, shares[c]->derivative(1));
    const std::size_t first = starts_[c / 6 * 6],
                      end = c / 6 * 6 + 6 < starts_.size() ? starts_[c / 6 * 6 + 6] : nodes_.size();
    parallelFor((end - first + 255) / 256, run, [&](std::size_t part) {
      for (std::size_t i = first + 256 * part; i < std::min(end, first + 256 * (part + 1)); ++i) {
        const std::optional<Chart::Point> p = chart.coordinates(directions_[i]);
        if (!p || !chart.holds(*p)) continue;
        const auto [point, u, v] = chart.at(*p);
        const Vector normal = cross(u, v) * (1 / dot(cross(u, v), cross(u, v))), a = cross(v, normal),
                     b = cross(normal, u);
        const Entry du = alongU.at(*p), dv = alongV.at(*p);
        gradient[0][i] += du * a.x + dv * b.x;
        gradient[1][i] += du * a.y + dv * b.y;
        gradient[2][i] += du * a.z + dv * b.z;
      }
    });
  }
  return gradient;
}

Operators Atlas::operators(const Needs& needs, const RunControl& run) const {
  Needs weak = needs;
  const bool differentiates = !needs.calderon && std::erase(weak.wave, kHypersingular) > 0;
  if (differentiates && std::ranges::count(weak.wave, kSingle) == 0) weak.wave.push_back(kSingle);
  Operators operators = polarCorrections(*this, weak, settings_.digits, run);
  operators.wave =
      std::make_unique<LayerSum>(pointSums(nodes_, {needs.wavenumber, 0}, settings_, run), std::move(operators.wave));
  if (differentiates)
    operators.wave = std::make_unique<LayersByDerivatives>(*this, needs.wavenumber, std::move(operators.wave));
  if (!needs.regular.empty())
    operators.regular =
        std::make_unique<LayerSum>(pointSums(nodes_, {0, needs.decay}, settings_, run), std::move(operators.regular));
  return operators;
}

Values Atlas::radiate(double wavenumber, const Sheets& sheets, std::span<const Vector> points,
                      const RunControl& run) const {
  const std::vector<Source> sources = sourcesOf(nodes_, sheets);
  Nodes targets;
  for (const Vector& point : points) targets.add(point, {}, 0, 0);
  Traces fields{Values(points.size()), {}};
  parallelFor((points.size() + kLanes - 1) / kLanes, run, [&](std::size_t pack) {
    const std::size_t first = pack * kLanes;
    const TracePack sums =
        sumSources<false>(Oscillating{wavenumber}, targetsAt(targets, first, points.size()), sources, 0);
    for (int i = 0; i < kLanes && first + i < points.size(); ++i) addLane(sums, i, first + i, fields);
  });
  return fields.value;
}

}  // namespace scatterwave
