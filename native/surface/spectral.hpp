// The spectral Galerkin method of Ganesh and Graham (2004) and Ganesh and Hawkins (2008), at one degree.
#pragma once

#include "surface/near_field.hpp"
#include "waves/request.hpp"

namespace scatterwave {

struct SpectralReport {
  double condition = 0;  // ‖A⁻¹‖/2, for the equations that can resonate
  double assemblySeconds = 0, factorSeconds = 0;
};

// `radius` is that of a sphere about the origin that holds the body, and `feet` are those of the request's points.
SpectralReport solveSpectral(const Discretization& d, const Reach& reach, double radius, const WaveRequest& request,
                             std::span<const Foot> feet, WaveAnswer& answer, const RunControl& run);

}  // namespace scatterwave
