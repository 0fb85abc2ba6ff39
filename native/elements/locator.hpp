// Finds points in a mesh, and evaluates fields there.
#pragma once

#include <optional>

#include "elements/space.hpp"
#include "geometry/box_tree.hpp"
#include "special/lagrange.hpp"

namespace scatterwave::elements {

struct Place {
  int cell;
  std::array<double, 3> coordinates;
};

class Locator {
 public:
  explicit Locator(const Mesh& mesh);

  // A point that lies outside by less than `slack`, and than the lattices miss their surfaces, counts as inside.
  [[nodiscard]] std::optional<Place> find(const Vector& x, double slack) const;

 private:
  // The nearest place in the cell, and its distance.
  [[nodiscard]] std::pair<Place, double> nearest(int cell, const Vector& x) const;

  const Mesh& mesh_;
  BoxTree tree_;
  double misfit_;
};

// The value of each of a cell's polynomials at a place.
std::vector<double> weightsAt(const Lagrange& lagrange, int dimension, const Place& place);

}  // namespace scatterwave::elements
