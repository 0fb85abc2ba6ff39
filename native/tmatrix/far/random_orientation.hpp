// The scattering matrix averaged over all orientations analytically, after Mishchenko (1991).
#pragma once

#include "core/run_control.hpp"
#include "tmatrix/modes.hpp"
#include "tmatrix/request.hpp"

namespace scatterwave {

// Gives `answer` whichever of the scattering matrix, its expansion, the asymmetry and backscatter are requested.
void averageRandomly(const ShadowedMatrix& t, const Request& request, Answer& answer, const RunControl& run);

// The bytes that its coupled coefficients take, for a T-matrix of this order.
double couplingBytes(int order);

}  // namespace scatterwave
