// What the kernels for waves of one frequency share: their request, their answer, and tabulated surfaces.
#pragma once

#include <string>

#include "addon/records.hpp"
#include "geometry/surface.hpp"
#include "waves/request.hpp"

namespace scatterwave {

WaveRequest waveRequestOf(const Inputs& in);
Outputs outputsOf(const WaveRequest& request, const WaveAnswer& answer);
// From the inputs whose names end in `suffix`.
MappedSurface surfaceOf(const Inputs& in, const std::string& suffix = "");

}  // namespace scatterwave
