#include "transient/system.hpp"

namespace scatterwave::transient {

System::System(const Task& task, Model& model, const RunControl& run)
    : task(task),
      model(model),
      interior(model.matrices()),
      radiation(model.condition()),
      run(run),
      room_(run.memory,
            (task.stepping.isTaylor() && interior.isLumped() ? 56.0 : 130.0) * static_cast<double>(interior.size())),
      fixed_(model.fixed),
      rim_(model.rim),
      inverseMass_(inverseDiagonal({})) {
  run.memory.expect(40.0 * static_cast<double>(radiation.size()));
}

void System::begin(State& state, double step, int count) {
  const bool starts = state.u.empty();
  start_ = state.time;
  step_ = step;
  steps_ = 0;
  interior.prepareFor(step);
  forcing_.emplace(model.drives(starts), start_, step, count, run).moveTo(0);
  if (starts) {
    state.u.resize(interior.size());
    state.v.resize(interior.size());
    state.w.resize(radiation.size());
    model.addInitialData(state.u, state.v);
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
  radiation.addLoad(u.data(), v.data(), w, load.data());
  return load;
}

void System::addLoads(int k, const double* u, const double* v, const Reals& rim, double* f) const {
  for (std::size_t i = 0; i < rim_.size(); ++i) f[rim_[i]] += rim[i];
  model.addLosses(-1, v, -1, u, f);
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
  model.addLosses(0, state.v.data(), 1, state.u.data(), force.data());
  return (inner(momentum, state.v) + inner(force, state.u)) / 2;
}

}  // namespace scatterwave::transient
