// Many particles of one type of shape: a spectrum, or the members of an ensemble.
#pragma once

#include <span>

#include "geometry/shape.hpp"
#include "tmatrix/body.hpp"

namespace scatterwave {

struct Batch {
  bool spheres = false;  // solved by Mie's series; their lengths are the outer radii of their layers
  Shape::Type type = Shape::Type::Spheroid;
  int lengthsEach = 0;
  std::span<const double> lengths;  // shared, or for each particle
  // For each particle:
  std::span<const double> scales;       // of its lengths
  std::span<const double> wavelengths;  // in vacuum, in the unit of the lengths
  std::span<const double> medium;       // a real index
  std::span<const double> indices;      // Re and Im, for each layer

  [[nodiscard]] std::size_t count() const { return wavelengths.size(); }
  [[nodiscard]] int layers() const { return spheres ? lengthsEach : 1; }
  [[nodiscard]] std::span<const double> lengthsOf(std::size_t i) const;
  [[nodiscard]] Shape shapeOf(std::size_t i) const;
  [[nodiscard]] DoubleDouble wavenumber(std::size_t i) const;
  [[nodiscard]] Optics opticsOf(std::size_t i, int layer, double radius) const;
  [[nodiscard]] std::vector<Optics> layersOf(std::size_t i) const;
};

struct Solved {
  Report report;
  std::array<int, kOutputCount> lengths{};
  std::vector<double> values;  // of each output in turn, in the unit of the lengths
  std::array<double, kOutputCount> errors{};
  double dispersion = 0;
};

void pack(const Answer& answer, double wavenumber, Solved& solved);

// It works on fewer threads if all would not fit in memory, and throws OverBudget at once if one would not.
// `kept` is empty, or has a place for each particle's T-matrix: see BodySolver::solve.
std::vector<Solved> solveBatch(const Batch& batch, Request request, const Settings& settings, std::span<Kept> kept,
                               const RunControl& run);

}  // namespace scatterwave
