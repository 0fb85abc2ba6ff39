// k² m on a grid, with the Fourier smoothing of Hyde and Bruno (2005).
#pragma once

#include "media/task.hpp"
#include "volume/grid.hpp"

namespace scatterwave::volume {

// None, or the taper that ends the Fourier series in the margin. The bump is the paper's.
enum class Smoothing : std::uint8_t { kNone, kKaiser, kBump };

struct Potential {
  Values values;
  double unseen = 0;  // as in Summary

  // The medium lies within `half` of the origin along each axis. Without smoothing, m is only sampled.
  Potential(const Task& task, const Grid& grid, const Vector& half, Smoothing smoothing, const RunControl& run);
};

}  // namespace scatterwave::volume
