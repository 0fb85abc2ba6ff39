#include "transient/run.hpp"

namespace scatterwave::transient {
namespace {

constexpr int kStepsBetweenChecks = 4;

}  // namespace

Observer::Observer(const System& system, const Recorder& recorder) : system_(system), recorder_(recorder) {
  for (const Channel& channel : system.task.readout.channels)
    probes_.push_back(system.model.probeAt(channel.quantity, recorder.insideOf(probes_.size())));
}

Snapshot Observer::snapshotOf(const State& state, double step) const {
  Snapshot snapshot{state.time, std::vector<Reals>(probes_.size()), {}, {}, {}};
  for (std::size_t c = 0; c < probes_.size(); ++c) {
    if (recorder_.needs(c, state.time, step)) snapshot.channels[c] = probes_[c].read(state.u.data(), state.v.data());
  }
  if (recorder_.needs(probes_.size(), state.time, step)) snapshot.energy = {system_.energyOf(state), state.radiated};
  if (recorder_.needsModes()) snapshot.modes = system_.modesOf(0, state.u);
  if (recorder_.needsRates()) snapshot.rates = system_.modesOf(1, state.v);
  return snapshot;
}

std::vector<std::vector<bool>> Observer::found() const {
  std::vector<std::vector<bool>> all;
  for (const Probe& own : probes_) all.push_back(own.isFound);
  return all;
}

// A steady source in a closed cavity may raise the field like t². A reaction may raise it from nothing.
bool Observer::hasBlownUp(const State& state, double& scale, double& peak) const {
  const double elapsed = state.time - system_.task.start, size = largestOf(state.u);
  scale = std::max({scale, system_.driveScale(), elapsed > 0 ? 0 : std::max(size, largestOf(state.v))});
  peak = worse(peak, size);
  const bool isBounded = scale > 0 && system_.interior.terms() == 1;
  return !(size <= (isBounded ? 1e4 * scale * (1 + elapsed * elapsed) : 1e50));
}

Outcome runOn(const Task& task, Model& model, const RunControl& run) {
  System system(task, model, run);
  Outcome outcome{.pace = Pace::of(system),
                  .unknowns = static_cast<double>(system.interior.size()),
                  .states = static_cast<double>(system.radiation.size()),
                  .outputs = {}};
  const Pace& pace = outcome.pace;
  outcome.steps = std::ceil((task.end - task.start) / pace.step);
  outcome.updates = outcome.steps * pace.stages() * (outcome.unknowns + outcome.states / 8);
  outcome.ending = pace.step > pace.limit               ? Outcome::kUnstable
                   : outcome.updates < task.mostUpdates ? Outcome::kFinished
                                                        : Outcome::kTooLong;
  if (outcome.ending != Outcome::kFinished) return outcome;

  Recorder recorder(task.readout, task.modes, task.multipoles ? &*task.multipoles : nullptr, pace.order == 2 ? 6 : 12,
                    task.kernels.horizon, task.kernels.accuracy, pace.step, run);
  const Observer observer(system, recorder);
  State state{{}, {}, {}, task.start};
  const std::unique_ptr<Stepper> stepper = Stepper::of(system, state, pace);
  double scale = 0;
  for (std::int64_t step = 0;; ++step) {
    recorder.push(observer.snapshotOf(state, pace.step));
    outcome.time = state.time;
    const bool isLast = recorder.isDone();
    if ((step % kStepsBetweenChecks == 0 || isLast) && observer.hasBlownUp(state, scale, outcome.peak)) {
      outcome.ending = Outcome::kBlewUp;
      return outcome;
    }
    if (isLast) break;
    // Spectra wait for the field to ring down.
    if (recorder.needsRates()) outcome.steps = std::max(outcome.steps, static_cast<double>(step));
    stepper->advance(state);
    run.residual = state.time;
    run.advance(1);
  }
  outcome.outputs = recorder.outputs(observer.found());
  model.complete(outcome.outputs);
  return outcome;
}

}  // namespace scatterwave::transient
