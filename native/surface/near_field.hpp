// The scattered field at any point, however near the surface.
#pragma once

#include "surface/latitude.hpp"
#include "waves/incident.hpp"

namespace scatterwave {

struct Probe {
  Vector point;
  Foot foot;
};

struct Reach {
  double stretch;  // the most that the map lengthens an arc of the sphere
  double digits;   // wanted of the quadrature, as a natural logarithm
};

// By wave, then by probe. Inside the body it is minus the incident field.
std::vector<Field> nearFields(const Discretization& d, const Reach& reach, std::span<const Incident> waves,
                              std::span<const Entry> coefficients, std::span<const Probe> probes,
                              const RunControl& run);

}  // namespace scatterwave
