// A meridian of a body of revolution, from the north pole at t = 0 to the south pole at t = 1.
#pragma once

#include "geometry/shape.hpp"

namespace scatterwave {

struct MeridianPoint {
  double rho = 0, z = 0;
  // The outward normal times the speed |d(ρ, z)/dt|.
  double normalRho = 0, normalZ = 0;
};

// Smooth on each quarter of the interval. On a spheroid t goes with the eccentric angle, which resolves its tips.
class Meridian {
 public:
  Meridian(const Shape& shape, double size) : shape_(shape), size_(size) {}

  [[nodiscard]] double size() const { return size_; }
  [[nodiscard]] bool mirror() const { return shape_.mirror(); }
  [[nodiscard]] MeridianPoint at(double t) const;
  // The point of the surface in the direction of (ρ, z), with a unit normal.
  [[nodiscard]] MeridianPoint towards(double rho, double z) const;

 private:
  const Shape& shape_;
  double size_;  // of the outer radius
};

}  // namespace scatterwave
