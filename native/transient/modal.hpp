// The method "modal" of Wang, Wang and Zhao (2012): harmonics in the angles, and along the radius Galerkin's method on
// one polynomial, with its exact mass.
#pragma once

#include "transient/interior.hpp"

namespace scatterwave::transient {

// About a round obstacle of the radius `inner`; or with more than one term, about one whose radius is asked for.
std::unique_ptr<Interior> modalShell(const Task& task, double inner, int degree, int terms, const RunControl& run);

}  // namespace scatterwave::transient
