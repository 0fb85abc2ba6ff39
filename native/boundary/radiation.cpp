#include "boundary/radiation.hpp"

namespace scatterwave::boundary {
namespace {

constexpr int kMostSweeps = 300;

}  // namespace

Radiation::Radiation(std::span<const MemoryKernel> kernels, std::vector<int> degrees, Projection& projection,
                     LocalRungs local)
    : kernels_(kernels),
      degrees_(std::move(degrees)),
      projection_(projection),
      local_(std::move(local)),
      modes_(degrees_.size()),
      outputs_(degrees_.size()),
      scratch_(local_.weights.size()) {
  for (std::size_t mode = 0; mode < degrees_.size(); ++mode) starts_.push_back(starts_.back() + kernelOf(mode).size());
}

double Radiation::modalRadius() const {
  double radius = 0;
  for (const MemoryKernel& kernel : kernels_) radius = std::max(radius, kernel.radius);
  return radius;
}

// By the power method. A ladder of p rungs has eigenvalues up to about ν cos(π/(p + 1)), and its drive adds to that.
double radiusOfRungs(int depth, std::size_t nodes, const std::function<void(const double*, double*)>& laplacian) {
  if (depth == 0) return 0;
  Reals x(nodes), y(x.size());
  for (std::size_t i = 0; i < x.size(); ++i) x[i] = std::sin(static_cast<double>(i * i + 1));
  double growth = 1;
  for (int step = 0; step < 40 && growth > 0; ++step) {
    laplacian(x.data(), y.data());
    growth = std::sqrt(inner(y, y));
    for (std::size_t i = 0; i < x.size(); ++i) x[i] = y[i] / growth;
  }
  return std::max(1.05 * std::sqrt(growth), 2.0 * depth);
}

double Radiation::localRadius() { return radiusOfRungs(local_.depth, scratch_.size(), local_.laplacian); }

void Radiation::keepPast(double step, int timesInStep) {
  if (std::ranges::none_of(kernels_, [](const MemoryKernel& kernel) { return kernel.forgetful > 0; })) return;
  for (const MemoryKernel& kernel : kernels_) {
    const double steps = std::max(1.0, std::round(kernel.lag / step));
    Forgetting& own = forgetting_.emplace_back(Forgetting{static_cast<std::size_t>(steps) * timesInStep, {}});
    while (own.input.size() < kernel.forgetful) {
      const Entry pole(kernel.diagonal[own.input.size()], -kernel.above[own.input.size()]);
      const Entry left = -std::exp(pole * (steps * step));
      own.input.push_back(left.real());
      if (pole.imag() != 0) own.input.push_back(left.imag());
    }
  }
  for (std::size_t mode = 0; mode < degrees_.size(); ++mode)
    past_.emplace_back(kernelOf(mode).forgetful > 0 ? forgetting_[degrees_[mode]].calls : 0);
}

void Radiation::remember() {
  for (std::size_t mode = 0; mode < past_.size(); ++mode) {
    if (!past_[mode].empty()) past_[mode][calls_ % past_[mode].size()] = modes_[mode];
  }
  ++calls_;
}

void Radiation::addCoupling(int j, const double* from, double factor, double* to) {
  local_.laplacian(from, scratch_.data());
  addScaled(factor * rungOf(local_.dimension, j), {from, scratch_.size()}, to);
  addScaled(-factor / 4, scratch_, to);
}

void Radiation::drive(const double* u, double* rate) {
  std::fill_n(rate, size(), 0);
  if (local_.depth > 0) addCoupling(1, u, 2, rate + starts_.back());
  if (starts_.back() == 0) return;
  projection_.analyse(u, modes_.data());
  for (std::size_t mode = 0; mode < degrees_.size(); ++mode) {
    kernelOf(mode).addInput(modes_[mode], rate + starts_[mode]);
    if (!past_.empty() && !past_[mode].empty())
      addScaled(past_[mode][calls_ % past_[mode].size()], forgetting_[degrees_[mode]].input, rate + starts_[mode]);
  }
}

void Radiation::addRate(const double* w, double* rate) {
  for (std::size_t mode = 0; mode < degrees_.size(); ++mode)
    kernelOf(mode).addRate(w + starts_[mode], rate + starts_[mode]);
  const std::size_t count = scratch_.size();
  for (int j = 1; j <= local_.depth; ++j) {
    const std::size_t at = starts_.back() + (j - 1) * count;
    addScaled(-j, {w + at, count}, rate + at);
    if (j > 1) addCoupling(j, w + at - count, 1, rate + at);
    if (j < local_.depth) addScaled(1, {w + at + count, count}, rate + at);
  }
}

void Radiation::addLocalProduct(double damping, double stiffness, const double* x, double* y) {
  const double factor = damping + stiffness * (local_.dimension - 1) / 2;
  for (std::size_t i = 0; i < scratch_.size(); ++i) y[i] += factor * local_.weights[i] * x[i];
}

void Radiation::addLoad(const double* u, const double* v, const double* w, double* load) {
  addLocalProduct(-1, 0, v, load);
  addLocalProduct(0, -1, u, load);
  for (std::size_t i = 0; local_.depth > 0 && i < scratch_.size(); ++i)
    load[i] += local_.weights[i] * w[starts_.back() + i];
  if (starts_.back() == 0) return;
  for (std::size_t mode = 0; mode < degrees_.size(); ++mode)
    outputs_[mode] = kernelOf(mode).outputOf(w + starts_[mode]);
  projection_.addLoad(outputs_.data(), load);
}

void Radiation::solve(double h, double* w, Reals guess, bool sweepsOnce) {
  for (std::size_t mode = 0; mode < degrees_.size(); ++mode) kernelOf(mode).solve(h, w + starts_[mode]);
  const std::size_t count = scratch_.size();
  Reals next(count);
  bool isSettled = local_.depth == 0;
  for (int sweep = 0; sweep < kMostSweeps && !isSettled; ++sweep) {
    isSettled = true;
    for (int j = 1; j <= local_.depth; ++j) {
      const std::size_t at = starts_.back() + (j - 1) * count;
      std::copy_n(w + at, count, next.begin());
      if (j > 1) addCoupling(j, &guess[at - count], h, next.data());
      if (j < local_.depth) addScaled(h, {&guess[at + count], count}, next.data());
      double change = 0;
      for (std::size_t i = 0; i < count; ++i) {
        next[i] /= 1 + j * h;
        change = std::max(change, std::abs(next[i] - std::exchange(guess[at + i], next[i])));
      }
      isSettled &= sweepsOnce || local_.depth == 1 || !(change > 1e-10 * largestOf(next));
    }
  }
  std::copy(guess.begin() + static_cast<std::ptrdiff_t>(starts_.back()), guess.end(), w + starts_.back());
}

void Radiation::addResponse(double h, const double* u, double factor, double* load) {
  if (local_.depth > 0) {
    Reals first(scratch_.size());
    addCoupling(1, u, 2 * h * factor / (1 + h), first.data());
    for (std::size_t i = 0; i < first.size(); ++i) load[i] += local_.weights[i] * first[i];
  }
  if (starts_.back() == 0) return;
  if (std::exchange(responseStep_, h) != h) {
    responses_.clear();
    for (const MemoryKernel& kernel : kernels_) responses_.push_back(kernel.at(1 / h).real());
  }
  projection_.analyse(u, outputs_.data());
  for (std::size_t mode = 0; mode < degrees_.size(); ++mode)
    outputs_[mode] *= degrees_[mode] < std::ssize(responses_) ? factor * responses_[degrees_[mode]] : 0;
  projection_.addLoad(outputs_.data(), load);
}

}  // namespace scatterwave::boundary
