// The order in which a direct solver joins the cells of a mesh.
#pragma once

#include "core/frontal.hpp"
#include "elements/space.hpp"

namespace scatterwave::elements {

// Nested dissection (George 1973), by the planes that cut the fewest faces.
std::vector<Frontal::Join> dissect(const Mesh& mesh, const Space& space, const RunControl& run);

}  // namespace scatterwave::elements
