#include "transient/vector/readout.hpp"

namespace scatterwave::transient {
namespace {

using boundary::Quantity;
// The components of a quantity.
using Parts = std::array<double, 6>;

Parts partsOf(const Vector& v) { return {v.x, v.y, v.z}; }

// Of the gradient slope ⊗ basis.
Parts strainOf(const Vector& s, const Vector& b) {
  return {s.x * b.x,
          s.y * b.y,
          s.z * b.z,
          (s.y * b.z + s.z * b.y) / 2,
          (s.x * b.z + s.z * b.x) / 2,
          (s.x * b.y + s.y * b.x) / 2};
}

// What a shape gives, and what more for each unit of the order m. `bend` is 1/ρ about an axis.
std::array<Parts, 2> sharesOf(Quantity quantity, const Spot::Shape& shape, double bend) {
  const Vector value = shape.basis * shape.value, bent = value * bend;
  if (quantity == Quantity::kCurl) return {partsOf(cross(shape.slope, shape.basis)), partsOf(cross(bent, {0, 0, 1}))};
  if (quantity != Quantity::kStrain) return {partsOf(value), {}};
  Parts strain = strainOf(shape.slope, shape.basis);
  strain[2] += bent.y;
  strain[3] -= bent.z / 2;
  return {strain, {0, 0, bent.z, -bent.y / 2, -bent.x / 2, 0}};
}

// Whether a component goes as T̃.
bool isPartner(Quantity quantity, std::size_t part) {
  return quantity == Quantity::kStrain ? part == 3 || part == 4 : (part == 2) != (quantity == Quantity::kCurl);
}

void turn(Quantity quantity, double c, double s, double* p) {
  const auto rotate = [](double cosine, double sine, double& y, double& z) {
    z = sine * std::exchange(y, cosine * y - sine * z) + cosine * z;
  };
  if (quantity != Quantity::kStrain) return rotate(c, s, p[1], p[2]);
  rotate(c, s, p[5], p[4]);
  const double mean = (p[1] + p[2]) / 2;
  double half = (p[1] - p[2]) / 2;
  rotate(c * c - s * s, 2 * c * s, half, p[3]);
  p[1] = mean + half;
  p[2] = mean - half;
}

class PointRows {
 public:
  PointRows(const Task& task, const VectorInterior& interior, Quantity quantity, std::span<const Vector> points,
            const RunControl& run)
      : interior_(interior),
        quantity_(quantity),
        width_(widthOf(quantity)),
        powers_(task.revolves && (quantity == Quantity::kCurl || quantity == Quantity::kStrain) ? 2 : 1) {
    for (const Vector& x : points) {
      run.poll();
      const Spot spot = interior.spotAt(inMesh(task, x));
      const std::size_t count = spot.samples.empty() ? 0 : spot.samples[0].shapes.size();
      run.memory.expect(bytes_ +=
                        12.0 * static_cast<double>(count * width_ * powers_) + 16.0 * interior.azimuths().fields());
      isFound.push_back(count > 0);
      addRows(spot, count, task.revolves);
      const double azimuth = task.revolves ? std::atan2(x.z, x.y) : 0;
      turns_.push_back({std::cos(azimuth), std::sin(azimuth)});
      factors_.push_back(interior.azimuths().factorsAt(std::cos(azimuth), std::sin(azimuth)));
    }
  }

  Reals operator()(const double* u, const double* v) const {
    const Azimuths& azimuths = interior_.azimuths();
    Reals values(turns_.size() * width_);
    for (std::size_t point = 0; point < turns_.size(); ++point) {
      if (point % 64 == 63) pollCurrentRun();
      for (std::size_t part = 0, at = point * width_; part < width_; ++part, ++at) {
        const auto row = static_cast<int>(at * powers_);
        for (int field = 0; field < azimuths.fields(); ++field) {
          const double* x = (quantity_ == Quantity::kRate ? v : u) + 1L * field * interior_.each();
          const double own =
              rows_.rowTimes(row, x) + (powers_ > 1 ? azimuths.orderOf(field) * rows_.rowTimes(row + 1, x) : 0);
          values[at] += own * factors_[point][field][isPartner(quantity_, part) ? 1 : 0];
        }
      }
      turn(quantity_, turns_[point][0], turns_[point][1], &values[point * width_]);
    }
    return values;
  }

  std::vector<bool> isFound;

 private:
  void addRows(const Spot& spot, std::size_t count, bool revolves) {
    std::vector<std::array<Parts, 2>> sums(count);
    for (const Spot::Sample& sample : spot.samples) {
      for (std::size_t i = 0; i < count; ++i) {
        const std::array<Parts, 2> own = sharesOf(quantity_, sample.shapes[i], revolves ? 1 / sample.radius : 0);
        for (std::size_t power = 0; power < 2; ++power) addScaled(sample.weight, own[power], sums[i][power].data());
      }
    }
    for (std::size_t row = 0; row < width_ * powers_; ++row, rows_.endRow()) {
      for (std::size_t i = 0; i < count; ++i)
        rows_.append(spot.samples[0].shapes[i].place, sums[i][row % powers_][row / powers_]);
    }
  }

  const VectorInterior& interior_;
  Quantity quantity_;
  std::size_t width_, powers_;
  double bytes_ = 0;
  Sparse rows_;  // by point, component, and power of m
  std::vector<std::array<double, 2>> turns_;
  std::vector<std::vector<std::array<double, 2>>> factors_;
};

// By component and time.
Reals incidentAt(const Task& task, Quantity quantity, const Vector& x, std::span<const double> times) {
  const std::array<Vector, 3> units{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  const bool isPlain = quantity == Quantity::kVector || quantity == Quantity::kRate;
  Reals values(widthOf(quantity) * times.size());
  for (const Ray& ray : task.rays) {
    std::array<Parts, kOrders> factors{};
    for (int axis = 0; axis < (isPlain ? 1 : 3); ++axis) {
      const ByOrder own = ray.at(x, quantity == Quantity::kRate ? 1 : 0, isPlain ? -1 : axis);
      for (int k = 0; k < kOrders; ++k)
        addScaled(1, sharesOf(quantity, {0, 1, units[axis], own[k]}, 0)[0], factors[k].data());
    }
    for (int k = 0, piece = 0; k < kOrders; ++k, piece = 0) {
      for (std::size_t j = 0; j < times.size() && largestOf(factors[k]) > 0; ++j) {
        const double signal = task.waveforms[k].at(times[j] - ray.delayAt(x), piece);
        for (std::size_t part = 0; part < widthOf(quantity); ++part)
          values[part * times.size() + j] += factors[k][part] * signal;
      }
    }
  }
  return values;
}

// In place, by component and time.
void turnIntoStress(const Medium& medium, std::span<double> values) {
  const std::size_t count = values.size() / 6;
  for (std::size_t j = 0; j < count; ++j) {
    const double bulk = medium.lambda * (values[j] + values[count + j] + values[2 * count + j]);
    for (std::size_t part = 0; part < 6; ++part)
      values[part * count + j] = 2 * medium.mu * values[part * count + j] + (part < 3 ? bulk : 0);
  }
}

}  // namespace

Probe vectorProbe(const Task& task, const VectorInterior& interior, Quantity quantity, std::span<const Vector> points,
                  const RunControl& run) {
  PointRows rows(task, interior, quantity, points, run);
  std::vector<bool> isFound = rows.isFound;
  return {std::move(isFound), std::move(rows)};
}

void completeChannel(const Task& task, const VectorInterior& interior, const Channel& channel, Reals& values,
                     const RunControl& run) {
  const std::size_t each = widthOf(channel.quantity) * channel.times.size();
  const Medium outside = Medium::of(task.multipoles->outside());
  for (std::size_t i = 0; i < channel.points.size() && each > 0 && !channel.isFar; ++i, run.poll()) {
    const Vector& x = channel.points[i];
    const std::span own(&values[i * each], each);
    const bool isHeld = std::isnan(own[0]), isStress = channel.quantity == Quantity::kStrain;
    const double sign = (task.readout.isTotal ? 1 : 0) - (isHeld ? 1 : 0);
    if (isHeld) std::ranges::fill(own, 0);
    Reals incident = sign != 0 || isStress ? incidentAt(task, channel.quantity, x, channel.times) : Reals();
    if (isStress && !isHeld) {
      // The total stress has the material's moduli, and the incident one those of the surroundings.
      const Spot spot = length(x) < 1 ? interior.spotAt(inMesh(task, x)) : Spot();
      const Medium medium = spot.samples.empty() ? outside : interior.mediumAt(spot, inMesh(task, x));
      Reals more = incident;
      turnIntoStress(medium, own);
      turnIntoStress(medium - outside, more);
      addScaled(1, more, own.data());
    }
    if (isStress) turnIntoStress(outside, incident);
    addScaled(sign, incident, own.data());
    for (double& value : own) value *= channel.quantity == Quantity::kCurl ? -1 : 1;
  }
}

}  // namespace scatterwave::transient
