// What drives a vector field: the incident rays at walls and in materials, and sources.
#pragma once

#include "transient/forcing.hpp"
#include "transient/vector/interior.hpp"

namespace scatterwave::transient {

std::vector<Drive> drivesOf(const Task& task, const VectorInterior& interior, const RunControl& run);

}  // namespace scatterwave::transient
