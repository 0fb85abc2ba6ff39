// The matrices of a system: their products, solves and largest eigenvalues.
#include "transient/system.hpp"

namespace scatterwave::transient {
namespace {

constexpr int kMostIterations = 5000;

// Of a symmetric tridiagonal matrix that is not negative, by bisection on the signs of its pivots.
double largestEigenvalue(const Reals& diagonal, const Reals& beside) {
  double low = 0, high = largestOf(diagonal) + 2 * largestOf(beside);
  for (int step = 0; step < 30; ++step) {
    const double middle = (low + high) / 2;
    double pivot = 1;
    for (std::size_t i = 0; i < diagonal.size() && pivot > 0; ++i)
      pivot = middle - diagonal[i] - (i > 0 ? beside[i - 1] * beside[i - 1] / pivot : 0);
    (pivot > 0 ? high : low) = middle;
  }
  return high;
}

}  // namespace

void System::addSurfaceProduct(const Blend& blend, const double* x, double* y) {
  const std::size_t count = rim_.size();
  model.addLosses(blend.damping, x, blend.stiffness, x, y);
  if (blend == Blend{}) return;
  Reals own(count), load(count);
  for (std::size_t i = 0; i < count; ++i) own[i] = x[rim_[i]];
  radiation.addLocalProduct(blend.damping, blend.stiffness, own.data(), load.data());
  if (blend.responds() && response_.empty())
    radiation.addResponse(blend.response, own.data(), -blend.stiffness, load.data());
  for (std::size_t i = 0; i < count; ++i)
    y[rim_[i]] +=
        load[i] + (blend.responds() && !response_.empty() ? inner(&response_[i * count], own.data(), count) : 0);
}

void System::addProduct(double mass, const Blend& blend, const double* x, double* y) {
  if (mass == 1 && blend == blend_ && merged_.rows() > 0) {
    for (int row = 0; row < merged_.rows(); ++row) {
      if (row % 4096 == 0) run.poll();
      y[row] += merged_.rowTimes(row, x);
    }
    return;
  }
  if (mass != 0 || blend.stiffness != 0) interior.addProduct(mass, blend.stiffness, x, y);
  addSurfaceProduct(blend, x, y);
}

Reals System::responseOf(const Blend& blend) {
  const std::size_t count = blend.responds() ? rim_.size() : 0;
  run.memory.expect(8.0 * static_cast<double>(count * count));
  Reals block(count * count), unit(count);
  for (std::size_t i = 0; i < count; ++i, run.poll()) {
    unit[i] = 1;
    radiation.addResponse(blend.response, unit.data(), -blend.stiffness, &block[i * count]);
    unit[i] = 0;
  }
  return block;
}

Reals System::surfaceSums(const Blend& blend) {
  Reals sums(interior.size());
  addSurfaceProduct(blend, Reals(sums.size(), 1).data(), sums.data());
  return sums;
}

Sparse System::mergedMatrix(const Blend& blend) {
  std::vector<Sparse::Item> items = interior.entries(1, blend.stiffness);
  const Reals local = surfaceSums({blend.damping, blend.stiffness}), block = responseOf(blend);
  run.memory.expect(Sparse::kBytesToAssemble * static_cast<double>(items.size() + local.size() + block.size()));
  for (int i = 0; i < std::ssize(local); ++i) items.push_back({i, i, local[i]});
  for (std::size_t at = 0; at < block.size(); ++at) {
    if (at % rim_.size() == 0) run.poll();
    if (block[at] != 0) items.push_back({rim_[at / rim_.size()], rim_[at % rim_.size()], block[at]});
  }
  return {static_cast<int>(interior.size()), items};
}

void System::prepare(const Blend& blend) {
  blend_ = blend;
  jacobi_ = response_ = {};
  merged_ = {};
  inverse_ = nullptr;
  if (blend == Blend{}) return;
  // There the fields are the rim's own modes, so its part is diagonal.
  if (interior.factorises()) {
    inverse_ = interior.inverseOf(blend.stiffness, surfaceSums(blend));
    return;
  }
  jacobi_ = inverseDiagonal(blend);
  if (task.stepping.storage == Stepping::kDense) response_ = responseOf(blend);
  if (task.stepping.storage == Stepping::kSparse) merged_ = mergedMatrix(blend);
}

void System::reduce(double* load) const {
  interior.condense(load);
  for (const int place : fixed_) load[place] = 0;
}

Reals System::inverseDiagonal(const Blend& blend) const {
  Reals diagonal = interior.diagonal(1, blend.stiffness);
  for (std::size_t i = 0; const double damping : radiation.dampingDiagonal())
    diagonal[rim_[i++]] += blend.damping * damping;
  model.addLossDiagonal(blend.damping, diagonal.data());
  for (double& entry : diagonal) entry = entry > 0 ? 1 / entry : 0;
  for (const int place : fixed_) diagonal[place] = 0;
  return diagonal;
}

void System::precondition(const Reals& residual, Reals& z) const {
  const Reals& inverse = blend_ == Blend{} ? inverseMass_ : jacobi_;
  for (std::size_t i = 0; i < z.size(); ++i) z[i] = inverse[i] * residual[i];
  interior.distribute(z.data());
}

// By conjugate gradients, unless the matrix is diagonal or the method has factors of it.
void System::solve(const Blend& blend, Reals& f, Reals& a) {
  if (blend == Blend{} && interior.invertsMass()) return interior.invertMass(f.data(), a.data());
  if (blend != blend_) prepare(blend);
  if (inverse_) {
    for (double& entry : f) entry = -entry;
    addProduct(1, blend, a.data(), f.data());
    reduce(f.data());
    inverse_(f.data());
    return addScaled(-1, f, a.data());
  }
  if (interior.isLumped() && blend.stiffness == 0 && (blend.damping == 0 || model.isDampingDiagonal())) {
    interior.condense(f.data());
    const Reals& inverse = blend == Blend{} ? inverseMass_ : jacobi_;
    for (std::size_t i = 0; i < a.size(); ++i) a[i] = inverse[i] > 0 ? inverse[i] * f[i] : a[i];
    return interior.distribute(a.data());
  }
  interior.distribute(a.data());
  Reals z(a.size()), product(a.size());
  reduce(f.data());
  precondition(f, z);
  const double size = inner(f, z);
  addProduct(1, blend, a.data(), product.data());
  reduce(product.data());
  addScaled(-1, product, f.data());
  precondition(f, z);
  Reals direction = z;
  double left = inner(f, z);
  const double aim = task.stepping.residual * task.stepping.residual * std::max(size, left);
  for (int step = 0; step < kMostIterations && left > aim && left > 1e-280; ++step) {
    std::ranges::fill(product, 0);
    addProduct(1, blend, direction.data(), product.data());
    reduce(product.data());
    const double length = left / inner(direction, product);
    addScaled(length, direction, a.data());
    addScaled(-length, product, f.data());
    precondition(f, z);
    const double before = std::exchange(left, inner(f, z));
    for (std::size_t i = 0; i < z.size(); ++i) direction[i] = mulAdd(left / before, direction[i], z[i]);
  }
}

// By Lanczos's method in the inner product of M, on the first term of a series.
double System::largestRate(const Blend& blend, int steps) {
  const std::size_t size = interior.size(), first = size / interior.terms();
  Reals load(size), last(size), x(size), diagonal, beside;
  for (std::size_t i = 0; i < first; ++i)
    load[i] = inverseMass_[i] > 0
                  ? std::sin(static_cast<double>(i % 100003 * (i % 100019) + 1)) / std::sqrt(inverseMass_[i])
                  : 0;
  for (int step = 0; step < steps; ++step) {
    reduce(load.data());
    Reals next = load;
    std::ranges::fill(x, 0);
    solve({}, next, x);
    const double norm = std::sqrt(inner(load.data(), x.data(), first));
    if (!(norm > (step == 0 ? 0 : 1e-6 * largestOf(diagonal)))) break;
    if (step > 0) beside.push_back(norm);
    for (std::size_t i = 0; i < size; ++i) {
      x[i] = i < first ? x[i] / norm : 0;
      next[i] = -norm * std::exchange(last[i], load[i] / norm);
      load[i] = 0;
    }
    addProduct(0, blend, x.data(), load.data());
    diagonal.push_back(inner(load.data(), x.data(), first));
    for (std::size_t i = 0; i < size; ++i) load[i] = i < first ? load[i] + next[i] - diagonal.back() * last[i] : 0;
  }
  return largestEigenvalue(diagonal, beside);
}

std::array<double, 2> System::fastestRates() {
  const double stretching = interior.stretching();
  return {largestRate({0, 1}, 30) * stretching * stretching, largestRate({1, 0}, 12) * stretching};
}

}  // namespace scatterwave::transient
