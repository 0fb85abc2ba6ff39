#include "boundary/potentials.hpp"

namespace scatterwave::boundary {

Potentials::Potentials(MemoryKernel kernel, int degree, const Surroundings& outside)
    : kernel_(std::move(kernel)),
      degree_(degree),
      isElastic_(outside.isElastic),
      shear_(outside.shear),
      coupling_(isElastic_ ? std::sqrt(degree * (degree + 1.0)) : 0) {}

void Potentials::addRate(const double* y, double* rate) const {
  const std::size_t n = kernel_.size();
  rate[1] += shear_ * (kernel_.outputOf(y + 2) - coupling_ * y[0]);
  kernel_.addRate(y + 2, rate + 2, shear_);
  kernel_.addInput(shear_ * y[1], rate + 2);
  if (!isElastic_) return;
  rate[0] += kernel_.outputOf(y + 2 + n) - y[0] - coupling_ * y[1];
  kernel_.addRate(y + 2 + n, rate + 2 + n);
  kernel_.addInput(y[0], rate + 2 + n);
}

void Potentials::addInput(double radial, double tangential, double* rate) const {
  if (isElastic_) rate[0] -= radial;
  rate[1] += shear_ * tangential;
}

void Potentials::solve(double h, double* y) {
  const std::size_t n = kernel_.size();
  const std::array steps{shear_ * h, h};
  const bool isNew = std::exchange(step_, h) != h;
  // Without the kernels' states, two equations are left: for B, and for A.
  std::array<double, 2> sides{y[1], y[0]}, diagonal{1, 1 + h};
  for (int i = 0; i < (isElastic_ ? 2 : 1); ++i) {
    if (isNew) {
      responses_[i].assign(n, 0);
      kernel_.addInput(steps[i], responses_[i].data());
      kernel_.solve(steps[i], responses_[i].data());
    }
    kernel_.solve(steps[i], y + 2 + i * n);
    sides[i] += steps[i] * kernel_.outputOf(y + 2 + i * n);
    diagonal[i] -= steps[i] * kernel_.outputOf(responses_[i].data());
  }
  const double ofA = steps[0] * coupling_, ofB = h * coupling_, determinant = diagonal[0] * diagonal[1] - ofA * ofB;
  y[1] = (diagonal[1] * sides[0] - ofA * sides[1]) / determinant;
  y[0] = (diagonal[0] * sides[1] - ofB * sides[0]) / determinant;
  for (int i = 0; i < (isElastic_ ? 2 : 1); ++i) addScaled(y[1 - i], responses_[i], y + 2 + i * n);
}

// A kernel at rest is −n, which leaves one equation for the first two entries.
Reals Potentials::leftSolution(const Reals& b, double second) const {
  const std::size_t n = kernel_.size();
  MemoryKernel transposed = kernel_;
  for (std::size_t i = 0; i + 1 < n; ++i) std::swap(transposed.above[i], transposed.below[i + 1]);
  const auto restOf = [&](std::size_t first, double factor, double potential) {
    constexpr double kForever = 0x1p200;
    Reals states(n);
    for (std::size_t i = 0; i < n; ++i) states[i] = kForever * (potential * kernel_.output[i] - factor * b[first + i]);
    transposed.solve(kForever, states.data());
    return states;
  };
  const double first = (inner(kernel_.input, restOf(2 + n, 1, 0)) - b[0] - shear_ * coupling_ * second) / (degree_ + 1);
  Reals x{first, second};
  for (const Reals& states : {restOf(2, 1 / shear_, second), restOf(2 + n, 1, first)})
    x.insert(x.end(), states.begin(), states.end());
  return x;
}

std::vector<Reals> Potentials::stillDirections() const {
  if (coupling_ == 0) return {};
  const auto normalised = [](Reals x) {
    const double inverse = 1 / std::sqrt(inner(x, x));
    for (double& entry : x) entry *= inverse;
    return x;
  };
  const Reals first = normalised(leftSolution(Reals(size()), 1));
  Reals second = leftSolution(first, 0);
  addScaled(-inner(first, second), first, second.data());
  return {first, normalised(second)};
}

}  // namespace scatterwave::boundary
