// The method "fft": the Lippmann-Schwinger equation on a Cartesian grid, after Hyde and Bruno (2005).
#pragma once

#include "media/task.hpp"
#include "volume/potential.hpp"

namespace scatterwave::volume {

struct CartesianSettings {
  Grid grid;
  Vector half;  // of the box that holds the medium
  Smoothing smoothing;
  // Of the fields between and beyond the points, as a power of e; and whether the waves are long enough to filter.
  double digits;
  bool filters;
};

// The total fields of the first waves on another grid, to start from; and then those on this one.
struct Start {
  Grid grid;
  std::span<const Entry> fields;
  std::size_t waves;
  std::function<void(const Values&)> keep;
};

Summary solveCartesian(const Task& task, const CartesianSettings& settings, const Start& start, WaveAnswer& answer,
                       const RunControl& run);

}  // namespace scatterwave::volume
