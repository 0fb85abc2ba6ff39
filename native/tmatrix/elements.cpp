#include "tmatrix/elements.hpp"

#include <new>

#include "core/thread_pool.hpp"
#include "special/wigner.hpp"
#include "tmatrix/dense/matrix.hpp"
#include "tmatrix/ebcm/ladder.hpp"
#include "tmatrix/sphere/coefficients.hpp"

namespace scatterwave {
namespace {

class Blocks {
 public:
  explicit Blocks(int order) : order_(order), values_(8UL * (order + 1) * order * order) {}

  void set(int m, int rowType, int columnType, int n, int k, const Complex<double>& value) {
    const std::size_t at = 2 * (((4UL * m + 2 * rowType + columnType) * order_ + n - 1) * order_ + k - 1);
    values_[at] = value.re;
    values_[at + 1] = value.im;
  }

  [[nodiscard]] double distance(const Blocks& other) const {
    std::vector<double> scales(order_);
    overEntries([&](std::size_t at, std::size_t n, std::size_t k) {
      if (n == k) scales[n] = worse(scales[n], std::sqrt(std::hypot(values_[at], values_[at + 1])));
    });
    double worst = 0;
    overEntries([&](std::size_t at, std::size_t n, std::size_t k) {
      const double difference =
          std::abs(values_[at] - other.values_[at]) + std::abs(values_[at + 1] - other.values_[at + 1]);
      if (difference != 0) worst = worse(worst, difference / scales[n] / scales[k]);
    });
    return std::isnan(worst) ? std::numeric_limits<double>::infinity() : worst + kResultRounding;
  }

  std::vector<double> release() { return std::move(values_); }

 private:
  template <class Visit>
  void overEntries(Visit visit) const {
    for (std::size_t i = 0; 2 * i < values_.size(); ++i) visit(2 * i, i / order_ % order_, i % order_);
  }

  std::size_t order_;
  std::vector<double> values_;
};

Blocks ofSphere(std::span<const Optics> layers, int order, const RunControl& run) {
  Blocks blocks(order);
  const SphereSolution sphere = solveLayers(layers, order, 2, false, run);
  for (int n = 1; n <= order; ++n) {
    for (int m = 0; m <= n; ++m) {
      for (int type = 0; type < 2; ++type) blocks.set(m, type, type, n, n, -sphere.modes[n - 1].coefficient[type]);
    }
  }
  return blocks;
}

Blocks ofBody(Ebcm& ebcm, const Ladder& ladder, const Optics& optics, int order, const RunControl& run) {
  Blocks blocks(order);
  GroupMatrix t;
  for (int firstM = 0; firstM <= std::min(order, ladder.resolution(0).order); firstM += kLanes) {
    const Resolution resolution = ladder.resolution(firstM);
    ebcm.solve(optics, resolution, std::array{resolution.order}, std::array{&t}, run);
    for (int n = 1; n <= order; ++n) {
      for (int k = 1; k <= order; ++k) {
        for (int types = 0; types < 4; ++types) {
          const Complex<Pack> entry = timesPowerOfI(t.entry(n, types >= 2, k, types % 2 == 1), n - k);
          for (int m = firstM; m < firstM + kLanes && m <= std::min(n, k); ++m)
            blocks.set(m, types / 2, types % 2, n, k, lane(entry, m - firstM));
        }
      }
    }
  }
  return blocks;
}

}  // namespace

Elements solveElements(const Batch& batch, int order, const Settings& settings, const RunControl& run) {
  const FlushToZero flush;
  const Reservation blocks(run.memory, 4 * 64 * std::pow(order + 1.0, 3));
  Report report{.error = std::numeric_limits<double>::infinity(), .azimuthalOrder = order};
  std::vector<Optics> layers =
      batch.spheres ? batch.layersOf(0) : std::vector{batch.opticsOf(0, 0, batch.shapeOf(0).outerRadius())};
  if (std::ranges::all_of(layers, &Optics::transparent)) return {order, {}, Blocks(order).release()};
  if (batch.spheres) {
    Blocks blocks = ofSphere(layers, order, run);
    for (Optics& layer : layers) layer = layer.nudged(2);
    report.error = 4 * blocks.distance(ofSphere(layers, order, run));
    return {order, report, blocks.release()};
  }

  const Shape shape = batch.shapeOf(0);
  Ebcm ebcm(shape, settings);
  Ladder ladder(shape, layers[0], settings, order + order / 2 + 4, 1);
  Blocks below = ofBody(ebcm, ladder, layers[0], order, run), best = below;
  for (double error = report.error, difference = error; ladder.climb(difference, error);) {
    Blocks blocks = ofBody(ebcm, ladder, layers[0], order, run);
    difference = blocks.distance(below);
    error = ladder.weight(difference) * difference;
    if (error < report.error) {
      report.error = error;
      best = blocks;
    }
    below = std::move(blocks);
  }
  ladder.record(report);
  return {order, report, best.release()};
}

std::vector<double> turnTable(int order, double beta, const RunControl& run) {
  const PolarAngles angle(std::array{beta});
  std::vector<double> turn;
  Table<Pack> d;
  for (int m = -order; m <= order; ++m) {
    run.poll();
    for (int mu = -order; mu <= order; ++mu) {
      wignerD(m, mu, order, angle, d);
      // An upright particle keeps its exact zeros and ones.
      for (int n = 0; n <= order; ++n) turn.push_back(beta != 0 ? d[n][0][0] : m == mu && n >= std::abs(m) ? 1 : 0);
    }
  }
  return turn;
}

// T = Σ_μ D_mμ T_μ D*_m′μ, with D = exp(−imα) d(β). The order −μ differs from μ by a sign between unlike types.
std::vector<double> wholeMatrix(const Elements& elements, double alpha, double beta, const RunControl& run) {
  const int order = elements.order;
  const std::size_t size = modeCount(order);
  const std::vector<double> turn = turnTable(order, beta, run);
  const auto d = [&](int n, int m, int mu) {
    return turn[((m + order) * (2UL * order + 1) + mu + order) * (order + 1) + n];
  };
  std::vector<double> entries(2 * size * size);
  const auto add = [&](int n, int m, int k, int mu) {
    for (int other = beta == 0 ? mu : -k; other <= (beta == 0 ? mu : k); ++other) {
      for (int types = 0; types < 4; ++types) {
        const int row = types / 2, column = types % 2;
        const double* from = &elements.values[2 * (((4UL * std::abs(mu) + 3 - types) * order + n - 1) * order + k - 1)];
        const double factor = (mu < 0 && row != column ? -1 : 1) * d(n, m, mu) * d(k, other, mu);
        double* to = &entries[2 * (modeIndex(n, m, row) * size + modeIndex(k, other, column))];
        to[0] += factor * from[0];
        to[1] += factor * from[1];
      }
    }
  };
  parallelFor(order, run, [&](std::size_t i) {
    const int n = static_cast<int>(i) + 1;
    for (int m = -n; m <= n; ++m) {
      run.poll();
      for (int k = 1; k <= order; ++k) {
        for (int mu = -std::min(n, k); mu <= std::min(n, k); ++mu) {
          if (d(n, m, mu) != 0) add(n, m, k, mu);
        }
        for (int other = -k; beta != 0 && other <= k; ++other) {
          const Complex<double> phase{std::cos((other - m) * alpha), std::sin((other - m) * alpha)};
          for (int types = 0; types < 4; ++types) {
            double* to = &entries[2 * (modeIndex(n, m, types / 2) * size + modeIndex(k, other, types % 2))];
            const Complex<double> turned = Complex<double>{to[0], to[1]} * phase;
            to[0] = turned.re;
            to[1] = turned.im;
          }
        }
      }
    }
  });
  return entries;
}

}  // namespace scatterwave
