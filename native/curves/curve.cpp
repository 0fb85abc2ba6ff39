#include "curves/curve.hpp"

#include <algorithm>

#include "core/extended.hpp"

namespace scatterwave {
namespace {

// A higher power would put the first nodes within a few roundings of their corner.
constexpr double kGrading = 4;

// Kress's (1990) map of [0, 1], which is flat at the ends and has slope 2 in the middle; and its slope.
std::array<double, 2> graded(double s) {
  const double x = 2 * s - 1, cubic = 0.5 - 1 / kGrading, v = (cubic * x * x + 1 / kGrading) * x + 0.5;
  const double rising = std::pow(v, kGrading), falling = std::pow(1 - v, kGrading), total = rising + falling;
  return {rising / total,
          kGrading * std::pow(v * (1 - v), kGrading - 1) / (total * total) * (6 * cubic * x * x + 2 / kGrading)};
}

}  // namespace

Curve::Curve(std::vector<Side> sides) : sides_(std::move(sides)) {
  for (const Side& side : sides_) starts_.push_back(std::exchange(nodes_, nodes_ + side.nodes));
}

Curve::Point Curve::at(double position) const {
  Point point;
  if (sides_.empty()) {
    const int highest = static_cast<int>(harmonics_.size()) / 2;
    for (int m = -highest; m <= highest; ++m) {
      if (harmonics_[m + highest] == 0.0) continue;
      const Entry term = harmonics_[m + highest] * std::polar(1.0, 2 * kPi * m * position / nodes_);
      point = {point.place + term, point.velocity + term * Entry(0, 2 * kPi * m / nodes_)};
    }
    return point;
  }
  const std::size_t which = std::upper_bound(starts_.begin() + 1, starts_.end(), position) - starts_.begin() - 1;
  const Side& side = sides_[which];
  const auto [t, rate] = graded((position - starts_[which]) / side.nodes);
  // Newton's forward differences.
  std::vector<Entry> differences = side.points;
  const int degree = static_cast<int>(differences.size()) - 1;
  for (int level = 1; level <= degree; ++level) {
    for (int j = degree; j >= level; --j) differences[j] = (differences[j] - differences[j - 1]) / (1.0 * level);
  }
  for (int j = degree; j >= 0; --j)
    point = {point.place * (degree * t - j) + differences[j], point.velocity * (degree * t - j) + point.place};
  return {point.place, point.velocity * (degree * rate / side.nodes)};
}

}  // namespace scatterwave
