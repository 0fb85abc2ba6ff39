// One of six overlapping charts of a map of the sphere, with its share of the fixed partition of unity. Each is the
// azimuthal equidistant projection about an axis. Coordinates count the steps of its grid.
#pragma once

#include <optional>

#include "core/fft.hpp"
#include "core/gmres.hpp"
#include "geometry/surface.hpp"

namespace scatterwave {

struct PlacedSurface {
  MappedSurface surface;
  Vector origin;
  std::array<Vector, 3> axes;
};

class Chart {
 public:
  using Point = std::array<double, 2>;

  // `number` is from 0 to 5. The grid has about `steps` along the longest line of any of the six.
  Chart(const PlacedSurface& body, int number, int steps);

  // The grid is periodic, and has unknowns on all but its lines 0.
  [[nodiscard]] int steps(int axis) const { return steps_[axis]; }
  [[nodiscard]] bool holds(const Point& p) const {
    return p[0] > 0 && p[0] < steps_[0] && p[1] > 0 && p[1] < steps_[1];
  }
  [[nodiscard]] Vector direction(const Point& p) const { return onSphere(p).point; }
  // The inverse, which goes on beyond the grid; but not to the far side of the sphere.
  [[nodiscard]] std::optional<Point> coordinates(const Vector& direction) const;
  [[nodiscard]] PatchOf<double> at(const Point& p) const;
  // The partition of unity is this over its sum for the six.
  [[nodiscard]] double bump(const Vector& direction) const;

 private:
  [[nodiscard]] PatchOf<double> onSphere(const Point& p) const;
  [[nodiscard]] double arc(int axis) const;

  const PlacedSurface& body_;
  std::array<Vector, 3> frame_;
  std::array<int, 2> steps_{2, 2};
};

// A periodic function on a chart, between the nodes of each grid line: refined 16 times by FFT, and then cubic.
class LineTable {
 public:
  struct Stop {
    int index;
    float share;
  };

  // `grid` has the second coordinate fastest.
  LineTable(const Chart& chart, const Values& grid);

  // At `position` along `axis`, on that line of the other.
  static Stop stop(const Chart& chart, int axis, int line, double position);

  [[nodiscard]] SCATTERWAVE_INLINE Entry at(const Stop& stop) const {
    const auto& [value, slope] = knots_[stop.index];
    const auto& [next, nextSlope] = knots_[stop.index + 1];
    const double t = stop.share, s = 1 - t;
    return (value * (1 + 2 * t) + slope * t) * (s * s) + (next * (1 + 2 * s) - nextSlope * s) * (t * t);
  }
  // Anywhere on the chart, by trigonometric interpolation across the lines.
  [[nodiscard]] Entry at(const Chart::Point& p) const;
  // On the grid.
  [[nodiscard]] Values derivative(int axis) const;

 private:
  static constexpr int kRefinement = 16;

  const Chart& chart_;
  // Values and slopes: of the lines along the first axis, and then of the others.
  std::vector<std::array<Entry, 2>> knots_;
};

}  // namespace scatterwave
