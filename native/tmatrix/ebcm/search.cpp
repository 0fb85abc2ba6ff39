#include "tmatrix/ebcm/search.hpp"

#include <limits>
#include <utility>

namespace scatterwave {
namespace {

void record(const Group& group, int lanesUsed, Report& report) {
  const Attempt& attempt = group.attempt;
  if (report.obstacle == Obstacle::None) report.obstacle = group.obstacle;
  report.order = std::max(report.order, attempt.order);
  report.outputOrder = std::max(report.outputOrder, attempt.outputOrder);
  report.besselOrder = std::max(report.besselOrder, group.besselOrder);
  report.nodes = std::max(report.nodes, attempt.nodes);
  report.parts = std::max(report.parts, attempt.parts);
  if (lanesUsed > 0) report.azimuthalOrder = attempt.firstM + lanesUsed - 1;
  if (attempt.parts > 1) report.extendedOrders += lanesUsed;
}

void clearLanesFrom(int first, GroupMatrix& t) {
  const Mask kept = countingFrom(0) < first;
  transform(t, t, [&](int system, int i, int j) { return select(kept, t.systems[system][i][j], Complex<Pack>{}); });
}

}  // namespace

Search::Search(const Shape& shape, const Incidence& incidence, const Settings& settings)
    : shape_(shape), incidence_(incidence), settings_(settings), groups_(shape, incidence, settings) {}

PerOutput Search::sizesOfLanes(const Group& group, int first, int end) {
  scratch_.assign(group.sections.count(), 0);
  addLanes(group.sections, first, end, scratch_);
  return sizesOf(scratch_, settings_.wholeMatrix);
}

Report Search::solve(const Optics& optics, CrossSections<double>& total, ShadowedMatrix& matrix,
                     const RunControl& run) {
  total.assign(1 + incidence_.count(), 0);
  matrix = {};
  Report report;
  const auto noResult = [&](Obstacle obstacle) {
    total.assign(total.count(), std::numeric_limits<double>::quiet_NaN());
    matrix = {};
    report.error = std::numeric_limits<double>::infinity();
    report.obstacle = obstacle;
    return report;
  };
  if (optics.transparent()) return report;

  const FirstGuess guess(shape_, optics, settings_);
  const bool averagesOnly = incidence_.count() == 0 && !settings_.wholeMatrix;
  Attempt guessed = guess.attempt(averagesOnly), attempt = guessed;
  if (!guess.withinReach(attempt)) return noResult(Obstacle::Order);

  Earlier earlier{total, {}};
  const bool freeM = settings_.azimuthalOrder == kAutomatic, estimating = settings_.tolerance > 0;
  for (;; ++earlier.groups) {
    Group& group = groups_.converge(optics, guess, attempt, earlier, run);
    attempt = group.attempt;
    const int next = attempt.firstM + kLanes;
    const int available = std::min(next, attempt.outputOrder + 1) - attempt.firstM;
    const int used = freeM ? available : std::clamp(settings_.azimuthalOrder + 1 - attempt.firstM, 0, available);
    addLanes(group.sections, 0, used, total);
    record(group, used, report);
    const PerOutput sizes = sizesOf(total, settings_.wholeMatrix);
    if (estimating && !(group.error.relativeTo(sizes) < 1)) return noResult(report.obstacle);
    earlier.error += group.error;
    if (used < available) earlier.error += sizesOfLanes(group, used, available);

    // Contributions die faster than geometrically beyond m = ka, so a negligible one bounds all that follow.
    const PerOutput last = sizesOfLanes(group, kLanes - 1, kLanes);
    const bool negligible =
        next > std::max(2, settings_.azimuthalOrder) && last.relativeTo(sizes) < 0.05 * settings_.target();
    if (negligible) earlier.error += last;
    const bool more =
        !negligible && next <= attempt.outputOrder && (estimating || freeM || next <= settings_.azimuthalOrder);

    if (settings_.wholeMatrix) {
      if (used < available) clearLanesFrom(used, group.t);
      if (negligible && used == available) clearLanesFrom(kLanes - 1, group.shadow);
      matrix.best.push_back(std::move(group.t));
      matrix.shadow.push_back(std::move(group.shadow));
    }
    if (!more) break;
    // The next group is smaller than this one's last order, and needs that many fewer digits.
    const Attempt loose = guess.attempt(averagesOnly, std::max(1.0, 0.003 / last.relativeTo(sizes)));
    attempt = guess.nextGroup(attempt, std::exchange(guessed, loose), loose);
  }
  report.error = earlier.error.relativeTo(sizesOf(total, settings_.wholeMatrix)) + kResultRounding;
  if (report.error <= settings_.tolerance) {
    report.obstacle = Obstacle::None;
  } else if (report.obstacle == Obstacle::None) {
    report.obstacle = freeM ? Obstacle::Rounding : Obstacle::Fixed;
  }
  return report;
}

}  // namespace scatterwave
