// A vector field, its curl or its strain at points within the rim; and the incident field's share of every output.
#pragma once

#include "transient/model.hpp"
#include "transient/vector/interior.hpp"

namespace scatterwave::transient {

// In the plane of the mesh, if that is a meridian.
inline Vector inMesh(const Task& task, const Vector& x) {
  return task.revolves ? Vector{x.x, std::hypot(x.y, x.z), 0} : x;
}

Probe vectorProbe(const Task& task, const VectorInterior& interior, boundary::Quantity quantity,
                  std::span<const Vector> points, const RunControl& run);

// Turns a channel's list into the scattered or the total field, inside obstacles too. A curl becomes H = −curl u, and a
// strain the stress.
void completeChannel(const Task& task, const VectorInterior& interior, const Channel& channel, Reals& values,
                     const RunControl& run);

}  // namespace scatterwave::transient
