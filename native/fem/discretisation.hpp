// What all azimuthal orders and all waves share: the nodes, and the points of each rule.
#pragma once

#include "fem/task.hpp"

namespace scatterwave::fem {

// Faces with a rule on them.
struct Surface {
  std::vector<elements::Face> faces;
  std::vector<int> nodes;
  elements::Basis basis;
  std::vector<elements::Point> points;
};

// For a body of revolution every measure holds the distance from the axis.
struct Discretisation {
  const Task& task;
  elements::Space space;
  elements::Basis basis;
  std::vector<elements::Point> points;
  Reservation room;
  // The rim's points are its directions ω.
  Surface walls, wallNodes, rim, rimNodes;
  int outputDegree;

  Discretisation(const Task& task, const RunControl& run);

  [[nodiscard]] const Wall& wallOf(std::size_t face) const {
    return task.walls[task.beyond[2 * basis.dimension() * walls.faces[face].cell + walls.faces[face].side]];
  }
  // Of the point with that number.
  [[nodiscard]] Entry stiffness(std::size_t point) const { return task.stiffness.at(point / basis.points(), point); }
  [[nodiscard]] Entry mass(std::size_t point) const { return task.mass.at(point / basis.points(), point); }
};

// m²/ρ², which the azimuthal derivatives add to ∇u·∇v.
inline double centrifugal(int order, const elements::Point& point) {
  return order == 0 ? 0 : order * order / (point.position.y * point.position.y);
}

}  // namespace scatterwave::fem
