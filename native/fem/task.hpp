// ∇·(a∇u) + k²b u = −f between some obstacles and an artificial boundary, near which a = b = 1. A body of revolution
// about x has its mesh in the half plane y ≥ 0.
#pragma once

#include "boundary/dtn.hpp"
#include "elements/space.hpp"
#include "waves/request.hpp"

namespace scatterwave::fem {

// u = g if it is soft, and otherwise a ∂u/∂n + iμu = g, with n out of the obstacle.
struct Wall {
  bool isSoft;
  Entry impedance;
};

using enum elements::Beyond;

// One value for each piece of the mesh, or one for each of its points.
struct Samples {
  std::span<const Entry> values;
  bool isPerPiece = true;

  [[nodiscard]] Entry at(std::size_t piece, std::size_t point) const { return values[isPerPiece ? piece : point]; }
};

// What radiates in place of an incident wave. Either part may be empty.
struct Drive {
  Samples surface;          // g, at the nodes of the walls' faces
  Samples volume;           // f
  bool isDirected = false;  // g is multiplied by the normal's component along the wave's `place`
};

// How the harmonics' projections are kept: whole; or not at all, beside a full or a diagonal mass matrix.
enum class Storage : std::uint8_t { kStored, kInterpolated, kLumped };
enum class Solver : std::uint8_t { kDirect, kQmr, kQmrSsor };

struct Task {
  elements::Mesh mesh;
  std::vector<int> beyond;  // for each side of each cell
  std::vector<Wall> walls;
  Samples stiffness, mass;    // a and b
  std::vector<Drive> drives;  // for each wave
  boundary::Rim rim;
  boundary::Local local;
  int degree;
  int exactDegree;   // of the harmonics in the map; −1 leaves the local condition alone
  int outputDegree;  // of those for the outputs
  int highestOrder;  // azimuthal, of a body of revolution
  Storage storage;
  Solver solver;
  double residual, relaxation;
  int iterations;

  [[nodiscard]] bool revolves() const { return mesh.dimension() < rim.dimension; }
};

// Gauss's rule, in the cells and on the walls.
inline QuadratureRule<double> ruleFor(int degree) { return gaussLegendreOn(-1, 1, degree + 2); }

// Those for which `holds` is true of what lies beyond.
template <class Test>
std::vector<elements::Face> facesWhere(const std::vector<int>& beyond, int dimension, Test holds) {
  std::vector<elements::Face> faces;
  for (int i = 0; i < std::ssize(beyond); ++i) {
    if (holds(beyond[i])) faces.push_back({i / (2 * dimension), i % (2 * dimension)});
  }
  return faces;
}

}  // namespace scatterwave::fem
