// The method "polar": the Lippmann-Schwinger equation in angular modes, after Bruno and Hyde (2004).
#pragma once

#include "media/task.hpp"
#include "polar/rings.hpp"

namespace scatterwave::volume {

Summary solvePolar(const Task& task, RingLimits limits, WaveAnswer& answer, const RunControl& run);

}  // namespace scatterwave::volume
