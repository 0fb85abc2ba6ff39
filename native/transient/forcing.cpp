#include "transient/forcing.hpp"

#include <numeric>

#include "core/dense.hpp"
#include "special/taylor_weights.hpp"

namespace scatterwave::transient {
namespace {

double bytesOf(const std::vector<Drive>& drives, int lists) {
  double bytes = 0;
  for (const Drive& drive : drives) bytes += 8.0 * (lists + 5) * static_cast<double>(drive.places.size());
  return bytes;
}

}  // namespace

void Drive::follow(const Waveform& waveform) {
  Reals pattern(places.size());
  sample(0, pattern.data());
  sample = [waveform, pattern, piece = 0](double time, double* values) mutable {
    const double factor = waveform.at(time, piece);
    addScaled(factor, pattern, values);
    return factor != 0;
  };
}

Forcing::Forcing(std::vector<Drive> drives, double start, double step, int count, const RunControl& run)
    : start_(start),
      step_(step),
      count_(count),
      depth_(count / 2 * 2 + 3),
      room_(run.memory, bytesOf(drives, count + depth_)) {
  for (Drive& drive : drives) {
    const std::size_t size = drive.places.size();
    tracks_.push_back({std::move(drive), Reals(size * depth_), Reals(size * count), {}});
  }
}

void Forcing::moveTo(std::int64_t step) {
  std::erase_if(tracks_, [step](const Track& track) { return step > 0 && track.drive.target == Drive::kStart; });
  for (Track& track : tracks_) move(track, step);
}

void Forcing::move(Track& track, std::int64_t step) const {
  const std::size_t size = track.drive.places.size();
  std::int64_t first = step - depth_ / 2;
  if (track.drive.startsAtZero) first = std::max(first, static_cast<std::int64_t>(std::ceil(-start_ / step_)));
  const auto slotOf = [this](std::int64_t number) { return (number % depth_ + depth_) % depth_; };
  for (track.next = std::max(track.next, first); track.next < first + depth_; ++track.next) {
    double* values = &track.samples[slotOf(track.next) * size];
    if (track.sounding > 0) std::fill_n(values, size, 0);
    const bool sounds = track.drive.sample(start_ + static_cast<double>(track.next) * step_, values);
    track.sounding = sounds ? depth_ : std::max(0, track.sounding - 1);
  }
  if (track.sounding == 0) return;
  if (std::exchange(track.offset, first - step) != first - step) {
    Reals nodes(depth_);
    std::iota(nodes.begin(), nodes.end(), static_cast<double>(track.offset));
    track.weights = derivativeWeights(nodes, count_ + track.drive.derivative, step_);
  }
  Reals weights(1UL * count_ * depth_);
  for (int at = 0; at < count_ * depth_; ++at)
    weights[at / depth_ * depth_ + slotOf(first + at % depth_)] = track.weights[track.drive.derivative * depth_ + at];
  std::ranges::fill(track.derivatives, 0);
  const auto rows = static_cast<std::ptrdiff_t>(size);
  addProduct({track.samples.data(), rows, depth_}, {weights.data(), depth_, count_},
             {track.derivatives.data(), rows, count_});
}

double Forcing::largest(const std::function<double(Drive::Target, int)>& factorAt) const {
  double most = 0;
  for (const Track& track : tracks_) {
    for (std::size_t i = 0, size = track.drive.places.size(); track.sounding > 0 && i < size; ++i) {
      double own = 0;
      for (int slot = 0; slot < depth_; ++slot) own = std::max(own, std::abs(track.samples[slot * size + i]));
      most = std::max(most, own * factorAt(track.drive.target, track.drive.places[i]));
    }
  }
  return most;
}

}  // namespace scatterwave::transient
