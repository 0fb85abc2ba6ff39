#include "tmatrix/ebcm/group_search.hpp"

#include <cmath>
#include <limits>

namespace scatterwave {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr int kMostRounds = 24;
// A source of error is worth reducing when it takes more than this share of the allowance.
constexpr double kLarge = 1.0 / 3;

// The diagonal of P cancels near s = 1, and that of Q at large s. Two solves can share that error, so it is added.
double usualRounding(const Optics& optics, int parts) {
  return 2 * roundoffOf(parts) * (squaredModulus(leading(optics.index)) + 1 / magnitude(optics.index + -1.0));
}

}  // namespace

GroupSearch::GroupSearch(const Shape& shape, const Incidence& incidence, const Settings& settings)
    : shape_(shape), settings_(settings), examiner_(shape, incidence, settings) {}

// The error allowed to the group just solved. Every order adds to the cross sections, so the sum so far is a safe
// measure of the final one. A growing share of the tolerance is released, which leaves each later group some room.
PerOutput GroupSearch::allowance(const Earlier& earlier, PerOutput& sizes) {
  scratch_ = earlier.sections;
  addLanes(examiner_.sections(), 0, kLanes, scratch_);
  sizes = sizesOf(scratch_, settings_.wholeMatrix);
  PerOutput allowed = sizes * (settings_.target() * (0.9 - 0.3 / (1 + earlier.groups)));
  for (int i = 0; i < PerOutput::kCount; ++i) {
    // Once the tolerance is out of reach, it is enough to add little to the error.
    const double spent = earlier.error.values[i];
    allowed.values[i] = spent < allowed.values[i] ? allowed.values[i] - spent : spent / 8;
  }
  return allowed;
}

void GroupSearch::keep(const Attempt& attempt, int besselOrder, const PerOutput& error, const Evidence& evidence) {
  group_.attempt = attempt;
  group_.besselOrder = besselOrder;
  group_.sections = examiner_.sections();
  group_.error = error;
  if (settings_.wholeMatrix) examiner_.copyMatrices(evidence, group_.t, group_.shadow);
}

// The stable integrands lose digits in proportion to the size. So if a particle three times smaller keeps none in
// one double, this one will keep none in three; and finding that out takes a thousandth of the time.
bool GroupSearch::hopeless(const Optics& optics, const RunControl& run) {
  if (settings_.integrands != Integrands::Stable || settings_.order != kAutomatic) return false;
  const Optics smaller{optics.size / 3.2, optics.index};
  const FirstGuess guess(shape_, smaller, settings_);
  const Attempt attempt = guess.attempt(false);
  examiner_.solve(smaller, guess, attempt, run);
  scratch_.assign(examiner_.sections().count(), 0);
  addLanes(examiner_.sections(), 0, kLanes, scratch_);
  return examiner_.noise(smaller, guess, attempt, run).relativeTo(sizesOf(scratch_, settings_.wholeMatrix)) > 0.3;
}

// Returns whether any order could be raised, with hope of meeting the allowance.
bool GroupSearch::raiseOrders(const FirstGuess& guess, const Diagnosis& found, Attempt& attempt) const {
  int outputOrder = attempt.outputOrder, order = attempt.order;
  if (found.rows > kLarge) outputOrder += guess.outputOrderIncrease(outputOrder, found.rows / kLarge);
  if (found.truncation > kLarge) {
    const int step = guess.step(order), most = std::max(order / 4, step) + 2;
    const double steps = std::log(found.truncation / kLarge) / -std::log(found.rate);
    order += found.rate > 0 && found.rate < 0.5 ? static_cast<int>(std::clamp(std::ceil(steps * step), 2.0, 1.0 * most))
                                                : most;
    // At an edge the error falls only as a power of N, and not as fast as the third.
    const double needed = attempt.order * std::cbrt(std::min(found.truncation, 1e-2 / settings_.target()));
    if (shape_.type() == Shape::Type::Cylinder && needed > guess.highestOrder()) return false;
  }
  order = settings_.order == kAutomatic ? std::min(guess.highestOrder(), std::max(order, outputOrder)) : attempt.order;
  if (order == attempt.order && std::min(outputOrder, order) == attempt.outputOrder) return false;
  attempt.outputOrder = outputOrder;
  attempt = guess.withOrder(attempt, order);
  return true;
}

Group& GroupSearch::converge(const Optics& optics, const FirstGuess& guess, Attempt attempt, const Earlier& earlier,
                             const RunControl& run) {
  group_.obstacle = Obstacle::None;
  if (settings_.tolerance == 0) {
    keep(attempt, examiner_.solve(optics, guess, attempt, run), {}, {});
    return group_;
  }
  const bool freeOrder = settings_.order == kAutomatic, freeNodes = settings_.nodes == kAutomatic;
  double best = kInfinity;
  Attempt sparser;          // the last round's attempt, if this one differs only by more nodes
  double sparserNoise = 0;  // and its noise
  bool retreating = false;
  Obstacle obstacle = Obstacle::Order;

  for (int round = 0; round < kMostRounds; ++round) {
    const int besselOrder = examiner_.solve(optics, guess, attempt, run);
    PerOutput sizes;
    const PerOutput allowed = allowance(earlier, sizes);
    const Evidence evidence = examiner_.evidence(optics, guess, allowed);
    Diagnosis found{evidence.truncation.relativeTo(allowed), evidence.rate, evidence.outerRows.relativeTo(allowed),
                    evidence.identities.relativeTo(allowed)};
    PerOutput error = evidence.truncation + evidence.outerRows + evidence.identities;

    // A first guess that is plainly converging, and plainly short, needs no second solve to say so.
    const bool plainlyShort = round == 0 && shape_.type() == Shape::Type::Spheroid && freeOrder && found.rate < 0.3 &&
                              found.truncation + found.rows > std::max(1.0, 10 * found.identities) &&
                              error.relativeTo(sizes) < 1e-2 && attempt.order < guess.highestOrder();
    if (!plainlyShort) {
      PerOutput noise = examiner_.noise(optics, guess, attempt, run);
      if (earlier.groups == 0) noise += sizes * usualRounding(optics, attempt.parts);
      found.noise = noise.relativeTo(allowed);
      found.garbage = noise.relativeTo(sizes) > 1;
      error += noise;
      const double relative = error.relativeTo(sizes);
      const bool met = error.relativeTo(allowed) <= 1;
      if (met || relative < best || best == kInfinity) {
        best = relative;
        keep(attempt, besselOrder, error, evidence);
      } else if (retreating) {
        break;
      }
      if (met) return group_;
    }

    found.truncation += found.identities;
    const bool noisy = found.noise > kLarge / 2 && found.noise >= 0.03 * std::max(found.truncation, found.rows);
    const bool morePrecision = settings_.parts == kAutomatic && attempt.parts < 3;
    // Rounding spoils the solve and its check alike, while too few nodes spoil mostly the check.
    const bool likeRounding = found.garbage || (found.noise < 10 * found.identities && found.rate > 0.3);
    const bool nodesFailed = sparserNoise > 0 && found.noise > sparserNoise / 4;
    const bool stalled = noisy && (!freeNodes || attempt.nodes == kMostNodes || found.noise == kInfinity ||
                                   nodesFailed || (morePrecision && likeRounding));
    sparserNoise = 0;
    if (stalled && morePrecision) {
      obstacle = Obstacle::Rounding;
      if (found.garbage && attempt.parts == 1 && attempt.firstM == 0 && hopeless(optics, run)) break;
      if (nodesFailed) attempt = sparser;
      ++attempt.parts;
    } else if (stalled || retreating) {
      // Rounding errors grow with N, so a lower one may yet do better.
      obstacle = freeNodes && settings_.besselOrder == kAutomatic ? Obstacle::Rounding : Obstacle::Fixed;
      const int lower = attempt.order - std::max(2, attempt.order / 16);
      if (!freeOrder || (!(best < 1) && settings_.integrands == Integrands::Stable) ||
          lower <= attempt.firstM + 2 * guess.step(lower)) {
        break;
      }
      retreating = true;
      attempt = guess.withOrder(attempt, lower);
    } else if (noisy) {
      sparser = attempt;
      sparserNoise = found.noise;
      attempt.nodes = std::min(kMostNodes, attempt.nodes + 3 + attempt.nodes / 4);
    } else if (!raiseOrders(guess, found, attempt)) {
      obstacle = freeOrder ? Obstacle::Order : Obstacle::Fixed;
      break;
    }
  }
  group_.obstacle = obstacle;
  return group_;
}

}  // namespace scatterwave
