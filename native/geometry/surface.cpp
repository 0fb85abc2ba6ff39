#include "geometry/surface.hpp"

#include <algorithm>
#include <cstdlib>
#include <utility>

namespace scatterwave {

MappedSurface::MappedSurface(std::span<const double> breaks, int order, std::span<const double> series)
    : breaks_(breaks.begin(), breaks.end()), order_(order), series_(2 * series.size()) {
  const std::size_t count = 3UL * width();
  for (std::size_t panel = 0; panel + 1 < breaks_.size(); ++panel) {
    const double scale = 2 / (breaks_[panel + 1] - breaks_[panel]);
    for (std::size_t f = 0; f < count; ++f) {
      // c′_{k−1} = c′_{k+1} + 2k c_k, with c′_0 halved.
      double slope = 0, above = 0;
      for (int k = kTerms - 1; k >= 0; --k) {
        const std::size_t row = panel * kTerms + k;
        const double value = series[row * count + f];
        series_[2 * row * count + f] = value;
        series_[(2 * row + 1) * count + f] = slope * scale * (k == 0 ? 0.5 : 1);
        above = std::exchange(slope, above + 2 * k * value);
      }
    }
  }
}

void MappedSurface::coefficientsAt(double theta, std::span<double> values) const {
  const std::size_t panel = std::upper_bound(breaks_.begin() + 1, breaks_.end() - 1, theta) - breaks_.begin() - 1;
  const double x = (2 * theta - breaks_[panel] - breaks_[panel + 1]) / (breaks_[panel + 1] - breaks_[panel]);
  const std::size_t count = 6UL * width();
  const double* __restrict row = &series_[panel * kTerms * count];
  double* __restrict sums = values.data();
  std::copy_n(row, count, sums);
  double term = x, below = 1;
  for (int k = 1; k < kTerms; ++k) {
    row += count;
    for (std::size_t f = 0; f < count; ++f) sums[f] = mulAdd(row[f], term, sums[f]);
    below = std::exchange(term, 2 * x * term - below);
  }
}

PatchOf<double> MappedSurface::patch(double theta, double phi) const {
  std::vector<double> values(6UL * width());
  coefficientsAt(theta, values);
  return patch(values, 1 / std::sin(theta), std::cos(phi), std::sin(phi));
}

Locator::Locator(const MappedSurface& surface) : surface_(surface), rows_(std::max(48, 2 * surface.order())) {
  std::vector<double> values(6UL * surface.width());
  for (int i = 0; i < rows_; ++i) {
    surface.coefficientsAt(kPi * (i + 0.5) / rows_, values);
    for (int j = 0; j < 2 * rows_; ++j)
      samples_.push_back(surface.patch(values, 1, std::cos(kPi * j / rows_), std::sin(kPi * j / rows_)).point);
  }
}

// From the nearest sample, by Gauss-Newton steps along the sphere, halved until they help.
Foot Locator::nearest(const Vector& x) const {
  constexpr double kNearPole = 1e-7;
  const auto closer = [&x](const Vector& a, const Vector& b) { return dot(a - x, a - x) < dot(b - x, b - x); };
  const auto row = std::div(static_cast<int>(std::ranges::min_element(samples_, closer) - samples_.begin()), 2 * rows_);
  double theta = kPi * (row.quot + 0.5) / rows_, phi = kPi * row.rem / rows_;
  PatchOf<double> p = surface_.patch(theta, phi);
  for (int step = 0; step < 60; ++step) {
    const Vector gap = x - p.point, normal = cross(p.u, p.v);
    const double area = dot(normal, normal);
    double along = dot(cross(gap, p.v), normal) / area, around = dot(cross(p.u, gap), normal) / area;
    const Direction here = directionAt(theta, phi);
    bool improved = false;
    for (int halving = 0; halving < 30 && !improved && std::hypot(along, around) > 1e-12;
         ++halving, along /= 2, around /= 2) {
      const Vector s = here.radial + here.theta * along + here.phi * around;
      const double newTheta = std::clamp(std::atan2(std::hypot(s.x, s.y), s.z), kNearPole, kPi - kNearPole);
      const double newPhi = std::atan2(s.y, s.x);
      const PatchOf<double> moved = surface_.patch(newTheta, newPhi);
      improved = length(moved.point - x) < length(gap) * (1 - 1e-10);
      if (!improved) continue;
      theta = newTheta;
      phi = newPhi;
      p = moved;
    }
    if (!improved) break;
  }
  const Vector gap = x - p.point, normal = cross(p.u, p.v);
  // The search stops just short of a pole, and what it leaves of the gap there is along the surface.
  if (length(gap) < 10 * kNearPole * length(p.u)) return {theta, phi, dot(gap, normal) / length(normal)};
  // A point off a tip lies along no normal. Tips are convex, so it is outside.
  const bool inside = dot(gap, normal) < -0.9 * length(gap) * length(normal);
  return {theta, phi, inside ? -length(gap) : length(gap)};
}

}  // namespace scatterwave
