#include "volume/uniform_inverse.hpp"

namespace scatterwave::volume {
namespace {

// The phase that the bodies must add to a wave, from measured counts of iterations.
constexpr double kLeastPhase = 6;

double modulus(const Entry& z) { return std::sqrt(z.real() * z.real() + z.imag() * z.imag()); }

// 1/(s² − k² + V₀), which decays in space and so needs no window.
Block multiplierOf(const Grid& grid, double k, const Entry& uniform, const RunControl& run) {
  Block multiplier{{grid.counts[0] + 1, grid.counts[1] + 1, grid.dimension() == 3 ? grid.counts[2] + 1 : 1}};
  const double scale = 1 / std::ldexp(static_cast<double>(grid.size()), grid.dimension());
  const auto mode = [&](int a, int l) { return kPi * l / (grid.counts[a] * grid.step); };
  for (int i = 0; i < multiplier.counts[0]; ++i, run.poll()) {
    for (int j = 0; j < multiplier.counts[1]; ++j) {
      for (int l = 0; l < multiplier.counts[2]; ++l) {
        const Vector s{mode(0, i), mode(1, j), mode(2, l)};
        const Entry symbol = dot(s, s) - k * k + uniform;
        multiplier.row(i, j)[l] = std::conj(symbol) * (scale / product(std::conj(symbol), symbol).real());
      }
    }
  }
  return multiplier;
}

// The loss must at least damp a wave across the bodies, and outweigh their unevenness.
Entry damped(const Bulk& bulk, double k) {
  const double inside = std::sqrt(modulus(k * k - bulk.mean));
  return {bulk.mean.real(), std::min({bulk.mean.imag(), -3 * std::max(k, inside) / bulk.size, -0.8 * bulk.spread})};
}

}  // namespace

Bulk::Bulk(const Grid& grid, const Values& potential) {
  double total = 0, squares = 0, count = 0;
  for (const Entry& value : potential) {
    total += modulus(value);
    squares += modulus(value) * modulus(value);
  }
  const double least = 0.25 * squares / total;
  squares = 0;
  for (const Entry& value : potential) {
    if (!(modulus(value) > least)) continue;
    mean += value;
    squares += modulus(value) * modulus(value);
    ++count;
  }
  count = std::max(count, 1.0);
  mean /= count;
  spread = std::sqrt(std::max(0.0, squares / count - std::norm(mean)));
  size = grid.step * std::pow(count, 1.0 / grid.dimension());
}

bool Bulk::suitsInverse(double k) const {
  return std::abs(std::sqrt(Entry(k * k - mean.real(), std::abs(mean.imag()))) - k) * size > kLeastPhase;
}

UniformInverse::UniformInverse(const Grid& grid, const Values& potential, const Bulk& bulk, double k,
                               const RunControl& run)
    : room_(run.memory, 3.0 * sizeof(Entry) * static_cast<double>(grid.size())),
      uniform_(damped(bulk, k)),
      opposite_(zeros(potential.size())),
      convolution_(grid, multiplierOf(grid, k, uniform_, run), run) {
  const double full = 0.5 * modulus(bulk.mean) + 1e-300;
  for (std::size_t i = 0; i < potential.size(); ++i)
    opposite_[i] = -uniform_ * std::min(1.0, std::pow(modulus(potential[i]) / full, 2));
}

}  // namespace scatterwave::volume
