// Cuts a surface's faces into panels on which polynomials of one order resolve the density.
#pragma once

#include "patches/panel.hpp"

namespace scatterwave {

struct Layout {
  double largest = HUGE_VAL;  // side
  // Panels are halved until their normals have no term of this degree above `bend`.
  int bendDegree = 0;
  double bend = HUGE_VAL;
  // The share of its panel that the innermost strip along an edge has. At 1 there are no strips.
  double innermost = 1;
  std::vector<Vector> sources;
};

// Thrown where two bodies touch or cross.
struct Contact : std::exception {
  Contact(int first, int second, const Vector& point) : first(first), second(second), point(point) {}

  int first, second;
  Vector point;
};

// Panels also shrink near a source, and where another body is close.
std::vector<Panel> layOut(const std::vector<Panel>& faces, const Layout& layout, const RunControl& run);

}  // namespace scatterwave
