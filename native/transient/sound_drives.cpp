#include "transient/sound_drives.hpp"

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
    if (source.waveform) drive.follow(*source.waveform);
    drives.push_back(std::move(drive));
  }

  std::vector<Drive> drives;

 private:
  const Task& task_;
  const Interior& interior_;
};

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

}  // namespace scatterwave::transient
