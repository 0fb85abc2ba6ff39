// The scattering matrix averaged over all orientations analytically, after Mishchenko (1991).
#pragma once

#include "core/run_control.hpp"
#include "tmatrix/modes.hpp"
#include "tmatrix/request.hpp"

namespace scatterwave {

// Gives `answer` whichever of the scattering matrix, its expansion, the asymmetry and backscatter are requested.
void averageRandomly(const ShadowedMatrix& t, const Request& request, double memory, Answer& answer,
                     const RunControl& run);

}  // namespace scatterwave
