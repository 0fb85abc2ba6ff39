// The method "differences": the centred stencil of Grote and Keller (1996) on a polar grid about a round obstacle.
#pragma once

#include "transient/nodal.hpp"

namespace scatterwave::transient {

// `around` steps span the circle, or about an axis the meridian.
std::unique_ptr<Interior> polarGrid(const Task& task, double inner, int across, int around, bool hasMedia,
                                    const RunControl& run);

}  // namespace scatterwave::transient
