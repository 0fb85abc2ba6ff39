#include "boundary/dtn.hpp"

#include "core/thread_pool.hpp"

namespace scatterwave::boundary {

double Rim::majorAt(const Vector& x) const {
  const Vector focus{focal(), 0, 0};
  return (length(x - focus) + length(x + focus)) / 2;
}

Vector Rim::directionAt(const Vector& x) const {
  const double a = majorAt(x), b = std::sqrt((a - focal()) * (a + focal()));
  return {x.x / a, x.y / b, x.z / b};
}

// With γ = (d − 1)/2, B₁ is u_a + (γ/a − ik) u = 0, and B₂ is u_aa + A₂ u_a + A₃ u = 0. Helmholtz's equation turns u_aa
// into derivatives along the boundary.
LocalCondition::LocalCondition(const Rim& rim, Local local) {
  const double a = rim.major, b = rim.minor, k = rim.wavenumber, gamma = (rim.dimension - 1) / 2.0;
  const double scale = std::pow(b, rim.dimension - 1);
  if (local == Local::kFirst) constant = scale * Entry(gamma / a, -k);
  if (local != Local::kSecond) return;
  const Entry a2(2 * (gamma + 1) / a, -2 * k), a3(gamma * (gamma + 1) / (a * a) - k * k, -2 * k * (gamma + 1) / a);
  tangential = scale / (b * b * a2 - 2 * gamma * a);
  constant = tangential * (b * b * a3 - k * k * a * a);
  swirl = rim.dimension == 3 ? std::pow(rim.focal() / b, 2) : 0;
}

Harmonics::Harmonics(const Rim& rim, int highest, std::optional<int> order, const RunControl& run)
    : rim_(rim), hasAzimuth_(rim.dimension == 3 && !order) {
  const double k = rim.wavenumber, c = k * rim.focal();
  std::vector<ProlateFamily> kinds;
  if (rim.dimension == 2) kinds = {ProlateFamily::evenMathieu(), ProlateFamily::oddMathieu()};
  for (int m = order.value_or(0); rim.dimension == 3 && m <= order.value_or(highest); ++m)
    kinds.push_back(ProlateFamily::spheroidal(m));
  for (const ProlateFamily& kind : kinds) {
    const int count = std::max(0, highest + 1 - kind.power());
    const ProlateAngular& angular = families_.emplace_back(Family{kind, {kind, c, 0, count}}).angular;
    for (int i = 0; i < count; ++i) {
      harmonics_.push_back({static_cast<int>(modes_.size()), false});
      if (hasAzimuth_ && kind.power() > 0) harmonics_.push_back({static_cast<int>(modes_.size()), true});
      modes_.push_back({{kind, c, angular.eigenvalue(i)}, kind.power() + i, {}, {}, {}});
    }
  }
  parallelFor(modes_.size(), run, [&](std::size_t i) {
    Mode& mode = modes_[i];
    const Radial radial = OutgoingWalk(mode.radial).at(k * rim.minor * rim.minor / (rim.major + rim.focal()));
    mode.value = radial.value;
    mode.impedance = (radial.derivative / radial.value).plain() * (k * std::pow(rim.minor, rim.dimension - 1));
    mode.far = (Scaled(std::pow(k, (1 - rim.dimension) / 2.0)) / radial.value).plain();
  });
}

void Harmonics::evaluate(const Vector& direction, double* values) const {
  const Vector w = direction * (1 / length(direction));
  const double sine = rim_.dimension == 2 ? w.y : std::hypot(w.y, w.z), azimuth = std::atan2(w.z, w.y);
  for (const auto& [kind, angular] : families_) {
    const int m = kind.power(), count = angular.size();
    const double around = rim_.dimension == 2 ? 2 : !hasAzimuth_ ? 1 : m == 0 ? 2 * kPi : kPi;
    angular.evaluate(w.x, std::pow(sine, m) / std::sqrt(around), values);
    if (hasAzimuth_ && m > 0) {
      const Entry turn = std::polar(1.0, m * azimuth);
      for (int i = count - 1; i >= 0; --i) {
        values[2 * i + 1] = values[i] * turn.imag();
        values[2 * i] = values[i] * turn.real();
      }
      values += count;
    }
    values += count;
  }
}

Values Harmonics::impedances(const LocalCondition& local, int highest) const {
  Values all;
  for (const Harmonic& harmonic : harmonics_) {
    const Mode& mode = modes_[harmonic.mode];
    const double m = mode.radial.family.power();
    const double symbol = mode.radial.family.separation(mode.radial.lambda) + local.swirl * m * m;
    all.push_back(mode.degree > highest ? 0 : mode.impedance + local.constant + local.tangential * symbol);
  }
  return all;
}

Values Harmonics::wavesAt(std::span<const Vector> points, const RunControl& run) const {
  std::vector<double> places;
  for (const Vector& x : points) places.push_back(rim_.wavenumber * (rim_.majorAt(x) - rim_.focal()));
  Values ratios(modes_.size() * points.size()), waves(harmonics_.size() * points.size());
  for (std::size_t i = 0; i < modes_.size(); ++i) {
    run.poll();
    OutgoingWalk walk(modes_[i].radial);
    const Scaled inverse = Scaled(1) / modes_[i].value;
    for (std::size_t p = 0; p < points.size(); ++p)
      ratios[p * modes_.size() + i] = (walk.at(places[p]).value * inverse).plain();
  }
  std::vector<double> angular(harmonics_.size());
  for (std::size_t p = 0; p < points.size(); ++p) {
    evaluate(rim_.directionAt(points[p]), angular.data());
    for (std::size_t j = 0; j < angular.size(); ++j)
      waves[p * angular.size() + j] = ratios[p * modes_.size() + harmonics_[j].mode] * angular[j];
  }
  return waves;
}

}  // namespace scatterwave::boundary
