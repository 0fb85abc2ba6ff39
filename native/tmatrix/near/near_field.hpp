// The fields of a body of revolution, to a tolerance.
#pragma once

#include "core/run_control.hpp"
#include "geometry/shape.hpp"
#include "tmatrix/request.hpp"
#include "tmatrix/settings.hpp"

namespace scatterwave {

// Starts from the far field's resolution in `report`, and updates it. Points are `wavenumber` times the request's.
Answer solveNearField(const Shape& shape, const Optics& optics, double wavenumber, const Request& request,
                      const Settings& settings, Report& report, const RunControl& run);

}  // namespace scatterwave
