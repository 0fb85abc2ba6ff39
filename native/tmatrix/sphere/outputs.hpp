// What follows from a sphere's coefficients. Each function gives `answer` the requested outputs of its sort.
#pragma once

#include "tmatrix/request.hpp"
#include "tmatrix/sphere/coefficients.hpp"

namespace scatterwave {

// Cross sections, amplitudes and the scattering matrix. Their errors are set to what summing them rounds away.
void sphereFarField(const SphereSolution& sphere, const Request& request, Answer& answer, const RunControl& run);

// The expansion of the scattering matrix, which costs the square of the order.
void sphereExpansion(const SphereSolution& sphere, Answer& answer, const RunControl& run);

// Surface means, and fields at points that are `wavenumber` times those of the request.
void sphereNearField(const SphereSolution& sphere, const Request& request, double wavenumber, Answer& answer,
                     const RunControl& run);

}  // namespace scatterwave
