#include "boundary/memory_kernel.hpp"

#include <optional>

#include "boundary/compression.hpp"

namespace scatterwave::boundary {
namespace {

double couplingOf(int dimension, int degree, int j) {
  return rungOf(dimension, j) - degree * (degree + dimension - 2) / 4.0;
}

// The dropping of Wang, Wang and Zhao (2012).
MemoryKernel forgetting(const KernelChoice& choice, int degree, std::span<const Pole> poles, std::size_t zeros) {
  const double edge = choice.dropShare * 0.66274 * degree;
  std::size_t dropped = 0;
  while (dropped < zeros && poles[dropped].place.real() < -edge) ++dropped;
  MemoryKernel kernel = MemoryKernel::of(poles);
  kernel.forgetful = MemoryKernel::of(poles.first(dropped)).size();
  kernel.lag = choice.dropLag > 0 ? choice.dropLag : std::pow(edge, -0.9);
  return kernel;
}

MemoryKernel kernelOf(const KernelChoice& choice, int degree, const BranchCut* cut) {
  if (choice.depth >= 0)
    return MemoryKernel::ladder(choice.dimension, degree,
                                choice.graded ? std::min(degree, choice.depth) : choice.depth);
  const bool drops = choice.dropShare > 0 && degree >= std::max(1, choice.dropFrom);
  if (choice.dimension == 3 && !drops) return MemoryKernel::ladder(3, degree, degree);
  std::vector<Pole> poles;
  for (const Entry& zero : besselZeros(choice.dimension, degree)) poles.push_back({zero, zero});
  const std::size_t zeros = poles.size();
  if (cut != nullptr) std::ranges::copy(cut->poles(degree, choice.accuracy), std::back_inserter(poles));
  return drops ? forgetting(choice, degree, poles, zeros) : MemoryKernel::of(poles);
}

}  // namespace

MemoryKernel MemoryKernel::ladder(int dimension, int degree, int depth) {
  const int count = dimension == 3 ? std::min(degree, depth) : depth;
  MemoryKernel kernel{Reals(count), Reals(count), Reals(count), Reals(count), Reals(count)};
  for (int j = 1; j <= count; ++j) {
    const double coupling = couplingOf(dimension, degree, j) * (j == 1 ? 2 : 1), root = std::sqrt(std::abs(coupling));
    (j == 1 ? kernel.output[0] : kernel.above[j - 2]) = root;
    (j == 1 ? kernel.input[0] : kernel.below[j - 1]) = coupling / root;
    kernel.diagonal[j - 1] = -j;
  }
  kernel.ports = std::min(count, 1);
  kernel.radius = count == 0 ? 0 : std::max(degree + 0.5, count > degree ? 2.0 * count : 0);
  return kernel;
}

MemoryKernel MemoryKernel::of(std::span<const Pole> poles) {
  MemoryKernel kernel;
  for (const Pole& pole : poles) kernel.add(pole);
  return kernel;
}

// A pair has the real and the imaginary part of q, where dq/dt = z q + u.
void MemoryKernel::add(const Pole& pole) {
  const auto addState = [&](double toBelow, double toAbove, double from, double to) {
    below.push_back(toBelow);
    diagonal.push_back(pole.place.real());
    above.push_back(toAbove);
    input.push_back(from);
    output.push_back(to);
  };
  const double turn = pole.place.imag();
  addState(0, -turn, 1, pole.residue.real() * (turn == 0 ? 1 : 2));
  if (turn != 0) addState(turn, 0, 0, -2 * pole.residue.imag());
  radius = std::max(radius, std::abs(pole.place));
  ports = size();
}

MemoryKernel MemoryKernel::aboveFirstRung() const {
  if (size() < 2) return {};
  const auto rest = [](const Reals& list) { return Reals(list.begin() + 1, list.end()); };
  MemoryKernel tail{rest(below), rest(diagonal), rest(above), rest(input), rest(output), radius};
  tail.input[0] = std::exchange(tail.below[0], 0);
  tail.output[0] = above[0];
  tail.ports = 1;
  return tail;
}

void MemoryKernel::addRate(const double* w, double* __restrict rate, double pace) const {
  const std::size_t n = size();
  if (n == 0) return;
  rate[0] += pace * (diagonal[0] * w[0] + (n > 1 ? above[0] * w[1] : 0));
  for (std::size_t i = 1; i + 1 < n; ++i)
    rate[i] = mulAdd(pace, mulAdd(below[i], w[i - 1], mulAdd(diagonal[i], w[i], above[i] * w[i + 1])), rate[i]);
  if (n > 1) rate[n - 1] += pace * (below[n - 1] * w[n - 2] + diagonal[n - 1] * w[n - 1]);
}

template <class Number>
void MemoryKernel::solve(Number h, Number* w) const {
  thread_local std::vector<Number> ratios;
  ratios.resize(size());
  for (std::size_t i = 0; i < size(); ++i) {
    const Number inverse = 1.0 / (1.0 - h * (diagonal[i] + (i > 0 ? below[i] * ratios[i - 1] : Number{})));
    ratios[i] = h * above[i] * inverse;
    w[i] = (w[i] + (i > 0 ? h * below[i] * w[i - 1] : Number{})) * inverse;
  }
  for (std::size_t i = size(); i-- > 1;) w[i - 1] += ratios[i - 1] * w[i];
}
template void MemoryKernel::solve(double, double*) const;

Entry MemoryKernel::at(Entry x) const {
  std::vector<Entry> w(input.begin(), input.end());
  solve(1.0 / x, w.data());
  Entry total;
  for (std::size_t i = 0; i < size(); ++i) total += output[i] * w[i];
  return total / x;
}

std::vector<MemoryKernel> kernelsFor(const KernelChoice& choice, const RunControl& run) {
  std::optional<BranchCut> cut;
  if (choice.dimension == 2 && choice.depth < 0 && choice.degree >= 0) cut.emplace(choice.degree, choice.horizon, run);
  std::vector<MemoryKernel> kernels(choice.degree + 1);
  parallelFor(kernels.size(), run, [&](std::size_t i) {
    const int degree = choice.degree - static_cast<int>(i);
    MemoryKernel kernel = kernelOf(choice, degree, cut ? &*cut : nullptr);
    if (choice.compression > 0)
      kernel = compressed(kernel, choice.dimension, degree, choice.horizon, choice.compression);
    if (choice.lessFirstRung) kernel.add({-1, -2 * couplingOf(choice.dimension, degree, 1)});
    kernels[degree] = std::move(kernel);
  });
  return kernels;
}

}  // namespace scatterwave::boundary
