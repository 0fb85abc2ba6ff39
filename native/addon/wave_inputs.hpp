// What the kernels for waves of one frequency share: their request, their answer, and tabulated surfaces.
#pragma once

#include <string>

#include "addon/records.hpp"
#include "patches/panel.hpp"
#include "waves/request.hpp"

namespace scatterwave {

WaveRequest waveRequestOf(const Inputs& in);
Outputs outputsOf(const WaveRequest& request, const WaveAnswer& answer);
// From the inputs whose names end in `suffix`.
MappedSurface surfaceOf(const Inputs& in, const std::string& suffix = "");
// Each has its body, its sharp sides, the number of samples along a side, and those. Bodies come in order.
std::vector<Panel> facesOf(const Inputs& in, const RunControl& run);

}  // namespace scatterwave
