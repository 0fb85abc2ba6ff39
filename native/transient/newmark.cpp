// Newmark's family with the α of Hilber, Hughes and Taylor (1977):  M a⁺ = (1 + α) r⁺ − α r,  where r is the force.
// β = 0 gives central differences, and β = ¼ with the trapezoid rule on the rim is Crank and Nicolson's method. There
// the memory is eliminated exactly, which leaves one symmetric positive system (Bangerth, Grote and Hohenegger, 2004).
#include "transient/stepper.hpp"

namespace scatterwave::transient {
namespace {

class Newmark final : public Stepper {
 public:
  Newmark(System& system, State& state, const Pace& pace)
      : system_(system), rule_(system.task.stepping), step_(pace.step) {
    system.begin(state, step_, 3);
    system.radiation.keepPast(step_, 1);
    rate_.resize(state.w.size());
    setRate(state);
    lastRate_ = rate_;
    lastMemory_ = state.w;
    Reals load = force_ = forceOf(state, state.u);
    acceleration_.resize(load.size());
    system.setFixed(2, acceleration_.data());
    system.solve({}, load, acceleration_);
    measureRim(state);
  }

  void advance(State& state) override {
    const FlushToZero flush;
    const double h = step_, ofU = rule_.beta * h * h, ofV = rule_.gamma * h, lead = 1 + rule_.alpha;
    system_.nextStep();
    state.time = system_.time();
    predict(state);
    Reals guess = system_.model.reactions.empty() ? Reals() : state.u;
    if (!guess.empty()) addScaled(ofU, acceleration_, guess.data());

    const Reals before = state.w;
    advanceMemory(before, state);
    Reals load = forceOf(state, guess);
    for (std::size_t i = 0; rule_.alpha != 0 && i < load.size(); ++i)
      load[i] = lead * load[i] - rule_.alpha * force_[i];
    const bool isCoupled = rule_.memory == Stepping::kTrapezoid && ofU > 0;
    system_.solve({lead * ofV, lead * ofU, isCoupled ? h / 2 : 0}, load, acceleration_);
    if (ofU > 0) addScaled(ofU, acceleration_, state.u.data());
    addScaled(ofV, acceleration_, state.v.data());
    if (isCoupled) advanceMemory(before, state);

    lastMemory_ = before;
    lastRate_.swap(rate_);
    setRate(state);
    if (rule_.alpha != 0) force_ = forceOf(state, state.u);
    measureRim(state);
  }

 private:
  // Fixed unknowns get what the correction will turn into their data.
  void predict(State& state) {
    const double h = step_;
    for (std::size_t i = 0; i < acceleration_.size(); ++i) {
      state.u[i] += h * (state.v[i] + h * 0.5 * acceleration_[i]);
      state.v[i] += h * acceleration_[i];
    }
    system_.constrain(0, state.u.data());
    system_.constrain(1, state.v.data());
    system_.constrain(2, acceleration_.data());
    if (rule_.beta > 0) addScaled(-rule_.beta * h * h, acceleration_, state.u.data());
    addScaled(-rule_.gamma * h, acceleration_, state.v.data());
  }

  void advanceMemory(const Reals& before, State& state) {
    if (rule_.memory == Stepping::kAdams) {
      addScaled(1.5 * step_, rate_, state.w.data());
      return addScaled(-0.5 * step_, lastRate_, state.w.data());
    }
    Reals guess = before;
    system_.radiation.drive(system_.onRim(0, state.u.data()).data(), state.w.data());
    for (std::size_t i = 0; i < before.size(); ++i) {
      state.w[i] = before[i] + step_ / 2 * (rate_[i] + state.w[i]);
      guess[i] += before[i] - lastMemory_[i];
    }
    system_.radiation.solve(step_ / 2, state.w.data(), std::move(guess), rule_.memory == Stepping::kSemiExplicit);
  }

  void setRate(const State& state) {
    system_.radiation.drive(system_.onRim(0, state.u.data()).data(), rate_.data());
    system_.radiation.remember();
    system_.radiation.addRate(state.w.data(), rate_.data());
  }

  Reals rimLoadOf(const State& state) {
    return system_.rimLoad(system_.onRim(0, state.u.data()), system_.onRim(1, state.v.data()), state.w.data());
  }

  // The reactions see `field`.
  Reals forceOf(const State& state, const Reals& field) {
    Reals force(state.u.size());
    system_.interior.addProduct(0, -1, state.u.data(), force.data());
    system_.addLoads(0, state.u.data(), state.v.data(), rimLoadOf(state), force.data());
    for (const Reaction& reaction : system_.model.reactions) reaction.addLoad(state.time, field.data(), force.data());
    return force;
  }

  // The product of the means over a step: for Crank and Nicolson that is exactly what the inside has lost.
  void measureRim(State& state) {
    if (system_.task.readout.energyTimes.empty()) return;
    Reals rate = system_.onRim(1, state.v.data()), load = rimLoadOf(state);
    for (std::size_t i = 0; i < rimRate_.size(); ++i)
      state.radiated -= step_ / 4 * (rate[i] + rimRate_[i]) * (load[i] + rimLoad_[i]);
    rimRate_.swap(rate);
    rimLoad_.swap(load);
  }

  System& system_;
  const Stepping& rule_;
  double step_;
  Reals acceleration_, force_, rate_, lastRate_, lastMemory_, rimRate_, rimLoad_;
};

}  // namespace

std::unique_ptr<Stepper> Stepper::newmark(System& system, State& state, const Pace& pace) {
  return std::make_unique<Newmark>(system, state, pace);
}

}  // namespace scatterwave::transient
