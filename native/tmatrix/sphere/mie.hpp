// Mie's series to a tolerance.
#pragma once

#include "tmatrix/request.hpp"
#include "tmatrix/sphere/coefficients.hpp"

namespace scatterwave {

// The degree past which even a resonance is narrower than the spacing of doubles.
int completeOrder(double size);

Report solveSphere(std::span<const Optics> layers, double wavenumber, const Request& request, const Settings& settings,
                   Answer& answer, const RunControl& run);

}  // namespace scatterwave
