// The faces of vector elements on the rim, as its conditions take them.
#pragma once

#include "boundary/trace.hpp"
#include "elements/vector_space.hpp"

namespace scatterwave::transient {

// Its rule integrates harmonics up to `degree`.
boundary::RimGrid rimGridOf(const elements::VectorSpace& space, std::span<const elements::Face> faces, int degree,
                            const RunControl& run);

}  // namespace scatterwave::transient
