// The method "elements" for vectors: edge elements for light, and nodal ones for a solid.
#pragma once

#include "transient/meshed.hpp"
#include "transient/vector/interior.hpp"

namespace scatterwave::transient {

std::unique_ptr<VectorInterior> vectorElements(const Task& task, const Meshed& given, const RunControl& run);

}  // namespace scatterwave::transient
