#include "surface/galerkin.hpp"

#include <algorithm>
#include <atomic>

#include "core/thread_pool.hpp"
#include "special/gauss_legendre.hpp"

namespace scatterwave {
namespace {

// Gauss's rule in cosθ by equal steps in φ. Of targets that mirror each other, one has the weight of them all.
struct OuterRule {
  QuadratureRule<double> polar, azimuthal;

  explicit OuterRule(const Discretization& d) : polar(polarRule(d.latitudes)) {
    const auto [x, y, z] = d.symmetry.mirrors;
    const int half = d.latitudes, count = 2 * half;
    if (z) {
      polar.nodes.resize((half + 1) / 2);
      for (int s = 0; s < half / 2; ++s) polar.weights[s] *= 2;
    }
    for (int r = 0; r < (d.symmetry.revolution ? 1 : count); ++r) {
      std::vector<int> images{r};
      if (y) images.push_back((count - r) % count);
      if (x) images.push_back((count + half - r) % count);
      if (x && y) images.push_back((half + r) % count);
      std::ranges::sort(images);
      if (images[0] != r) continue;
      azimuthal.nodes.push_back(kPi * r / half);
      azimuthal.weights.push_back(kPi / half *
                                  static_cast<double>(std::unique(images.begin(), images.end()) - images.begin()));
    }
  }
};

// Tests the values of a batch of latitudes: around each as it comes, and then across them all in one product, since
// the matrix is too large to pass through for each.
class Tester {
 public:
  Tester(const Discretization& d, const OuterRule& outer, const RunControl& run)
      : basis_(d.basis),
        outer_(outer),
        slots_(d.equation),
        tables_(d.basis.degree(), outer.polar.nodes, slots_.vectors > 0, run) {
    double matrix = 0, each = 0;
    for (const Block& block : basis_.blocks()) {
      matrix += 1.0 * block.count * block.count;
      each += 1.0 * block.count * static_cast<double>(block.labels.size()) * slots_.count();
    }
    const int rounds = std::max(1, static_cast<int>(std::min(16.0, matrix / (5 * each)) / run.threads));
    batch_ = std::min(rounds * run.threads, static_cast<int>(outer.polar.nodes.size()));
    for (const Block& block : basis_.blocks()) {
      sums_.emplace_back(new double[2UL * block.count * block.labels.size() * slots_.count() * batch_]);
      for (std::vector<double>& table : trigonometry_.emplace_back()) {
        const bool around = &table != trigonometry_.back().data();
        for (const Span& span : block.labels) {
          const Label label = basis_[span.first].label;
          if (d.symmetry.revolution) table.push_back(label.m == 0 ? 2 * kPi : kPi);
          for (std::size_t r = 0; !d.symmetry.revolution && r < outer.azimuthal.nodes.size(); ++r) {
            const double phi = outer.azimuthal.nodes[r];
            table.push_back(outer.azimuthal.weights[r] * (around ? label.around(phi) : label.along(phi)));
          }
        }
      }
    }
  }

  [[nodiscard]] int batch() const { return batch_; }

  void testAround(const Latitude& latitude, int place, const RunControl& run) {
    for (std::size_t b = 0; b < sums_.size(); ++b) {
      const Block& block = basis_.blocks()[b];
      const std::ptrdiff_t rows = 2L * block.count, labels = static_cast<std::ptrdiff_t>(block.labels.size());
      for (int slot = 0; slot < slots_.count(); ++slot) {
        run.poll();
        const ConstView values = latitude.values(block, slot);
        setTransposedProduct(
            values, {trigonometry_[b][slot == 1 ? 1 : 0].data(), values.rows, labels},
            {&sums_[b][rows * (place * slots_.count() + slot)], rows, labels, rows * batch_ * slots_.count()});
      }
    }
  }

  void testAcross(std::size_t b, std::size_t label, int first, int count, LuMatrix& matrix) const {
    const Block& block = basis_.blocks()[b];
    const Span tests = block.labels[label];
    std::vector<double> weights;
    for (int i = tests.first; i < tests.first + tests.count; ++i) {
      const Unknown& test = basis_[i];
      for (int s = first; s < first + count; ++s) {
        const auto value = [&](Spin spin) {
          return outer_.polar.weights[s] * tables_.value(spin, test.l, test.label.m, s);
        };
        if (slots_.vectors > 0) {
          const double plus = value(kPlus) * test.vectorFactor,
                       minus = value(kMinus) * (test.type == kGradient ? 1 : -1) * test.vectorFactor;
          weights.insert(weights.end(), {plus + minus, plus - minus});
        }
        if (slots_.scalars > 0) weights.push_back(value(kScalar) * test.scalarFactor);
      }
    }
    const std::ptrdiff_t rows = 2L * block.count, inner = 1L * count * slots_.count();
    addProduct({&sums_[b][rows * batch_ * slots_.count() * label], rows, inner}, {weights.data(), inner, tests.count},
               {matrix.column(tests.first - block.first), rows, tests.count});
  }

 private:
  const Basis& basis_;
  const OuterRule& outer_;
  Slots slots_;
  PolarTables tables_;
  int batch_;
  // For each block: weights times t and t′, by target and label; and the sums, by unknown, slot, latitude and label.
  std::vector<std::array<std::vector<double>, 2>> trigonometry_;
  std::vector<std::unique_ptr<double[]>> sums_;
};

}  // namespace

Galerkin::Galerkin(const Discretization& d, const RunControl& run) : basis_(d.basis) {
  std::vector<std::array<std::size_t, 2>> strips;
  for (const Block& block : basis_.blocks()) {
    for (std::size_t label = 0; label < block.labels.size(); ++label) strips.push_back({matrices_.size(), label});
    matrices_.emplace_back(block.count);
  }
  const OuterRule outer(d);
  const InnerSums sums(d, outer.azimuthal.nodes, run);
  Tester tester(d, outer, run);
  std::vector<std::unique_ptr<Latitude>> workers(std::min(run.threads, tester.batch()));
  const int latitudes = static_cast<int>(outer.polar.nodes.size());
  for (int first = 0; first < latitudes; first += tester.batch()) {
    const int count = std::min(tester.batch(), latitudes - first);
    std::atomic<int> next{0};
    parallelFor(workers.size(), run, [&](std::size_t worker) {
      for (int place = next++; place < count; place = next++) {
        if (!workers[worker]) workers[worker] = std::make_unique<Latitude>(d, sums);
        workers[worker]->apply(outer.polar.nodes[first + place], run);
        tester.testAround(*workers[worker], place, run);
      }
    });
    parallelFor(strips.size(), run, [&](std::size_t i) {
      const FlushToZero flush;
      tester.testAcross(strips[i][0], strips[i][1], first, count, matrices_[strips[i][0]]);
    });
  }
}

void Galerkin::addProduct(Entry scale, std::span<Entry> x, std::span<Entry> y, const RunControl& run) const {
  const std::ptrdiff_t count = static_cast<std::ptrdiff_t>(x.size()) / basis_.size();
  parallelFor(matrices_.size(), run, [&](std::size_t b) {
    const Block& block = basis_.blocks()[b];
    matrices_[b].addTransposedProduct(scale, {&x[block.first], block.count, count, basis_.size()},
                                      {&y[block.first], block.count, count, basis_.size()});
  });
}

void Galerkin::factor(const RunControl& run) {
  parallelFor(matrices_.size(), run, [&](std::size_t b) { matrices_[b].factor(run); });
}

void Galerkin::solve(Coefficients& columns, bool adjoint, const RunControl& run) const {
  const std::ptrdiff_t count = static_cast<std::ptrdiff_t>(columns.size()) / basis_.size(), share = 64,
                       shares = (count + share - 1) / share;
  parallelFor(matrices_.size() * shares, run, [&](std::size_t i) {
    const Block& block = basis_.blocks()[i / shares];
    const std::ptrdiff_t first = share * static_cast<std::ptrdiff_t>(i % shares);
    matrices_[i / shares].solve(
        {&columns[first * basis_.size() + block.first], block.count, std::min(share, count - first), basis_.size()},
        !adjoint, run);
  });
}

double Galerkin::inverseNorm(const RunControl& run) const {
  double largest = 0;
  for (const LuMatrix& matrix : matrices_) largest = worse(largest, matrix.inverseNorm(run));
  return largest;
}

}  // namespace scatterwave
