#include "volume/probes.hpp"

#include "core/thread_pool.hpp"

namespace scatterwave::volume {
namespace {

// Points are interpolated up to so many steps beyond the grid.
constexpr double kRim = 2;
// A filter would blur an interface within this share of its reach.
constexpr double kClear = 0.6;
// The sinc passes wavenumbers below (cutoff − 1)/step, and none above (cutoff + 1)/step.
constexpr double kFilteredCutoff = kPi - 1;

}  // namespace

Probes::Probes(const Medium& medium, Convolution& inner, double k, std::span<const Vector> places, double digits,
               bool filters, const RunControl& run)
    : medium_(medium),
      inner_(inner),
      reach_(static_cast<int>(digits) + 2),
      filters_(filters),
      run_(run),
      grid_(inner.grid()) {
  for (const Vector& x : places) {
    for (int a = 0; a < grid_.dimension() && covers(x); ++a) {
      const int needed = 2 * (static_cast<int>(std::abs(x.*kAxes[a]) / grid_.step) + reach_ + 2);
      if (needed > grid_.counts[a]) grid_.counts[a] = Fft::fastSize(needed);
    }
  }
  room_.emplace(run.memory,
                (grid_.counts == inner.grid().counts ? 0 : 3.0) * sizeof(Entry) * static_cast<double>(grid_.size()));
  if (grid_.counts != inner.grid().counts) wider_.emplace(grid_, k, run);
}

bool Probes::covers(const Vector& x) const {
  const Grid& grid = inner_.grid();
  return std::ranges::all_of(std::array{0, 1, 2},
                             [&](int a) { return std::abs(x.*kAxes[a]) < (0.5 * grid.counts[a] + kRim) * grid.step; });
}

Probes::Footprint Probes::footprintAt(const Vector& x) const {
  const double cutoff = filters_ && medium_.clearance(x) > kClear * reach_ * grid_.step ? kFilteredCutoff : kPi;
  Footprint footprint;
  for (int a = 0; a < grid_.dimension(); ++a) {
    const double position = grid_.position(a, x);
    footprint.first[a] = static_cast<int>(position) + 1 - reach_;
    footprint.weights[a].resize(2UL * reach_);
    for (int j = 0; j < 2 * reach_; ++j) {
      const double t = footprint.first[a] + j - position;
      footprint.weights[a][j] = (t == 0 ? cutoff : std::sin(cutoff * t) / t) / kPi * bell(t / reach_, reach_);
    }
  }
  return footprint;
}

Block Probes::moved(const Values& values, const Grid& from, const Grid& to) {
  Block block{to.counts};
  Counts common{}, source{}, target{};
  for (int a = 0; a < 3; ++a) {
    common[a] = std::min(from.counts[a], to.counts[a]);
    source[a] = (from.counts[a] - common[a]) / 2;
    target[a] = (to.counts[a] - common[a]) / 2;
  }
  for (int i = 0; i < common[0]; ++i) {
    for (int j = 0; j < common[1]; ++j)
      std::copy_n(&values[(1UL * (source[0] + i) * from.counts[1] + source[1] + j) * from.counts[2] + source[2]],
                  common[2], block.row(target[0] + i, target[1] + j) + target[2]);
  }
  return block;
}

Values Probes::fieldsOf(const Values& q, std::span<const Vector> points) {
  if (points.empty()) return {};
  const Block field{grid_.counts, outer().of(moved(q, inner_.grid(), grid_).values)};
  Values fields(points.size());
  parallelFor(points.size(), run_, [&](std::size_t p) {
    const auto [first, weights] = footprintAt(points[p]);
    Values line(weights[2].size());
    for (int i = 0; i < 2 * reach_; ++i) {
      for (int j = 0; j < 2 * reach_; ++j) {
        const Entry* row = field.row(first[0] + i, first[1] + j) + first[2];
        const double weight = weights[0][i] * weights[1][j];
        for (std::size_t l = 0; l < line.size(); ++l) line[l] += row[l] * weight;
      }
    }
    for (std::size_t l = 0; l < line.size(); ++l) fields[p] += line[l] * weights[2][l];
  });
  return fields;
}

Values Probes::fromSource(const Vector& source) {
  const auto [first, weights] = footprintAt(source);
  Block delta{grid_.counts};
  const double cell = grid_.cell();
  for (int i = 0; i < 2 * reach_; ++i) {
    for (int j = 0; j < 2 * reach_; ++j) {
      for (std::size_t l = 0; l < weights[2].size(); ++l)
        delta.row(first[0] + i, first[1] + j)[first[2] + l] = weights[0][i] * weights[1][j] * weights[2][l] / cell;
    }
  }
  return moved(outer().of(delta.values), grid_, inner_.grid()).values;
}

}  // namespace scatterwave::volume
