#include "transient/system.hpp"

#include "special/pade.hpp"

namespace scatterwave::transient {
namespace {

constexpr int kMostIterations = 5000;

template <class Item>
std::vector<Item> repeated(const std::vector<Item>& items, std::size_t times) {
  std::vector<Item> all;
  for (std::size_t i = 0; i < times; ++i) all.insert(all.end(), items.begin(), items.end());
  return all;
}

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

System::System(const Task& task, const Interior& interior, std::span<const boundary::MemoryKernel> kernels,
               const RunControl& run)
    : task(task),
      interior(interior),
      run(run),
      room_(run.memory,
            (task.stepping.isTaylor() && interior.isLumped() ? 56.0 : 130.0) * static_cast<double>(interior.size())),
      fixed_(interior.zeros()),
      rim_(interior.placesOf(interior.rim().nodes, true)),
      rimWeights_(repeated(weightsOfNodes(interior.rim()), interior.size() / interior.nodes())),
      projection_(interior.projection()),
      radiation(
          kernels, repeated(task.modes.degrees(), interior.terms()), *projection_,
          {task.dimension(), task.localDepth, rimWeights_, task.localDepth > 0 ? interior.rimLaplacian() : nullptr}) {
  run.memory.expect(40.0 * static_cast<double>(radiation.size()));
  for (int number = 0; const Wall& wall : task.walls) {
    const Patch patch = interior.wall(number++, {});
    const Reals weights = weightsOfNodes(patch);
    for (std::size_t i = 0; const int place : interior.placesOf(patch.nodes, true)) {
      const double weight = weights[i++ % weights.size()];
      if (wall.isSoft) fixed_.push_back(place);
      if (wall.damping != 0 || wall.spring != 0) walls_.push_back({place, wall.damping * weight, wall.spring * weight});
    }
  }
  inverseMass_ = inverseDiagonal({});
  for (int number = 0; number < std::ssize(task.sources); ++number) {
    if (task.sources[number].kind == Source::kNonlinear) reactions.emplace_back(task, number, interior, run);
  }
}

void System::begin(State& state, double step, int count) {
  const bool starts = state.u.empty();
  start_ = state.time;
  step_ = step;
  steps_ = 0;
  forcing_.emplace(drivesOf(task, interior, starts, run), start_, step, count, run).moveTo(0);
  if (starts) {
    state.u.resize(interior.size());
    state.v.resize(interior.size());
    state.w.resize(radiation.size());
    addInitialData(task, interior, state.u, state.v, run);
    forcing_->add(Drive::kStart, 0, state.u.data());
    forcing_->add(Drive::kStart, 1, state.v.data());
  }
  constrain(0, state.u.data());
  constrain(1, state.v.data());
}

void System::setFixed(int k, double* u) const {
  for (const int place : fixed_) u[place] = 0;
  forcing_->add(Drive::kFixed, k, u);
}

void System::constrain(int k, double* u) const {
  setFixed(k, u);
  interior.distribute(u);
}

Reals System::onRim(int k, const double* u) const {
  Reals values(rim_.size());
  for (std::size_t i = 0; i < rim_.size(); ++i) values[i] = u[rim_[i]];
  std::size_t i = 0;
  forcing_->forEach(Drive::kIncident, k, [&](int, double value) { values[i++ % values.size()] -= value; });
  return values;
}

Reals System::rimLoad(const Reals& u, const Reals& v, const double* w) {
  Reals load(rim_.size());
  const double spreading = (task.dimension() - 1) / 2.0;
  for (std::size_t i = 0; i < load.size(); ++i) load[i] = -rimWeights_[i] * (v[i] + spreading * u[i]);
  radiation.addLoad(w, load.data());
  return load;
}

void System::addLoads(int k, const double* u, const double* v, const Reals& rim, double* f) const {
  for (std::size_t i = 0; i < rim_.size(); ++i) f[rim_[i]] += rim[i];
  for (const auto& [place, damping, stiffness] : walls_) f[place] -= damping * v[place] + stiffness * u[place];
  forcing_->add(Drive::kLoad, k, f);
}

void System::addResponse(const Blend& blend, const double* x, double* y) {
  const std::size_t count = rim_.size();
  Reals own(count), load(count);
  if (task.stepping.storesResponse && response_.empty()) {
    run.memory.expect(8.0 * static_cast<double>(count * count));
    response_.resize(count * count);
    for (std::size_t i = 0; i < count; ++i, run.poll()) {
      own[i] = 1;
      radiation.addResponse(blend.response, own.data(), -blend.stiffness, &response_[i * count]);
      own[i] = 0;
    }
  }
  for (std::size_t i = 0; i < count; ++i) own[i] = x[rim_[i]];
  if (response_.empty()) radiation.addResponse(blend.response, own.data(), -blend.stiffness, load.data());
  for (std::size_t i = 0; i < count; ++i)
    y[rim_[i]] += response_.empty() ? load[i] : inner(&response_[i * count], own.data(), count);
}

void System::addProduct(double mass, const Blend& blend, const double* x, double* y) {
  if (mass != 0 || blend.stiffness != 0) interior.addProduct(mass, blend.stiffness, x, y);
  const double onRim = blend.damping + blend.stiffness * (task.dimension() - 1) / 2;
  for (std::size_t i = 0; i < rim_.size(); ++i) y[rim_[i]] += onRim * rimWeights_[i] * x[rim_[i]];
  for (const auto& [place, damping, stiffness] : walls_)
    y[place] += (blend.damping * damping + blend.stiffness * stiffness) * x[place];
  if (blend.response > 0 && blend.stiffness > 0) addResponse(blend, x, y);
}

void System::reduce(double* load) const {
  interior.condense(load);
  for (const int place : fixed_) load[place] = 0;
}

Reals System::inverseDiagonal(const Blend& blend) const {
  Reals diagonal = interior.diagonal(1, blend.stiffness);
  for (std::size_t i = 0; i < rim_.size(); ++i) diagonal[rim_[i]] += blend.damping * rimWeights_[i];
  for (const Spring& wall : walls_) diagonal[wall.place] += blend.damping * wall.damping;
  for (double& entry : diagonal) entry = entry > 0 ? 1 / entry : 0;
  for (const int place : fixed_) diagonal[place] = 0;
  return diagonal;
}

void System::precondition(const Reals& residual, Reals& z) const {
  const Reals& inverse = blend_ == Blend{} ? inverseMass_ : jacobi_;
  for (std::size_t i = 0; i < z.size(); ++i) z[i] = inverse[i] * residual[i];
  if (interior.invertsMass()) interior.invertMass(Reals(residual).data(), z.data());
  interior.distribute(z.data());
}

// By conjugate gradients, unless the matrix is diagonal.
void System::solve(const Blend& blend, Reals& f, Reals& a) {
  if (blend == Blend{} && interior.invertsMass()) return interior.invertMass(f.data(), a.data());
  if (std::exchange(blend_, blend) != blend) {
    jacobi_ = blend == Blend{} ? Reals() : inverseDiagonal(blend);
    response_.clear();
  }
  if (interior.isLumped() && blend.stiffness == 0) {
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

double System::driveScale() const {
  return forcing_->largest(
      [this](Drive::Target target, int place) { return target == Drive::kLoad ? inverseMass_[place] : 1; });
}

double System::energyOf(const State& state) const {
  Reals momentum(interior.size()), force(interior.size());
  interior.addProduct(1, 0, state.v.data(), momentum.data());
  interior.addProduct(0, 1, state.u.data(), force.data());
  for (const Spring& wall : walls_) force[wall.place] += wall.stiffness * state.u[wall.place];
  return (inner(momentum, state.v) + inner(force, state.u)) / 2;
}

Reals System::modesOf(const State& state) const {
  const std::size_t count = task.modes.size();
  Reals modes(count * interior.terms());
  Reals values = onRim(0, state.u.data());
  const std::span<const double> factors = interior.rimCorrection();
  for (std::size_t i = 0; !factors.empty() && i < values.size(); ++i) values[i] *= factors[i % factors.size()];
  projection_->analyse(values.data(), modes.data());
  for (std::size_t i = 0; interior.terms() > 1 && i < count; ++i)
    modes[i] = padeSum(&modes[i], count, interior.terms());
  modes.resize(count);
  return modes;
}

}  // namespace scatterwave::transient
