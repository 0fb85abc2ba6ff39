#include "tmatrix/ebcm/ladder.hpp"

namespace scatterwave {

Ladder::Ladder(const Shape& shape, const Optics& optics, const Settings& settings, int order, int parts)
    : settings_(settings),
      spheroid_(shape.type() == Shape::Type::Spheroid),
      edges_(shape.type() == Shape::Type::Cylinder),
      guess_(shape, optics, settings),
      attempt_(guess_.attempt(false)) {
  if (settings.parts == kAutomatic) attempt_.parts = parts;
  if (settings.order == kAutomatic) {
    attempt_ = guess_.withOrder(attempt_, std::max(order, attempt_.order));
  } else if (settings.tolerance > 0) {
    attempt_.order = std::max(1, settings.order - step());
  }
}

int Ladder::step() const { return std::max(guess_.step(attempt_.order), 2 * (attempt_.order / 12) + 2); }

Resolution Ladder::resolution(int firstM) const {
  Resolution resolution{attempt_, guess_.besselOrder(attempt_.order, attempt_.parts)};
  resolution.firstM = firstM;
  resolution.outputOrder = attempt_.order;
  // Parameters that the user fixed would hide their errors if every rung shared them.
  if (settings_.tolerance > 0 && rung_ % 2 == 0) {
    if (settings_.nodes != kAutomatic) resolution.nodes += resolution.nodes / 2;
  } else if (settings_.besselOrder != kAutomatic) {
    resolution.besselOrder = std::max(settings_.besselOrder, attempt_.order + 1);
  }
  return resolution;
}

// What remains of a geometric series is its last term times rate/(1 − rate). Next to an edge that rate is close to 1.
double Ladder::weight(double difference) const {
  const double least = spheroid_ ? 1 : edges_ ? 10 : 3, most = spheroid_ ? 10 : 30;
  if (!rateKnown()) return spheroid_ ? least : most;
  const double rate = difference / lastDifference_;
  return rate < 1 ? std::clamp(3 * rate / (1 - rate), least, most) : most;
}

bool Ladder::climb(double difference, double error) {
  if (settings_.tolerance == 0 || error <= settings_.tolerance) return false;
  const double rate = rateKnown() ? difference / lastDifference_ : 0;
  lastDifference_ = difference;
  const bool stalled =
      !(rate < 1) || (rate > 0.5 && spheroid_ && difference < 1e-2) || (sincePrecision_ > 0 && std::isinf(error));
  int order = attempt_.order + step();
  if (settings_.order != kAutomatic) {
    if (rung_ > 0) obstacle_ = Obstacle::Fixed;
    order = settings_.order;
  } else if (order > guess_.highestOrder()) {
    obstacle_ = spheroid_ ? Obstacle::Order : Obstacle::Series;
  } else if (stalled && settings_.parts == kAutomatic && attempt_.parts < (spheroid_ ? 3 : 2)) {
    ++attempt_.parts;
    sincePrecision_ = -1;
  } else if (stalled) {
    obstacle_ = spheroid_ ? Obstacle::Rounding : Obstacle::Series;
  } else if (!spheroid_ && error * std::pow(rate, 12) > settings_.tolerance) {
    obstacle_ = Obstacle::Series;
  }
  if (obstacle_ != Obstacle::None) return false;
  attempt_ = guess_.withOrder(attempt_, order);
  if (settings_.nodes == kAutomatic) attempt_.nodes = std::min(kMostNodes, attempt_.nodes + 2 + attempt_.nodes / 10);
  ++rung_;
  ++sincePrecision_;
  return true;
}

void Ladder::record(Report& report) const {
  const Resolution last = resolution(0);
  report.order = std::max(report.order, last.order);
  report.besselOrder = std::max(report.besselOrder, last.besselOrder);
  report.nodes = std::max(report.nodes, attempt_.nodes);
  report.parts = std::max(report.parts, last.parts);
  if (last.parts > 1) report.extendedOrders = report.azimuthalOrder + 1;
  if (obstacle_ != Obstacle::None) report.obstacle = obstacle_;
}

}  // namespace scatterwave
