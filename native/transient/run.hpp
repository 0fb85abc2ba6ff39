// A whole run.
#pragma once

#include "transient/recorder.hpp"
#include "transient/stepper.hpp"

namespace scatterwave::transient {

struct Outcome {
  // As in src/transient/kernel.ts.
  enum Ending : std::uint8_t { kFinished, kUnstable, kTooLong, kBlewUp, kSourceInMaterial };

  Ending ending = kFinished;
  Pace pace{};  // with the shortest step
  double time = 0, steps = 0, updates = 0;
  // The most at any time.
  double unknowns = 0, cells = 0, states = 0, peak = 0, indicator = 0;
  std::vector<Reals> outputs;  // as the recorder gives them
};

// Takes the snapshots on one mesh, and watches the field's size.
class Observer {
 public:
  Observer(const System& system, const Recorder& recorder);

  // If the steps are equal and `step` is given, it leaves out what no output needs.
  [[nodiscard]] Snapshot snapshotOf(const State& state, double step = HUGE_VAL) const;
  [[nodiscard]] std::vector<std::vector<bool>> found() const;
  // `scale` keeps the largest size that the data could account for.
  [[nodiscard]] bool hasBlownUp(const State& state, double& scale, double& peak) const;

 private:
  const System& system_;
  const Recorder& recorder_;
  std::vector<Probe> probes_;
};

Outcome runOn(const Task& task, Model& model, const RunControl& run);

}  // namespace scatterwave::transient
