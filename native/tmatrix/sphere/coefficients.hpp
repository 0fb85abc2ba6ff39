// Mie's coefficients for a sphere with any number of coatings.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "core/run_control.hpp"
#include "tmatrix/settings.hpp"

namespace scatterwave {

// Index 0 of each pair is the magnetic multipole (b_n), and index 1 the electric one (a_n).
struct SphereMode {
  std::array<Complex<double>, 2> coefficient;
  std::array<double, 2> absorbed;  // Re a − |a|²
  // The total radial function f = ψ − aξ just outside, and its derivative.
  std::array<Complex<double>, 2> value, slope;
};

struct SphereSolution {
  std::vector<Optics> layers;     // from the inside out, each with the size of its outer face
  std::vector<SphereMode> modes;  // of degree 1, 2, ...
  // [layer][degree − 1]: f_{n+1}/f_n at the inner face of each coating. Only if the fields are wanted.
  std::vector<std::vector<std::array<Complex<double>, 2>>> innerRatios;

  [[nodiscard]] int order() const { return static_cast<int>(modes.size()); }
};

// `parts` is 1 or 2.
SphereSolution solveLayers(std::span<const Optics> layers, int order, int parts, bool forFields, const RunControl& run);

}  // namespace scatterwave
