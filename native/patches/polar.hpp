// The singular integrals on overlapping charts (Bruno and Kunyansky 2001, §3).
//
// A kernel is a smooth part, which the trapezoid rule integrates, and a real singular one: of cos kr, or of cosh Kr.
// Within a floating window η about each target, the singular part's trapezoid sum is replaced by one in polar
// coordinates, whose radial nodes lie on the grid's lines.
#pragma once

#include "patches/atlas.hpp"

namespace scatterwave {

// What must be added to the plain sums.
Operators polarCorrections(const Atlas& atlas, const Needs& needs, double digits, const RunControl& run);

}  // namespace scatterwave
