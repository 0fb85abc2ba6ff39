// Vector fields on a mesh, with three unknowns at each of a cell's Gauss-Lobatto nodes. A plane mesh is a meridian: it
// turns about the x axis, and a vector there has its amplitudes along x, away from the axis, and around it.
#pragma once

#include "elements/space.hpp"

namespace scatterwave::elements {

class VectorSpace {
 public:
  // With edges the unknowns are the field's products with the cell's tangents, and only those along a face are shared
  // across it. Otherwise they are its components; on a meridian u_x and (u_ρ ± u_φ)/√2, which behave near the axis as
  // scalars of the orders m and m ± 1.
  VectorSpace(const Mesh& mesh, int degree, bool hasEdges, const RunControl& run);

  [[nodiscard]] const Mesh& mesh() const { return mesh_; }
  [[nodiscard]] const Space& nodal() const { return nodal_; }
  [[nodiscard]] bool hasEdges() const { return hasEdges_; }
  [[nodiscard]] bool revolves() const { return mesh_.dimension() == 2; }
  [[nodiscard]] int size() const { return blocks_.back(); }
  [[nodiscard]] int nodesInCell() const { return each_; }
  // The first unknowns of the groups that the lumped mass couples, and the end of the last.
  [[nodiscard]] const std::vector<int>& blocks() const { return blocks_; }

  // `i` goes by part, and then by node. It is ~place where the cell sees the opposite sign.
  [[nodiscard]] int signedPlace(int cell, int i) const { return places_[3UL * cell * each_ + i]; }
  [[nodiscard]] int place(int cell, int i) const { return std::max(signedPlace(cell, i), ~signedPlace(cell, i)); }
  [[nodiscard]] double sign(int cell, int i) const { return signedPlace(cell, i) < 0 ? -1 : 1; }

  // On a meridian it gains ∇φ as its third dual, or φ̂ on the axis, and its circle in its measure.
  [[nodiscard]] Point inSpace(Point point) const;
  // The vectors that the three parts multiply at such a point, and those that pick the parts out of a field.
  [[nodiscard]] std::array<Vector, 3> basisAt(const Point& point) const;
  [[nodiscard]] std::array<Vector, 3> pickersAt(const Point& point) const;

  // Applied along an edge part's own axis, it drops the highest Legendre term. What is left is Nédélec's first family,
  // whose fields without curl are exactly gradients.
  [[nodiscard]] const Line& trim() const { return trim_; }

 private:
  void numberEdges(const RunControl& run);

  const Mesh& mesh_;
  bool hasEdges_;
  int each_;
  Reservation room_;
  Space nodal_;
  std::vector<int> places_, blocks_{0};
  Line trim_;
};

inline bool isOnAxis(const Vector& x) { return x.y < 1e-13; }

// The products of two duals: the directions of the parts of a curl.
inline std::array<Vector, 3> crossesOf(const std::array<Vector, 3>& d) {
  return {cross(d[1], d[2]), cross(d[2], d[0]), cross(d[0], d[1])};
}

}  // namespace scatterwave::elements
