// Fields at points and their means over the surface, from one solution for the inside.
#pragma once

#include "tmatrix/near/illumination.hpp"

namespace scatterwave {

struct FieldOutputs {
  const Shape& shape;
  const Meridian& meridian;
  const Illumination& illumination;
  const InsideField& inside;
  int basePanels;  // of the meridian, a multiple of 4
  double demand;   // errors of quadrature are about exp(−demand)

  // The total field: six numbers for each wave and point.
  std::vector<double> atPoints(std::span<const Vector> points, const Vector& axis, const RunControl& run) const;
  // Of |E|² and |E|⁴ just outside.
  void surfaceMeans(Answer& answer, const RunControl& run) const;
};

}  // namespace scatterwave
