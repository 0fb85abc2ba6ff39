#include "transient/system.hpp"

#include "special/pade.hpp"

namespace scatterwave::transient {
namespace {

template <class Item>
std::vector<Item> repeated(const std::vector<Item>& items, std::size_t times) {
  std::vector<Item> all;
  for (std::size_t i = 0; i < times; ++i) all.insert(all.end(), items.begin(), items.end());
  return all;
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
