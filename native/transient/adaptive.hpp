// Meshes and steps that follow the pulse, after Bangerth, Grote and Hohenegger (2004).
#pragma once

#include "transient/run.hpp"
#include "transient/spectral_elements.hpp"

namespace scatterwave::transient {

struct Adaptivity {
  int levels;      // the most halvings of a cell
  int rimLevels;   // the least on the rim, which must resolve every mode
  double courant;  // the step over the least distance of nodes
  // The indicator that the finest level would leave when the pulse is strongest, as an earlier sweep has it; or 0.
  double indicator;
};

Outcome runAdaptively(const Task& task, const Meshed& roots, const Adaptivity& adaptivity, const RunControl& run);

}  // namespace scatterwave::transient
