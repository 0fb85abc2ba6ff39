#include "volume/series.hpp"

#include "core/fft.hpp"
#include "core/thread_pool.hpp"

namespace scatterwave::volume {
namespace {

// Sums of exp(−is·x) over nodes come from B-splines on a finer grid. They alias as the tenth power of s: by 1e-3 in
// the highest mode, which hardly matters, and by less than 1e-9 in the lowest third.
constexpr int kOrder = 10, kPlanesAtOnce = 24;
constexpr double kOversampling = 1.5;

struct Spline {
  int first = 0, count = 1;
  std::array<double, kOrder> values{1}, slopes{};

  Spline() = default;
  // Entry `first + i` is centred kOrder/2 − 1 steps before that number.
  Spline(double position, double step) : first(static_cast<int>(position)), count(kOrder) {
    const double t = position - first;
    for (int degree = 1; degree < kOrder; ++degree) {
      const double inverse = 1.0 / degree;
      for (int i = degree; i >= 0; --i) {
        const double before = i > 0 ? values[i - 1] : 0;
        if (degree == kOrder - 1) slopes[i] = (before - values[i]) / step;
        values[i] = ((t + degree - i) * before + (i + 1 - t) * values[i]) * inverse;
      }
    }
  }
};

void addNode(const std::array<Spline, 3>& splines, const Vector& dipole, double monopole, const Entry& strength,
             int from, int to, Block& block) {
  const auto& [x, y, z] = splines;
  std::array<double, 2UL * kOrder> flat{}, sloped{};
  for (int l = 0; l < 2 * z.count; ++l) {
    const double part = l % 2 == 0 ? strength.real() : strength.imag();
    flat[l] = part * z.values[l / 2];
    sloped[l] = part * (dipole.z * z.slopes[l / 2] + monopole * z.values[l / 2]);
  }
  for (int i = std::max(0, from - x.first); i < std::min(kOrder, to - x.first); ++i) {
    for (int j = 0; j < kOrder; ++j) {
      const double across = dipole.x * x.slopes[i] * y.values[j] + dipole.y * x.values[i] * y.slopes[j],
                   level = x.values[i] * y.values[j];
      auto* row = reinterpret_cast<double*>(block.row(x.first + i, y.first + j) + z.first);
      const auto add = [&](int count) SCATTERWAVE_INLINE_LAMBDA {
        for (int l = 0; l < count; ++l) row[l] += across * flat[l] + level * sloped[l];
      };
      z.count == 1 ? add(2) : add(2 * kOrder);
    }
  }
}

// Σ value × exp(−is·x), or its derivative along the normal, times each node's area; x is from the grid's first point.
Block sumsOf(const Grid& grid, std::span<const InterfaceNode> nodes, const NodeValue& value, bool isDipole,
             const RunControl& run) {
  const int dimension = grid.dimension();
  Counts fine{1, 1, 1}, padded = fine;
  for (int a = 0; a < dimension; ++a) {
    fine[a] = Fft::fastSize(static_cast<int>(kOversampling * grid.counts[a]));
    padded[a] = fine[a] + kOrder;
  }
  const auto positionOf = [&](const InterfaceNode& node, int a) {
    return std::clamp<double>(grid.position(a, node.point) * fine[a] / grid.counts[a], 0, fine[a]);
  };
  Block spread{padded};
  parallelFor((padded[0] + kPlanesAtOnce - 1) / kPlanesAtOnce, run, [&](std::size_t slab) {
    const int from = kPlanesAtOnce * static_cast<int>(slab), to = from + kPlanesAtOnce;
    int count = 0;
    for (const InterfaceNode& node : nodes) {
      const double position = positionOf(node, 0);
      if (position >= to || position + kOrder <= from) continue;
      if (++count % 1024 == 0) run.poll();
      const Entry strength = value(node);
      if (strength == 0.0) continue;
      std::array<Spline, 3> splines;
      for (int a = 0; a < dimension; ++a) splines[a] = {positionOf(node, a), grid.step * grid.counts[a] / fine[a]};
      addNode(splines, isDipole ? node.area : Vector{}, isDipole ? 0 : length(node.area), strength, from, to, spread);
    }
  });
  const auto analysis = [&](int a) -> LineMap {
    const int n = grid.counts[a], size = fine[a];
    Values factors;
    for (int l = -n / 2; l <= n / 2; ++l) {
      const double half = kPi * l / size;
      factors.push_back(std::polar(l == 0 ? 1 : std::pow(half / std::sin(half), kOrder), half * (kOrder - 2)) *
                        (2 * std::abs(l) == n ? 0.5 : 1));
    }
    return {n, 0, [n, size, factors, fft = std::make_shared<Fft>(size)](Entry* line, Entry* into) {
              for (int j = kOrder - 1; j >= 0; --j) line[j] += line[size + j];
              fft->forward(line);
              for (int l = 0; l <= n / 2; ++l) into[l] = product(line[l], factors[n / 2 + l]);
              into[n / 2] += product(line[size - n / 2], factors[0]);
              for (int l = 1; l < n / 2; ++l) into[n - l] = product(line[size - l], factors[n / 2 - l]);
            }};
  };
  return transformed(padded, spread.values, dimension, analysis, run);
}

Block synthesis(const Grid& grid, const Block& transforms, const RunControl& run) {
  const auto backward = [&](int a) -> LineMap {
    const int n = grid.counts[a];
    return {n, 0, [n, scale = 1 / (n * grid.step), fft = std::make_shared<Fft>(n)](Entry* line, Entry* into) {
              fft->backward(line, into);
              for (int j = 0; j < n; ++j) into[j] *= scale;
            }};
  };
  return transformed(grid.counts, transforms.values, grid.dimension(), backward, run);
}

}  // namespace

// By the divergence theorem, −s² ∫ f exp(−is·x) = ∮ [f] ∂ₙ exp(−is·x), and ∫ f = ∮ [f] n·x/dimension.
Block seriesOfSteps(const Grid& grid, std::span<const InterfaceNode> nodes, const NodeValue& jump,
                    const RunControl& run) {
  Block sums = sumsOf(grid, nodes, jump, true, run);
  const auto square = [&](int a, int l) {
    const double s = 2 * kPi * std::min(l, grid.counts[a] - l) / (grid.counts[a] * grid.step);
    return s * s;
  };
  parallelFor(grid.counts[0], run, [&](std::size_t plane) {
    const int i = static_cast<int>(plane);
    for (int j = 0; j < grid.counts[1]; ++j) {
      for (int l = i + j == 0 ? 1 : 0; l < grid.counts[2]; ++l)
        sums.row(i, j)[l] *= -1 / (square(0, i) + square(1, j) + square(2, l));
    }
  });
  sums.values[0] = 0;
  for (const InterfaceNode& node : nodes)
    sums.values[0] += jump(node) * (dot(node.area, node.point) / grid.dimension());
  return synthesis(grid, sums, run);
}

Block seriesOfLayer(const Grid& grid, std::span<const InterfaceNode> nodes, const NodeValue& density,
                    const RunControl& run) {
  return synthesis(grid, sumsOf(grid, nodes, density, false, run), run);
}

// Along each axis a voxel of width w at c has the transform exp(−isc) 2 sin(sw/2)/s.
Block seriesOfVoxels(const Grid& grid, const Samples& voxels, const RunControl& run) {
  const auto smoothing = [&](int a) {
    const int n = grid.counts[a];
    const double period = n * grid.step, width = voxels.spacing.*kAxes[a];
    const Fft fft(n);
    Values column(n);
    return matrixMap(n, voxels.counts[a], [&](int i, int voxel) {
      if (i > 0) return column[i].real();
      std::ranges::fill(column, 0);
      column[0] = width / period;
      for (int l = 1; l <= n / 2; ++l) {
        const double s = 2 * kPi * l / period, centre = voxels.first.*kAxes[a] + voxel * width - grid.at(a, 0);
        column[l] = std::polar(1.0, -s * centre) * ((2 * l == n ? 2 : 4) * std::sin(s * width / 2) / (s * period));
      }
      fft.backward(column.data());
      return column[0].real();
    });
  };
  return transformed(voxels.counts, voxels.values, grid.dimension(), smoothing, run);
}

}  // namespace scatterwave::volume
