#include "tmatrix/search.hpp"

#include <cmath>
#include <limits>
#ifdef TRACE
#include <cstdio>
extern int gRounds, gTrace;
#endif

namespace scatterwave {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr int kStep = Examiner::kStep;
// Beyond these not even double-double keeps a digit, except next to a sphere, and a solve takes minutes.
constexpr int kHighestOrder = 320;
constexpr int kMostNodes = 4000;
constexpr int kMostRounds = 24;

// Adds the lanes from `first` up to, but without, `end`.
void addLanes(const CrossSections<Pack>& group, int first, int end, CrossSections<double>& total) {
  const Mask wanted = (countingFrom(0) >= first) & (countingFrom(0) < end);
  for (std::size_t j = 0; j < total.extinction.size(); ++j) {
    total.extinction[j] += sum(select(wanted, group.extinction[j], Pack{}));
    total.scattering[j] += sum(select(wanted, group.scattering[j], Pack{}));
  }
}

void fill(CrossSections<double>& sections, int waves, double value) {
  sections.extinction.assign(1 + waves, value);
  sections.scattering.assign(1 + waves, value);
}

// Differences in N shrink faster than geometrically on a spheroid, so the last one bounds all that follow. If it has
// not shrunk, count it several times; and trust no single difference that fell implausibly far.
PerOutput truncationError(const Evidence& evidence, double rate) {
  return evidence.lastStep * (rate < 0.5 ? 1 : 4) + evidence.stepBefore * 1e-4 + evidence.identities;
}

// How far to raise N to gain the factor `excess`, when the last step gained the factor 1/rate.
int orderIncrease(int order, double excess, double rate) {
  const int most = order / 4 + kStep;
  if (!(rate < 0.5 && rate > 0)) return most;
  return static_cast<int>(std::clamp(std::ceil(kStep * std::log(3 * excess) / -std::log(rate)), 2.0, 1.0 * most));
}

}  // namespace

Search::Search(const Spheroid& shape, const Incidence& incidence, const Settings& settings)
    : shape_(shape),
      incidence_(incidence),
      settings_(settings),
      target_(settings.tolerance > 0 ? std::max(settings.tolerance - kResultRounding, 2 * kResultRounding) : 1e-12),
      examiner_(shape, incidence, settings) {}

Attempt Search::firstAttempt(const FirstGuess& guess) const {
  Attempt attempt{.extended = settings_.precision == Precision::Extended};
  attempt.outputOrder = guess.outputOrder(incidence_.count() == 0);
  attempt.order = settings_.order != kAutomatic ? settings_.order : std::max(guess.order(), attempt.outputOrder);
  if (settings_.tolerance == 0 || attempt.outputOrder > attempt.order) attempt.outputOrder = attempt.order;
  const int enough = guess.nodes(attempt.order);  // for the check, which takes fewer than the solve
  attempt.nodes = settings_.nodes != kAutomatic ? settings_.nodes : std::min(kMostNodes, enough + 3 + enough / 9);
  return attempt;
}

Attempt Search::withOrder(Attempt attempt, int order, const FirstGuess& guess) const {
  if (settings_.nodes == kAutomatic && order > attempt.order) {
    attempt.nodes = std::min(kMostNodes, attempt.nodes + guess.nodes(order) - guess.nodes(attempt.order));
  }
  attempt.order = order;
  attempt.outputOrder = std::min(attempt.outputOrder, order);
  return attempt;
}

// The error allowed to the group just solved. Every order adds to the cross sections, so the sum so far is a safe
// measure of the final one. A growing share of the tolerance is released, which leaves each later group some room.
PerOutput Search::allowance(const Earlier& earlier, PerOutput& sizes) {
  scratch_ = earlier.sections;
  addLanes(examiner_.sections(), 0, kLanes, scratch_);
  sizes = sizesOf(scratch_);
  PerOutput allowed = sizes * (target_ * (0.9 - 0.3 / (1 + earlier.groups)));
  for (int i = 0; i < PerOutput::kCount; ++i) {
    // Once the tolerance is out of reach, it is enough to add little to the error.
    const double spent = earlier.error.values[i];
    allowed.values[i] = spent < allowed.values[i] ? allowed.values[i] - spent : spent / 8;
  }
  return allowed;
}

void Search::converge(const Optics& optics, const FirstGuess& guess, Attempt attempt, const Earlier& earlier,
                      const RunControl& run) {
  const bool freeOrder = settings_.order == kAutomatic, freeNodes = settings_.nodes == kAutomatic;
  double best = kInfinity;
  double noiseOnFewerNodes = 0;  // 0 unless the last round added nodes and nothing else
  bool retreating = false;
  Obstacle obstacle = Obstacle::Order;

  for (int round = 0; round < kMostRounds; ++round) {
    const int besselOrder = examiner_.solve(optics, guess, attempt, run);
    PerOutput sizes;
    const PerOutput allowed = allowance(earlier, sizes);
    const Evidence evidence = examiner_.evidence(optics);
    // From here on, errors are in units of the allowance.
    const double lastStep = evidence.lastStep.relativeTo(allowed);
    const double rate = lastStep == 0 ? 0 : lastStep / evidence.stepBefore.relativeTo(allowed);
    PerOutput error = truncationError(evidence, rate);
    const double truncation = error.relativeTo(allowed);
    const double rows = evidence.outerRows.relativeTo(allowed);
    error += evidence.outerRows;

    // A first guess that is plainly converging, and plainly short, needs no second solve to say so.
    const bool plainlyShort = round == 0 && freeOrder && attempt.order < kHighestOrder && rate < 0.3 &&
                              (lastStep > 1 || (rows > 1 && truncation < 1));
    double noise = 0;
    if (!plainlyShort) {
      const PerOutput difference = examiner_.noise(optics, guess, attempt, run) * 2;
      noise = difference.relativeTo(allowed);
      error += difference;
    }
#ifdef TRACE
    gRounds += plainlyShort ? 1 : 2;
    if (gTrace) printf("  m%d N%d R%d n%d %s: last %.1e rate %.1e ident %.1e rows %.1e noise %.1e\n", attempt.firstM, attempt.order, attempt.outputOrder, attempt.nodes, attempt.extended ? "dd" : "d", lastStep, rate, evidence.identities.relativeTo(allowed), rows, noise);
#endif
    if (!plainlyShort) {
      const double relative = error.relativeTo(sizes);
      const bool met = error.relativeTo(allowed) <= 1;
      if (met || relative < best || best == kInfinity) {
        best = relative;
        group_.attempt = attempt;
        group_.besselOrder = besselOrder;
        group_.sections = examiner_.sections();
        group_.error = error;
      } else if (retreating) {
        break;
      }
      if (met) {
        obstacle = Obstacle::None;
        break;
      }
    }

    const bool noisy = noise > 1.0 / 3 && noise >= 0.1 * std::max(truncation, rows);
    const bool stalled = noisy && (!freeNodes || attempt.nodes == kMostNodes || noise == kInfinity ||
                                   (noiseOnFewerNodes > 0 && noise > noiseOnFewerNodes / 4));
    noiseOnFewerNodes = 0;
    if (stalled && !attempt.extended && settings_.precision == Precision::Automatic) {
      attempt.extended = true;
    } else if (stalled || retreating) {
      // Rounding errors grow with N, so a lower one may yet do better.
      obstacle = freeNodes && settings_.besselOrder == kAutomatic ? Obstacle::Rounding : Obstacle::Fixed;
      const int lower = attempt.order - std::max(kStep, attempt.order / 16);
      if (!freeOrder || !(best < 1) || lower < attempt.firstM + 2 * kStep + 1) break;
      retreating = true;
      attempt = withOrder(attempt, lower, guess);
    } else if (noisy) {
      noiseOnFewerNodes = noise;
      attempt.nodes = std::min(kMostNodes, attempt.nodes + 3 + attempt.nodes / 4);
    } else {
      const int outputOrder = attempt.outputOrder + (rows > 1.0 / 3 ? 1 + (rows > 10) + attempt.outputOrder / 12 : 0);
      int order = attempt.order + (truncation > 1.0 / 3 ? orderIncrease(attempt.order, truncation, rate) : 0);
      order = freeOrder ? std::min(kHighestOrder, std::max(order, outputOrder)) : attempt.order;
      if (order == attempt.order && std::min(outputOrder, order) == attempt.outputOrder) {
        obstacle = freeOrder ? Obstacle::Order : Obstacle::Fixed;
        break;
      }
      attempt.outputOrder = outputOrder;
      attempt = withOrder(attempt, order, guess);
    }
  }
  group_.obstacle = obstacle;
}

Report Search::solve(const Optics& optics, CrossSections<double>& total, const RunControl& run) {
  const int waves = incidence_.count();
  fill(total, waves, 0);
  Report report;
  const auto noResult = [&](Obstacle obstacle) {
    fill(total, waves, std::numeric_limits<double>::quiet_NaN());
    report.error = kInfinity;
    report.obstacle = obstacle;
    return report;
  };
  if (magnitude(optics.index + -1.0) == 0) return report;  // nothing is there, and no error is relative to nothing

  const FirstGuess guess(shape_, optics, settings_.integrands, target_);
  Attempt attempt = firstAttempt(guess);
  const bool beyondReach = leading(optics.size) * magnitude(optics.index) > 10 * kHighestOrder;
  if (beyondReach || (settings_.order == kAutomatic && attempt.order > kHighestOrder)) return noResult(Obstacle::Order);

  Earlier earlier{total, {}};
  const bool freeM = settings_.azimuthalOrder == kAutomatic;
  const auto sizesOfLanes = [&](int first, int end) {
    fill(scratch_, waves, 0);
    addLanes(group_.sections, first, end, scratch_);
    return sizesOf(scratch_);
  };
  for (;; ++earlier.groups) {
    if (settings_.tolerance > 0) {
      converge(optics, guess, attempt, earlier, run);
    } else {
      group_.attempt = attempt;
      group_.besselOrder = examiner_.solve(optics, guess, attempt, run);
      group_.sections = examiner_.sections();
    }
    attempt = group_.attempt;
    const int available = std::min(kLanes, attempt.outputOrder + 1 - attempt.firstM);
    const int used = freeM ? available : std::clamp(settings_.azimuthalOrder + 1 - attempt.firstM, 0, available);
    addLanes(group_.sections, 0, used, total);
    earlier.error += group_.error;
    if (group_.obstacle != Obstacle::None && report.obstacle == Obstacle::None) report.obstacle = group_.obstacle;
    report.order = std::max(report.order, attempt.order);
    report.besselOrder = std::max(report.besselOrder, group_.besselOrder);
    report.nodes = std::max(report.nodes, attempt.nodes);
    if (used > 0) report.azimuthalOrder = attempt.firstM + used - 1;
    if (attempt.extended) report.extendedOrders += used;

    const PerOutput sizes = sizesOf(total);
    if (settings_.tolerance > 0) {
      if (!(group_.error.relativeTo(sizes) < 1)) return noResult(report.obstacle);
      if (used < available) earlier.error += sizesOfLanes(used, available);
    } else if (used < available) {
      break;
    }
    if (attempt.firstM + kLanes > attempt.outputOrder) break;
    // Contributions die faster than geometrically beyond m = ka, so a negligible one bounds all that follow.
    const PerOutput last = sizesOfLanes(kLanes - 1, kLanes);
    const bool complete = freeM || attempt.firstM + kLanes > settings_.azimuthalOrder;
    if (complete && attempt.firstM + kLanes > 2 && last.relativeTo(sizes) < 0.05 * target_) {
      earlier.error += last;
      break;
    }
    attempt.firstM += kLanes;
    attempt.extended = settings_.precision == Precision::Extended;
    if (settings_.order == kAutomatic && settings_.tolerance > 0) {
      attempt = withOrder(attempt, std::max(attempt.order, attempt.firstM + 2 * kStep), guess);
    }
  }
  report.error = earlier.error.relativeTo(sizesOf(total)) + kResultRounding;
  if (report.error <= settings_.tolerance) {
    report.obstacle = Obstacle::None;
  } else if (report.obstacle == Obstacle::None) {
    report.obstacle = freeM ? Obstacle::Rounding : Obstacle::Fixed;
  }
  return report;
}

}  // namespace scatterwave
