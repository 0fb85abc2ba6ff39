#include "special/filon.hpp"

#include "core/fft.hpp"
#include "special/lagrange.hpp"

namespace scatterwave {
namespace {

constexpr int kOversampling = 32, kWidth = 10;
constexpr double kTurn = 2 * std::numbers::pi;

// The mean over all runs of degree + 1 nodes that hold [j, j + 1], of Lagrange's polynomial for the node 0.
std::vector<double> cardinalPiece(int degree, int j) {
  std::vector<double> total(degree + 1);
  for (int first = j + 1 - degree; first <= 0; ++first) {
    std::vector<double> own(degree + 1);
    own[0] = 1.0 / degree;
    for (int node = first; node <= first + degree; ++node) {
      for (int n = degree; n >= 0 && node != 0; --n) own[n] = (own[n] * (node - j) - (n > 0 ? own[n - 1] : 0)) / node;
    }
    for (int n = 0; n <= degree; ++n) total[n] += own[n];
  }
  return total;
}

// ∫ tⁿ exp(iθt) dt over [0, 1]. The recurrence cancels at small θ.
std::array<Entry, 5> momentsAt(double theta) {
  std::array<Entry, 5> moments{};
  const Entry z(0, theta);
  for (int n = 0; n < 5; ++n) {
    if (theta > 2) moments[n] = (std::exp(z) - (n > 0 ? moments[n - 1] * (1.0 * n) : 1)) / z;
    Entry term = 1;
    for (int j = 1; j < 26 && theta <= 2; term *= z / (1.0 * j++)) moments[n] += term / (1.0 * n + j);
  }
  return moments;
}

}  // namespace

FilonRule::FilonRule(const std::function<double(double)>& f, double end, int degree, int steps)
    : degree_(degree), steps_(steps), step_(end / steps) {
  for (int j = -degree; j <= steps + degree; ++j) samples_.push_back(f(j * step_));
  for (int j = 0; j < degree; ++j) pieces_.push_back(cardinalPiece(degree, j));
  const int size = kOversampling * steps;
  std::vector<Entry> row(size);
  for (int j = 0; j <= steps; ++j) row[j] = sample(j);
  Fft(size).backward(row.data());
  for (int j = -kWidth; j <= size + kWidth; ++j)
    sums_.push_back(row[j < 0      ? j + size
                        : j < size ? j
                                   : j - size] *
                    std::polar(1.0, -kTurn * (j % (2 * kOversampling)) / (2 * kOversampling)));
}

// With T_j = ∫ ψ(s) exp(iθs) ds from j on, the end weights are γ_j = −exp(ijθ) conj(T_j). The paper omits the
// conjugate.
Entry FilonRule::operator()(double omega) const {
  if (omega < 0) return std::conj((*this)(-omega));
  const double theta = omega * step_, reduced = std::fmod(theta, kTurn);
  const std::array<Entry, 5> moments = momentsAt(theta);
  Entry tail, low, high;
  for (int j = degree_ - 1; j >= 0; --j) {
    const Entry turn = std::polar(1.0, theta * j);
    for (int n = 0; n <= degree_; ++n) tail += turn * moments[n] * pieces_[j][n];
    const Entry gamma = -turn * std::conj(tail), beyond = j > 0 ? std::conj(gamma) : 0;
    low += sample(j) * gamma - sample(-j) * beyond;
    high += sample(steps_ - j) * gamma - sample(steps_ + j) * beyond;
  }
  const Stencil<kWidth> stencil(reduced / kTurn * kOversampling * steps_ + kWidth, static_cast<int>(sums_.size()));
  const Entry sum = stencil.of(sums_.data()) * std::polar(1.0, reduced * steps_ / 2);
  return step_ * (2 * tail.real() * sum + low + std::polar(1.0, theta * steps_) * std::conj(high));
}

}  // namespace scatterwave
