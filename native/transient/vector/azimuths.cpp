#include "transient/vector/azimuths.hpp"

#include <numeric>

namespace scatterwave::transient {

Azimuths::Azimuths(const boundary::Terms& all, std::vector<int> terms) : all_(all), terms_(std::move(terms)) {
  const int count = all.orders == 0 ? 1 : 2 * all.orders + 2;
  for (int sample = 0; sample < count; ++sample) {
    const double angle = 2 * kPi * sample / count;
    turns_.push_back({std::cos(angle), std::sin(angle)});
    factors_.push_back(factorsAt(std::cos(angle), std::sin(angle)));
  }
}

std::vector<std::array<double, 2>> Azimuths::factorsAt(double cosine, double sine) const {
  Reals values(all_.count());
  all_.evaluate(cosine, sine, values.data());
  std::vector<std::array<double, 2>> factors;
  factors.reserve(terms_.size());
  for (const int t : terms_) factors.push_back({values[t], t == 0 ? 1 : t % 2 == 1 ? values[t + 1] : -values[t - 1]});
  return factors;
}

void Azimuths::setAmplitudes(const std::vector<Vector>& values, std::vector<Vector>& amplitudes) const {
  const std::size_t count = values.size() / samples();
  amplitudes.assign(count * fields(), {});
  for (int field = 0; field < fields(); ++field, pollCurrentRun()) {
    for (int sample = 0; sample < samples(); ++sample) {
      const double own = factors_[sample][field][0] / samples(), partner = factors_[sample][field][1] / samples();
      const Vector* __restrict from = &values[sample * count];
      Vector* __restrict to = &amplitudes[field * count];
      for (std::size_t i = 0; i < count; ++i)
        to[i] = {mulAdd(own, from[i].x, to[i].x), mulAdd(own, from[i].y, to[i].y), mulAdd(partner, from[i].z, to[i].z)};
    }
  }
}

// Symmetry alone leaves a term out, so one ring and one exponential waveform show it. A ray off the axis has all
// orders, and may only be even or odd about the plane z = 0.
std::vector<int> Azimuths::drivenTerms(const Task& task) {
  const boundary::Terms& all = task.modes.terms();
  std::vector<int> terms(all.count());
  std::iota(terms.begin(), terms.end(), 0);
  if (!task.revolves || !task.sources.empty()) return terms;
  const Azimuths every(all, terms);
  Reals sizes(terms.size());
  bool isOnAxis = true;
  for (const Ray& ray : task.rays) {
    isOnAxis &= std::hypot(ray.place.y, ray.place.z) < 1e-13;
    const double reach = ray.isPoint ? 1 + length(ray.place) : 1;
    std::vector<Vector> values, amplitudes;
    for (int sample = 0; sample < every.samples(); ++sample) {
      const Vector x = every.turned(sample, Vector{0.37, 1.23, 0} * reach);
      Vector sum;
      for (const Vector& factor : ray.at(x)) sum = sum * 0.73 + factor;
      values.push_back(every.unturned(sample, sum * std::exp((ray.delay - ray.delayAt(x)) / (ray.slowness * reach))));
    }
    every.setAmplitudes(values, amplitudes);
    for (const int term : terms) sizes[term] += length(amplitudes[term]);
  }
  const double least = 1e-13 * largestOf(sizes);
  for (int term = 3; term < all.count() && !isOnAxis; ++term) sizes[2 - term % 2] += sizes[term];
  std::erase_if(terms, [&](int t) { return isOnAxis ? sizes[t] < least : t > 0 && sizes[2 - t % 2] < least; });
  return terms.empty() ? std::vector{0} : terms;
}

}  // namespace scatterwave::transient
