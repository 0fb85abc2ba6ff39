// The cross sections of one particle at many wavelengths.
#pragma once

#include <span>
#include <vector>

#include "core/run_control.hpp"
#include "geometry/shape.hpp"
#include "tmatrix/cross_sections.hpp"
#include "tmatrix/settings.hpp"

namespace scatterwave {

struct SpectrumProblem {
  Shape shape;
  bool mie = false;
  std::span<const double> wavelengths;  // in vacuum, in the unit of the shape
  std::span<const double> indices;      // of the particle: Re and Im at each wavelength
  std::span<const double> medium;       // a real index at each wavelength
  Incidence incidence;
  Settings settings;
};

struct Spectrum {
  // For each wavelength: the orientation average, then each incident wave. In the square of the shape's unit.
  std::vector<double> extinction, scattering;
  std::vector<Report> reports;
};

Spectrum solveSpectrum(const SpectrumProblem& problem, const RunControl& run);

}  // namespace scatterwave
