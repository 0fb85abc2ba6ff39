// What drives a scalar field: incident waves, sources and initial data.
#pragma once

#include "transient/forcing.hpp"
#include "transient/interior.hpp"

namespace scatterwave::transient {

// Those of kStart only if `starts`.
std::vector<Drive> drivesOf(const Task& task, const Interior& interior, bool starts, const RunControl& run);
// Adds the initial u and ∂u/∂t.
void addInitialData(const Task& task, const Interior& interior, Reals& u, Reals& v, const RunControl& run);
// A source's part of the volume or of its wall, and the caller's values there.
Patch patchOf(const Source& source, const Interior& interior);
Reals askOver(const Patch& patch, int source, double time, std::size_t width, const RunControl& run);

}  // namespace scatterwave::transient
