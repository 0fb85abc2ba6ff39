#include "transient/forcing.hpp"

#include <numeric>

#include "special/taylor_weights.hpp"

namespace scatterwave::transient {
namespace {

// The weights that turn samples into values, and not into loads. A node that comes again gets none.
Reals interpolatingWeights(const Patch& patch, const Interior& interior) {
  Reals weights(patch.points.size());
  std::vector<bool> isSeen(interior.nodes());
  for (std::size_t i = 0; i < patch.nodes.size(); ++i) {
    for (int sample = 0; sample < interior.angles().samples() && !isSeen[patch.nodes[i]]; ++sample)
      weights[sample * patch.nodes.size() + i] = interior.angles().weight(sample);
    isSeen[patch.nodes[i]] = true;
  }
  return weights;
}

// u = amplitude × w(t − delay), with the slopes of both along a normal.
struct Arrival {
  double amplitude, delay, amplitudeSlope, delaySlope;

  Arrival(const Wave& wave, const Vector& x, const Vector& normal) {
    const Vector gap = x - wave.place;
    // The singularity at a source can be integrated, so a node that meets it is left out.
    const double r = length(gap), inverse = r > 1e-9 ? 1 / r : 0;
    amplitude = wave.amplitude * (wave.isPoint ? inverse : 1);
    delay = wave.delay + (wave.isPoint ? r : dot(wave.place, x));
    delaySlope = wave.isPoint ? dot(gap, normal) * inverse : dot(wave.place, normal);
    amplitudeSlope = wave.isPoint ? -amplitude * inverse * delaySlope : 0;
  }
};

class Builder {
 public:
  Builder(const Task& task, const Interior& interior) : task_(task), interior_(interior) {}

  // Of factorOf(arrival) times the waveform.
  void addWaves(Patch patch, Drive::Target target, int derivative,
                const std::function<double(const Arrival&)>& factorOf) {
    if (target != Drive::kLoad) patch.weights = interpolatingWeights(patch, interior_);
    for (const Wave& wave : task_.waves) {
      Reals factors = patch.weights, delays(factors.size());
      for (std::size_t i = 0; i < factors.size(); ++i) {
        const Arrival arrival(wave, patch.points[i], patch.normals.empty() ? Vector{} : patch.normals[i]);
        factors[i] *= factorOf(arrival);
        delays[i] = arrival.delay;
      }
      if (largestOf(factors) == 0) continue;
      const auto [least, most] = std::ranges::minmax(delays);
      auto sample = [&angles = interior_.angles(), waveform = *task_.waveform, factors, delays, least = least,
                     most = most, pieces = std::vector<int>(factors.size()),
                     own = factors](double time, double* values) mutable {
        if (waveform.isZeroThroughout(time - most, time - least)) return false;
        for (std::size_t i = 0; i < own.size(); ++i) own[i] = factors[i] * waveform.at(time - delays[i], pieces[i]);
        angles.addSums(own.data(), own.size() / angles.samples(), values);
        return true;
      };
      drives.push_back({target, derivative, false, interior_.placesOf(patch.nodes), std::move(sample)});
    }
  }

  // The load of ∂u/∂n − damping ∂u/∂t − spring u.
  void addFlux(const Patch& patch, const Wall& wall) {
    addWaves(patch, Drive::kLoad, 0, [&](const Arrival& a) { return a.amplitudeSlope - wall.spring * a.amplitude; });
    addWaves(patch, Drive::kLoad, 1, [&](const Arrival& a) { return -a.amplitude * (a.delaySlope + wall.damping); });
  }

  void addSource(int number, const RunControl& run) {
    const Source& source = task_.sources[number];
    const bool isOnWall = source.kind == Source::kSurface, isFixed = isOnWall && task_.walls[source.wall].isSoft;
    Patch patch = patchOf(source, interior_);
    if (isFixed) patch.weights = interpolatingWeights(patch, interior_);
    Drive drive{isFixed ? Drive::kFixed : Drive::kLoad, 0, true, interior_.placesOf(patch.nodes), {}};
    drive.sample = [&angles = interior_.angles(), &run, patch = std::move(patch), number,
                    sign = isOnWall && !isFixed ? -1 : 1](double time, double* values) {
      Reals own = askOver(patch, number, time, 1, run);
      for (std::size_t i = 0; i < own.size(); ++i) own[i] *= sign * patch.weights[i];
      angles.addSums(own.data(), patch.nodes.size(), values);
      return true;
    };
    if (drive.places.empty()) return;
    if (source.waveform) {
      Reals pattern(drive.places.size());
      drive.sample(0, pattern.data());
      drive.sample = [waveform = *source.waveform, pattern, piece = 0](double time, double* values) mutable {
        const double factor = waveform.at(time, piece);
        addScaled(factor, pattern, values);
        return factor != 0;
      };
    }
    drives.push_back(std::move(drive));
  }

  std::vector<Drive> drives;

 private:
  const Task& task_;
  const Interior& interior_;
};

double bytesOf(const std::vector<Drive>& drives, int lists) {
  double bytes = 0;
  for (const Drive& drive : drives) bytes += 8.0 * (lists + 5) * static_cast<double>(drive.places.size());
  return bytes;
}

}  // namespace

Patch patchOf(const Source& source, const Interior& interior) {
  const Region& region = source.region;
  const Patch all = source.kind == Source::kSurface ? interior.wall(source.wall, region) : interior.volume(region);
  return partOf(all, [&](std::size_t i) { return length(all.points[i] - region.centre) <= region.reach; });
}

Reals askOver(const Patch& patch, int source, double time, std::size_t width, const RunControl& run) {
  const auto queryAt = [&](std::size_t i) {
    return Query{patch.points[i], time, 0, patch.normals.empty() ? Vector{} : patch.normals[i]};
  };
  return ask(Topic::kSource, source, patch.points.size(), queryAt, width, run);
}

std::vector<Drive> drivesOf(const Task& task, const Interior& interior, bool starts, const RunControl& run) {
  Builder builder(task, interior);
  const auto itself = [](const Arrival& a) { return a.amplitude; };
  const auto opposite = [](const Arrival& a) { return -a.amplitude; };
  if (task.solvesTotal) {
    builder.addWaves(interior.rim(), Drive::kIncident, 0, itself);
    builder.addFlux(interior.rim(), {});
    if (starts) builder.addWaves(interior.volume({}), Drive::kStart, 0, itself);
  } else if (!task.waves.empty()) {
    for (int number = 0; const Wall& wall : task.walls) {
      const Patch patch = interior.wall(number++, {});
      wall.isSoft ? builder.addWaves(patch, Drive::kFixed, 0, opposite) : builder.addFlux(patch, wall);
    }
    builder.addWaves(interior.contrast(), Drive::kLoad, 2, opposite);
  }
  for (int number = 0; number < std::ssize(task.sources); ++number) {
    if (task.sources[number].kind <= Source::kSurface) builder.addSource(number, run);
  }
  return std::move(builder.drives);
}

void addInitialData(const Task& task, const Interior& interior, Reals& u, Reals& v, const RunControl& run) {
  for (int number = 0; number < std::ssize(task.sources); ++number) {
    if (task.sources[number].kind != Source::kInitial) continue;
    const Patch patch = patchOf(task.sources[number], interior);
    const Reals both = askOver(patch, number, 0, 2, run), weights = interpolatingWeights(patch, interior);
    const std::vector<int> places = interior.placesOf(patch.nodes);
    for (int part = 0; part < 2 && !places.empty(); ++part) {
      Reals own = weights, fields(places.size());
      for (std::size_t i = 0; i < own.size(); ++i) own[i] *= both[2 * i + part];
      interior.angles().addSums(own.data(), patch.nodes.size(), fields.data());
      for (std::size_t i = 0; i < places.size(); ++i) (part == 0 ? u : v)[places[i]] += fields[i];
    }
  }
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
