// Mie's series for a sphere.
#pragma once

#include "core/run_control.hpp"
#include "tmatrix/cross_sections.hpp"
#include "tmatrix/settings.hpp"

namespace scatterwave {

// Fills every entry of `total`, whose length is kept: a sphere looks the same to all waves.
Report solveSphere(const Optics& optics, const Settings& settings, CrossSections<double>& total, const RunControl& run);

}  // namespace scatterwave
