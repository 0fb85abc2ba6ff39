// A closed shape in its own frame. One in the plane is a prism's wall about z = 0, with u along its curve.
#pragma once

#include <cstdint>

#include "patches/panel.hpp"

namespace scatterwave::volume {

class Solid {
 public:
  enum Form : std::uint8_t { kAny, kEllipsoid, kBox, kCylinder };

  // A known form has the half-lengths `half`, of which z is infinite in the plane.
  Solid(std::vector<Panel> faces, Form form, const Vector& half);

  [[nodiscard]] const std::vector<Panel>& faces() const { return faces_; }
  // From the surface, and negative inside. It may be too small in size.
  [[nodiscard]] double distance(const Vector& x) const;

 private:
  [[nodiscard]] double distanceFromParts(const Vector& x) const;

  std::vector<Panel> faces_;
  Form form_;
  Vector half_;
  std::vector<Panel> parts_;  // so flat that each has one nearest point
  std::vector<Box> boxes_;
  BoxTree tree_{{}};
  Box box_;
};

// Of unit length. It is taken just off the rim, which may have shrunk to a tip.
Vector normalOf(const Panel& panel, const Parameters& at);

}  // namespace scatterwave::volume
