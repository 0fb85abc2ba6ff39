// Fourier series over a grid's cell, ended at its highest wavenumber and summed at its points. The two highest modes
// along an axis have half weight each. No coefficient comes from point samples of a jump, which would be first order.
#pragma once

#include "media/interfaces.hpp"
#include "volume/grid.hpp"

namespace scatterwave::volume {

using NodeValue = std::function<Entry(const InterfaceNode&)>;

// Of the function that is 0 far away, and steps up by `jump` against each node's normal.
Block seriesOfSteps(const Grid& grid, std::span<const InterfaceNode> nodes, const NodeValue& jump,
                    const RunControl& run);
// Of a layer on the interfaces.
Block seriesOfLayer(const Grid& grid, std::span<const InterfaceNode> nodes, const NodeValue& density,
                    const RunControl& run);
// Of a function that is constant in each voxel.
Block seriesOfVoxels(const Grid& grid, const Samples& voxels, const RunControl& run);

}  // namespace scatterwave::volume
