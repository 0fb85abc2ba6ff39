// Right-hand sides, from incident waves.
#pragma once

#include "surface/grid.hpp"
#include "surface/latitude.hpp"
#include "waves/incident.hpp"

namespace scatterwave {

// Adds those of the equation itself. `grid` is the outer rule. The direct impedance equation has −Sg instead for a
// source inside, which is left to the caller.
void addBoundaryData(const Discretization& d, const Grid& grid, std::span<const Incident> waves,
                     std::span<Entry> columns, const RunControl& run);

// Adds those of its adjoint. By reciprocity that is the direct equation for the physical density: the total field on
// a hard or impedance surface, its normal derivative on a soft one, and n × H on a conductor.
void addReactions(const Discretization& d, const Grid& grid, std::span<const Incident> waves, std::span<Entry> columns,
                  const RunControl& run);

// Adds the projection of g = ∂u/∂n + iμu, the data of each source inside the body (Ganesh and Graham 2004, eq. 3.37).
void addInsideData(const Equation& equation, const Grid& grid, std::span<const Incident> waves,
                   std::span<Entry> columns, const RunControl& run);

}  // namespace scatterwave
