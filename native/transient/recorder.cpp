#include "transient/recorder.hpp"

namespace scatterwave::transient {
namespace {

bool isInside(const Channel& channel, const Vector& point) { return !channel.isFar && length(point) < 1 - 1e-12; }

double bytesOf(const Readout& readout, std::size_t modes) {
  std::size_t count = modes * readout.modeTimes.size();
  for (const Channel& channel : readout.channels)
    count += channel.points.size() * widthOf(channel.quantity) * (2 * channel.times.size() + 120);
  return 8.0 * static_cast<double>(count);
}

}  // namespace

Recorder::Recorder(const Readout& readout, const boundary::Modes& modes, const boundary::Multipoles* multipoles,
                   std::size_t depth, double horizon, double accuracy, double step, const RunControl& run)
    : readout_(readout),
      modes_(multipoles != nullptr ? multipoles->coefficients() : modes.size(), depth),
      room_(run.memory, bytesOf(readout, modes_.width())),
      inside_(readout.channels.size()),
      stride_(readout.isSmooth && depth > 6
                  ? static_cast<std::int64_t>(std::clamp(0.4 / (readout.frequency * step), 1.0, 1e3))
                  : 1) {
  std::vector<boundary::Receiver> receivers;
  values_.reserve(readout.channels.size() + 3);
  for (std::size_t c = 0; c < readout.channels.size(); ++c) {
    const Channel& channel = readout.channels[c];
    const std::size_t width = widthOf(channel.quantity), each = width * channel.times.size();
    double* values = values_.emplace_back(channel.points.size() * each).data();
    for (std::size_t i = 0; i < channel.points.size(); ++i, values += each) {
      const Vector& x = channel.points[i];
      if (isInside(channel, x)) inside_[c].push_back(x);
      if (isInside(channel, x)) continue;
      const double r = std::max(1.0, length(x));
      receivers.push_back({x, channel.isFar ? 0 : 1 / r, channel.isFar ? channel.delays[i] : r - 1, channel.times,
                           values, channel.quantity});
    }
    resamplers_.emplace_back(inside_[c].size() * width, depth, channel.times);
  }
  resamplers_.emplace_back(2, depth, readout.energyTimes);
  resamplers_.emplace_back(modes_.width(), depth, readout.modeTimes);
  if (!readout.spectra.frequencies.empty()) spectra_.emplace(readout.spectra, modes, multipoles, step, run);
  if (receivers.empty()) return;
  exterior_ = multipoles != nullptr ? boundary::Exterior::ofVectors(*multipoles, receivers, readout.frequency, run)
              : readout.marches
                  ? boundary::Exterior::byMarching(modes, std::move(receivers), horizon, accuracy, step, run)
                  : boundary::Exterior::byCascade(modes, receivers, horizon, accuracy, run);
}

void Recorder::push(const Snapshot& snapshot, bool isLast) {
  for (std::size_t c = 0; c < snapshot.channels.size(); ++c) resamplers_[c].push(snapshot.time, snapshot.channels[c]);
  resamplers_[inside_.size()].push(snapshot.time, snapshot.energy);
  resamplers_.back().push(snapshot.time, snapshot.modes);
  if (spectra_) spectra_->push(snapshot.time, snapshot.rates);
  const bool feeds = feedsExterior();
  ++pushed_;
  if (!feeds) return;
  modes_.push(snapshot.time, snapshot.modes);
  modes_.forNewSteps(isLast, [this](double from, double to) { exterior_->advance(modes_, from, to); });
}

bool Recorder::isDone() const {
  return std::ranges::all_of(resamplers_, &boundary::Resampler::isDone) && (!exterior_ || exterior_->isDone()) &&
         !needsRates();
}

std::vector<Reals> Recorder::outputs(const std::vector<std::vector<bool>>& isFound) {
  for (std::size_t c = 0; c < isFound.size(); ++c) {
    const Channel& channel = readout_.channels[c];
    const std::size_t count = widthOf(channel.quantity) * channel.times.size();
    for (std::size_t i = 0, at = 0; i < channel.points.size(); ++i) {
      if (!isInside(channel, channel.points[i])) continue;
      for (std::size_t j = 0; j < count; ++j)
        values_[c][i * count + j] = isFound[c][at] ? resamplers_[c].values()[at * count + j] : NAN;
      ++at;
    }
  }
  for (std::size_t c = inside_.size(); c < resamplers_.size(); ++c) values_.push_back(resamplers_[c].values());
  values_.push_back(spectra_ ? spectra_->results() : Reals());
  return std::move(values_);
}

}  // namespace scatterwave::transient
