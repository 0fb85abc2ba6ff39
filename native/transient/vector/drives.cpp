#include "transient/vector/drives.hpp"

namespace scatterwave::transient {
namespace {

// Turns vectors at the anchors' points, by sample and point, into the values or loads of all fields.
class Reducer {
 public:
  Reducer(const Azimuths& azimuths, const Anchors& anchors)
      : vectors(azimuths.samples() * anchors.points.size()),
        azimuths_(azimuths),
        owners_(anchors.owners),
        directions_(anchors.directions) {}

  void addTo(double* values) {
    if (azimuths_.samples() > 1) azimuths_.setAmplitudes(vectors, amplitudes_);
    const std::vector<Vector>& own = azimuths_.samples() > 1 ? amplitudes_ : vectors;
    for (std::size_t first = 0; first < own.size(); first += vectors.size() / azimuths_.samples()) {
      for (std::size_t i = 0; i < owners_.size(); ++i) *values++ += dot(directions_[i], own[first + owners_[i]]);
    }
  }

  std::vector<Vector> vectors;

 private:
  const Azimuths& azimuths_;
  std::vector<int> owners_;
  std::vector<Vector> directions_, amplitudes_;
};

// One ray at all samples: its delays, and its factors for some orders of the waveform.
struct Arrival {
  Reals delays;
  double least = HUGE_VAL, most = -HUGE_VAL;
  std::array<std::vector<Vector>, kOrders> factors;
};

// The values or loads of some arrivals at any time.
class Sampler {
 public:
  Sampler(const Task& task, const Azimuths& azimuths, const Anchors& anchors, std::vector<Arrival> arrivals)
      : waveforms_(task.waveforms),
        count_(anchors.points.size()),
        owners_(anchors.owners),
        arrivals_(std::move(arrivals)),
        reducer_(azimuths, anchors) {
    // A ray along the axis reaches all samples of a point at once, so its Fourier terms are taken only once.
    for (const Arrival& arrival : arrivals_) {
      for (std::size_t at = count_; at < arrival.delays.size(); ++at) {
        if (std::abs(arrival.delays[at] - arrival.delays[at - count_]) > 1e-14 * (1 + std::abs(arrival.delays[at])))
          return;
      }
    }
    for (Arrival& arrival : arrivals_) {
      arrival.delays.resize(count_);
      for (const std::vector<Vector>& factors : arrival.factors) {
        Reals& pattern = patterns_.emplace_back(factors.empty() ? 0 : azimuths.fields() * owners_.size());
        if (factors.empty()) continue;
        reducer_.vectors = factors;
        reducer_.addTo(pattern.data());
      }
    }
  }

  bool operator()(double time, double* values) {
    bool sounds = false;
    for (std::size_t at = 0; at < arrivals_.size() * kOrders; ++at, pollCurrentRun()) {
      const Arrival& arrival = arrivals_[at / kOrders];
      const std::vector<Vector>& factors = arrival.factors[at % kOrders];
      const Waveform& waveform = waveforms_[at % kOrders];
      if (factors.empty() || waveform.isZeroThroughout(time - arrival.most, time - arrival.least)) continue;
      signals_.resize(arrival.delays.size());
      int piece = 0;
      for (std::size_t i = 0; i < signals_.size(); ++i) signals_[i] = waveform.at(time - arrival.delays[i], piece);
      if (patterns_.empty()) {
        if (!sounds) std::ranges::fill(reducer_.vectors, Vector{});
        for (std::size_t i = 0; i < factors.size(); ++i)
          reducer_.vectors[i] = reducer_.vectors[i] + factors[i] * signals_[i];
      } else {
        for (std::size_t i = 0; i < patterns_[at].size();) {
          for (const int owner : owners_) {
            values[i] = mulAdd(patterns_[at][i], signals_[owner], values[i]);
            ++i;
          }
        }
      }
      sounds = true;
    }
    if (sounds && patterns_.empty()) reducer_.addTo(values);
    return sounds;
  }

 private:
  const std::vector<Waveform>& waveforms_;
  std::size_t count_;
  std::vector<int> owners_;
  std::vector<Arrival> arrivals_;
  Reducer reducer_;
  std::vector<Reals> patterns_;  // by arrival and order, if there are any
  Reals signals_;
};

class Builder {
 public:
  using FactorsAt = std::function<ByOrder(const Ray&, const Vector& point, const Vector& normal)>;

  Builder(const Task& task, const VectorInterior& interior, const RunControl& run)
      : task_(task), interior_(interior), azimuths_(interior.azimuths()), run_(run) {}

  // A waveform that is not smooth has no derivatives at its kinks, so each of those is a drive of its own, which takes
  // them from its samples.
  void addRays(const Anchors& anchors, Drive::Target target, const FactorsAt& factorsAt) {
    if (anchors.places.empty()) return;
    std::vector<Arrival> arrivals;
    for (const Ray& ray : task_.rays) arrivals.push_back(arrivalOf(ray, anchors, factorsAt));
    const int known = task_.isSmooth ? kOrders - 1 : -kLowestOrder;
    for (int derivative = 0; known + derivative < kOrders; ++derivative) {
      std::vector<Arrival> own;
      for (Arrival& arrival : arrivals) {
        Arrival part{arrival.delays, arrival.least, arrival.most, {}};
        for (int k = derivative == 0 ? 0 : known; k <= known; ++k)
          part.factors[k].swap(arrival.factors[k + derivative]);
        if (!std::ranges::all_of(part.factors, &std::vector<Vector>::empty)) own.push_back(std::move(part));
      }
      if (!own.empty())
        drives.push_back({target, derivative, false, interior_.inAllFields(anchors.places),
                          Sampler(task_, azimuths_, anchors, std::move(own))});
    }
  }

  // Of the rays' values times the stiffness that a solid has beyond its surroundings'.
  void addContrast() {
    const VectorInterior::Contrast contrast = interior_.contrast();
    const Anchors anchors = interior_.valuesAt(contrast.places);
    const std::size_t first = drives.size();
    addRays(anchors, Drive::kLoad, opposite(0));
    for (Drive& drive : std::span(drives).subspan(first)) {
      drive.sample = [&azimuths = azimuths_, product = contrast.addProduct, places = anchors.places,
                      sample = std::move(drive.sample), x = Reals(interior_.each()),
                      y = Reals(interior_.each())](double time, double* values) mutable {
        if (!sample(time, values)) return false;
        for (int field = 0; field < azimuths.fields(); ++field, values += places.size()) {
          for (std::size_t i = 0; i < places.size(); ++i) x[places[i]] = values[i];
          product(azimuths.orderOf(field), x.data(), y.data());
          for (std::size_t i = 0; i < places.size(); ++i) values[i] = std::exchange(y[places[i]], 0);
        }
        return true;
      };
    }
  }

  // The caller gives the field on a wall that fixes it, and otherwise the force on the medium.
  void addSource(int number) {
    const Source& source = task_.sources[number];
    const bool isOnWall = source.kind == Source::kSurface, isFixed = isOnWall && task_.walls[source.wall].isSoft;
    const Anchors anchors = isFixed    ? interior_.valuesOn(source.wall, source.region)
                            : isOnWall ? interior_.loadsOn(source.wall, source.region)
                                       : interior_.loadsIn(source.region, [](const Medium&) { return 1; });
    if (anchors.places.empty()) return;
    Drive drive{isFixed ? Drive::kFixed : Drive::kLoad, 0, true, interior_.inAllFields(anchors.places), {}};
    drive.sample = [&azimuths = azimuths_, &run = run_, number, points = anchors.points, normals = anchors.normals,
                    reducer = Reducer(azimuths_, anchors)](double time, double* values) mutable {
      const auto queryAt = [&](std::size_t at) {
        const auto sample = static_cast<int>(at / points.size());
        const std::size_t i = at % points.size();
        return Query{azimuths.turned(sample, points[i]), time, 0,
                     normals.empty() ? Vector{} : azimuths.turned(sample, normals[i])};
      };
      const Reals own = ask(Topic::kSource, number, reducer.vectors.size(), queryAt, 3, run);
      for (std::size_t at = 0; at < reducer.vectors.size(); ++at)
        reducer.vectors[at] =
            azimuths.unturned(static_cast<int>(at / points.size()), {own[3 * at], own[3 * at + 1], own[3 * at + 2]});
      reducer.addTo(values);
      return true;
    };
    if (source.waveform) drive.follow(*source.waveform);
    drives.push_back(std::move(drive));
  }

  static FactorsAt opposite(int rates) {
    return [rates](const Ray& ray, const Vector& x, const Vector&) {
      ByOrder factors = ray.at(x, rates);
      for (Vector& factor : factors) factor = factor * -1;
      return factors;
    };
  }

  std::vector<Drive> drives;

 private:
  [[nodiscard]] Arrival arrivalOf(const Ray& ray, const Anchors& anchors, const FactorsAt& factorsAt) const {
    const std::size_t count = anchors.points.size(), all = count * azimuths_.samples();
    run_.memory.expect(200.0 * static_cast<double>(all));
    Arrival arrival{Reals(all), HUGE_VAL, -HUGE_VAL, {}};
    for (std::size_t at = 0; at < all; ++at) {
      if (at % 256 == 0) run_.poll();
      const auto sample = static_cast<int>(at / count);
      const Vector x = azimuths_.turned(sample, anchors.points[at % count]);
      const ByOrder own =
          factorsAt(ray, x, anchors.normals.empty() ? Vector{} : azimuths_.turned(sample, anchors.normals[at % count]));
      arrival.delays[at] = ray.delayAt(x);
      arrival.least = std::min(arrival.least, arrival.delays[at]);
      arrival.most = std::max(arrival.most, arrival.delays[at]);
      for (int k = 0; k < kOrders; ++k) {
        if (own[k].x == 0 && own[k].y == 0 && own[k].z == 0) continue;
        arrival.factors[k].resize(all);
        arrival.factors[k][at] = azimuths_.unturned(sample, own[k]);
      }
    }
    return arrival;
  }

  const Task& task_;
  const VectorInterior& interior_;
  const Azimuths& azimuths_;
  const RunControl& run_;
};

// σ·n
ByOrder tractionOf(const Medium& medium, const Ray& ray, const Vector& x, const Vector& n) {
  const std::array slopes{ray.at(x, 0, 0), ray.at(x, 0, 1), ray.at(x, 0, 2)};
  ByOrder traction;
  for (int k = 0; k < kOrders; ++k) {
    const Vector &a = slopes[0][k], &b = slopes[1][k], &c = slopes[2][k];
    traction[k] = n * (medium.lambda * (a.x + b.y + c.z)) +
                  (a * n.x + b * n.y + c * n.z + Vector{dot(a, n), dot(b, n), dot(c, n)}) * medium.mu;
  }
  return traction;
}

}  // namespace

std::vector<Drive> drivesOf(const Task& task, const VectorInterior& interior, const RunControl& run) {
  Builder builder(task, interior, run);
  const Medium outside = Medium::of(task.multipoles->outside());
  if (!task.rays.empty()) {
    for (int number = 0; number < std::ssize(task.walls); ++number) {
      if (task.walls[number].isSoft) {
        builder.addRays(interior.valuesOn(number, {}), Drive::kFixed, Builder::opposite(0));
      } else {
        builder.addRays(interior.loadsOn(number, {}), Drive::kLoad, std::bind_front(tractionOf, outside));
      }
    }
    builder.addRays(interior.loadsIn({}, [](const Medium& own) { return own.inertia - 1; }), Drive::kLoad,
                    Builder::opposite(2));
    builder.addRays(interior.loadsIn({}, [](const Medium& own) { return own.loss; }), Drive::kLoad,
                    Builder::opposite(1));
    builder.addContrast();
  }
  for (int number = 0; number < std::ssize(task.sources); ++number) builder.addSource(number);
  return std::move(builder.drives);
}

}  // namespace scatterwave::transient
