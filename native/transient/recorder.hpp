// From the steps of a run to its outputs at the times that are asked for.
#pragma once

#include "boundary/exterior.hpp"
#include "transient/task.hpp"

namespace scatterwave::transient {

// What the outputs need of one step. A list that nothing needs is empty.
struct Snapshot {
  double time;
  std::vector<Reals> channels;
  Reals energy, modes, rates;  // the last are the modes of ∂u/∂t
};

class Recorder {
 public:
  // Outputs are interpolated through `depth` steps. `step` is that of the radial marching, and of spectra.
  // A vector field has `multipoles`.
  Recorder(const Readout& readout, const boundary::Modes& modes, const boundary::Multipoles* multipoles,
           std::size_t depth, double horizon, double accuracy, double step, const RunControl& run);

  // The points of a channel that lie within the rim.
  [[nodiscard]] const std::vector<Vector>& insideOf(std::size_t channel) const { return inside_[channel]; }
  // For steps of this length. Number `channels.size()` is the energy.
  [[nodiscard]] bool needs(std::size_t channel, double time, double step) const {
    return resamplers_[channel].needs(time, step);
  }
  [[nodiscard]] bool needsModes() const { return feedsExterior() || !resamplers_.back().isDone(); }
  [[nodiscard]] bool needsRates() const { return spectra_ && !spectra_->isDone(); }

  void push(const Snapshot& snapshot, bool isLast = false);
  [[nodiscard]] bool isDone() const;

  // By point, component and time, for each channel in turn; then the energy inside and that radiated; the modes; and
  // the spectra.
  // Points for which `isFound` is false get NaN.
  [[nodiscard]] std::vector<Reals> outputs(const std::vector<std::vector<bool>>& isFound);

 private:
  [[nodiscard]] bool feedsExterior() const { return exterior_ && !exterior_->isDone() && pushed_ % stride_ == 0; }

  const Readout& readout_;
  boundary::History modes_;
  Reservation room_;
  std::vector<std::vector<Vector>> inside_;
  std::vector<Reals> values_;
  std::vector<boundary::Resampler> resamplers_;
  std::unique_ptr<boundary::Exterior> exterior_;
  std::optional<boundary::Spectra> spectra_;
  // A step that stability sets is far shorter than a smooth field needs outside.
  std::int64_t stride_, pushed_ = 0;
};

}  // namespace scatterwave::transient
