#pragma once

#include <optional>
#include <span>

#include "core/run_control.hpp"
#include "geometry/vector.hpp"

namespace scatterwave {

// A point at which an edge of one triangle meets another with which it shares no vertex.
std::optional<Vector> findCrossing(std::span<const Vector> vertices, std::span<const std::array<int, 3>> triangles,
                                   const RunControl& run);

}  // namespace scatterwave
