#include "transient/reaction.hpp"

#include "special/lagrange.hpp"
#include "special/taylor_weights.hpp"
#include "transient/sound_drives.hpp"

namespace scatterwave::transient {
namespace {

// Of the differences that give the gradient of the field's polynomials.
constexpr double kNudge = 3e-6;

}  // namespace

Reaction::Reaction(const Task& task, int number, const Interior& interior, const RunControl& run)
    : source_(task.sources[number]),
      number_(number),
      interior_(interior),
      run_(run),
      patch_(patchOf(source_, interior)),
      places_(interior.placesOf(patch_.nodes)) {
  if (!source_.powers.empty()) pattern_ = askOver(patch_, number, 0, 1, run);
  if (!source_.needsGradient) return;
  run.memory.expect(1e4 * static_cast<double>(patch_.points.size()));
  std::vector<Vector> points;
  for (const double nudge : {kNudge, -kNudge}) {
    for (const Vector& axis : {Vector{1, 0, 0}, Vector{0, 1, 0}, Vector{0, 0, task.dimension() - 2.0}}) {
      for (const Vector& x : patch_.points) points.push_back(x + axis * nudge);
    }
  }
  beside_ = interior.stencilsAt(points);
}

Reals Reaction::observe(const double* u) const {
  const std::size_t count = patch_.points.size();
  Reals fields(places_.size()), observed(count);
  for (std::size_t i = 0; i < places_.size(); ++i) fields[i] = u[places_[i]];
  interior_.angles().synthesise(fields.data(), patch_.nodes.size(), observed.data());
  const Reals beside = interior_.valuesAt(beside_, u);
  for (std::size_t ahead = 0, behind = 3 * count; behind < beside.size(); ++ahead, ++behind) {
    const auto at = [&](std::size_t i) { return beside_.isFound[i] ? beside[i] : observed[i % count]; };
    observed.push_back((at(ahead) - at(behind)) /
                       (kNudge * (beside_.isFound[ahead] && beside_.isFound[behind] ? 2 : 1)));
  }
  return observed;
}

Reals Reaction::sourceOf(std::span<const double> times, const Reals& observed) const {
  const std::size_t count = patch_.points.size(), width = observed.size() / times.size();
  // The run is about to stop, and the caller's function is not to blame.
  if (!(largestOf(observed) < 1e60)) return Reals(count * times.size(), NAN);
  Reals values(count * times.size());
  std::vector<Query> queries;
  for (std::size_t at = 0; at < values.size(); ++at) {
    const std::size_t i = at % count;
    const double* own = &observed[at / count * width + i];
    for (std::size_t power = source_.powers.size(); power-- > 0;)
      values[at] = (values[at] + source_.powers[power] * pattern_[i]) * *own;
    if (!source_.powers.empty()) continue;
    queries.push_back({patch_.points[i], times[at / count], *own,
                       source_.needsGradient ? Vector{own[count], own[2 * count], own[3 * count]} : Vector{}});
  }
  return queries.empty() ? values : ask(Topic::kSource, number_, queries, 1, run_);
}

void Reaction::add(const double* values, double* load) const {
  Reals weighted = patch_.weights, fields(places_.size());
  for (std::size_t i = 0; i < weighted.size(); ++i) weighted[i] *= values[i];
  interior_.angles().addSums(weighted.data(), patch_.nodes.size(), fields.data());
  for (std::size_t i = 0; i < places_.size(); ++i) load[places_[i]] += fields[i];
}

void Reaction::addDerivative(int k, int order, double time, double step, const double* now, const double* next,
                             double* load) {
  const std::size_t count = patch_.points.size();
  if (k % 2 == 1) return add(pair_.data() + count, load);
  derivatives_.resize(k);
  derivatives_.push_back(observe(now));
  derivatives_.push_back(observe(next));
  const std::size_t width = derivatives_[0].size();
  // About the start of the step the weights are far smaller than beside it; but no time before 0 is asked for.
  Reals shares = chebyshevZeros(order), times, observed(order * width);
  for (double& share : shares) {
    share = time < step ? (share + 1) / 2 : share;
    double factor = 1;
    for (int j = 0; j <= k + 1; factor *= share * step / ++j)
      addScaled(factor, derivatives_[j], observed.data() + times.size() * width);
    times.push_back(time + share * step);
  }
  const Reals values = sourceOf(times, observed), weights = derivativeWeights(shares, k + 2, step);
  pair_.assign(2 * count, 0);
  for (int at = 0; at < 2 * order; ++at)
    addScaled(weights[k * order + at], {values.data() + at % order * count, count}, pair_.data() + at / order * count);
  add(pair_.data(), load);
}

}  // namespace scatterwave::transient
