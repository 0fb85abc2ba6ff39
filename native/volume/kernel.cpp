// A window p(r) splits G. The singular part pG enters by its Fourier transform, and the smooth rest by the trapezoid
// rule (Hyde and Bruno, 2005).
#include "volume/kernel.hpp"

#include "core/fft.hpp"
#include "core/thread_pool.hpp"
#include "special/filon.hpp"
#include "special/gauss_legendre.hpp"
#include "special/lagrange.hpp"

namespace scatterwave::volume {
namespace {

// So many steps resolve the window to rounding.
constexpr int kWidestWindow = 160;
constexpr int kWidth = 8;
// Of the table in s, times the window's radius.
constexpr double kTableStep = 0.1;

using Transform = std::function<Entry(double)>;

// ∫ p exp(ikr) sin(sr)/s dr.
Transform transformInSpace(double k, double radius) {
  return [k, rule = FilonRule([radius](double r) { return window(r / radius); }, radius, 4, 1024)](double s) {
    return (rule(k + s) - rule(k - s)) / Entry(0, 2 * s);
  };
}

// 2π ∫ p G J₀(sr) r dr, on panels that shrink towards the logarithm. J₀ is 4 Im G at the wavenumber s.
Transform transformInPlane(double k, double radius, double step) {
  std::vector<std::pair<Pack, Complex<Pack>>> terms;
  const double longest = std::min(3 * step, radius / 32);
  for (double to = radius; to > 1e-8 * step;) {
    const double from = std::max(to - longest, to / 3);
    const QuadratureRule<double> rule = gaussLegendreOn(from, to, 16);
    to = from;
    for (int first = 0; first < 16; first += kLanes) {
      Pack r{}, weight{};
      for (int i = 0; i < kLanes; ++i) {
        r[i] = rule.nodes[first + i];
        weight[i] = 8 * kPi * rule.weights[first + i] * r[i] * window(r[i] / radius);
      }
      terms.emplace_back(r * r, greenAt(2, k, r * r) * weight);
    }
  }
  return [terms = std::move(terms)](double s) {
    Complex<Pack> total{};
    for (const auto& [square, weight] : terms) total = mulAdd(weight, greenAt(2, s, square).im, total);
    return entryOf(sum(total));
  };
}

Block smoothPart(const Grid& grid, const Counts& counts, double k, double radius, const RunControl& run) {
  Block samples{counts};
  const int plane = counts[1] * counts[2];
  const double cell = grid.cell();
  parallelFor(counts[0], run, [&](std::size_t i) {
    for (int first = 0; first < plane; first += kLanes) {
      Pack square{};
      for (int p = 0; p < kLanes; ++p) {
        const auto [j, l] = std::div(first + p, counts[2]);
        square[p] = std::max(1e-6, static_cast<double>(i * i) + 1.0 * j * j + 1.0 * l * l) * grid.step * grid.step;
      }
      const Complex<Pack> green = greenAt(grid.dimension(), k, square);
      for (int p = 0; p < kLanes && first + p < plane; ++p)
        samples.values[i * plane + first + p] =
            entryOf(lane(green, p)) * (cell * (1 - window(std::sqrt(square[p]) / radius)));
    }
  });
  samples.values[0] = 0;
  const auto evenTransform = [&](int a) -> LineMap {
    const int n = grid.counts[a];
    return {n + 1, 2 * n, [n, fft = std::make_shared<Fft>(2 * n)](Entry* line, Entry* into) {
              std::reverse_copy(line + 1, line + n, line + n + 1);
              fft->forward(line, into);
            }};
  };
  return transformed(counts, samples.values, grid.dimension(), evenTransform, run);
}

}  // namespace

Block greenMultiplier(const Grid& grid, double k, const RunControl& run) {
  const int dimension = grid.dimension();
  Counts counts{1, 1, 1};
  int steps = kWidestWindow;
  for (int a = 0; a < dimension; ++a) {
    counts[a] = grid.counts[a] + 1;
    steps = std::min(steps, grid.counts[a]);
  }
  const double radius = steps * grid.step, spacing = kTableStep / radius;
  Block multiplier = smoothPart(grid, counts, k, radius, run);

  // The transform depends only on |s|. Its table straddles s = 0.
  const Transform transform = dimension == 3 ? transformInSpace(k, radius) : transformInPlane(k, radius, grid.step);
  const double start = 0.5 - kWidth, scale = 1 / std::ldexp(static_cast<double>(grid.size()), dimension);
  Values table(static_cast<std::size_t>(std::sqrt(dimension) * kPi / (grid.step * spacing)) + 2UL * kWidth);
  parallelFor(table.size(), run,
              [&](std::size_t j) { table[j] = transform(std::abs(static_cast<double>(j) + start) * spacing); });
  const auto mode = [&](int a, int l) { return kPi * l / (grid.counts[a] * grid.step); };
  parallelFor(counts[0], run, [&](std::size_t plane) {
    const int i = static_cast<int>(plane);
    for (int j = 0; j < counts[1]; ++j) {
      for (int l = 0; l < counts[2]; ++l) {
        const Stencil<kWidth> stencil(length({mode(0, i), mode(1, j), mode(2, l)}) / spacing - start,
                                      static_cast<int>(table.size()));
        multiplier.row(i, j)[l] = (multiplier.row(i, j)[l] + stencil.of(table.data())) * scale;
      }
    }
  });
  return multiplier;
}

}  // namespace scatterwave::volume
