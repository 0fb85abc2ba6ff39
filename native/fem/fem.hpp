// Sound of one frequency by finite elements, inside an exact or a local radiation condition.
#pragma once

#include "fem/inverse.hpp"

namespace scatterwave::fem {

struct Report {
  int unknowns;  // of one azimuthal order
  int outputDegree;
  Effort effort;
};

Report solve(const Task& task, const WaveRequest& request, WaveAnswer& answer, const RunControl& run);

}  // namespace scatterwave::fem
