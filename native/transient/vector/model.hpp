// Light and elastic waves, on any of their methods in space. For light the unknown u is the integral of E in time. Then
// E = ∂u/∂t and H = −curl u are both at hand, and no field without curl grows unless charges are left behind.
#pragma once

#include "transient/model.hpp"
#include "transient/vector/interior.hpp"

namespace scatterwave::transient {

std::unique_ptr<Model> vectorsOn(const Task& task, const VectorInterior& interior,
                                 std::span<const boundary::MemoryKernel> kernels, const RunControl& run);

// Whether a point source lies in a material, where its own field is not the incident one.
bool hasSourceInMaterial(const Task& task, const VectorInterior& interior);

}  // namespace scatterwave::transient
