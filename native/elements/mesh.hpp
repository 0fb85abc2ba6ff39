// Curved quadrilaterals or hexahedra, each a polynomial map of [−1, 1]ᵈ that keeps its orientation.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "core/run_control.hpp"
#include "elements/basis.hpp"
#include "geometry/vector.hpp"

namespace scatterwave::elements {

// Side 2a of a cell has its coordinate a at −1, and side 2a + 1 at +1.
struct Face {
  int cell, side;
};

// What lies beyond a side, if not a wall of that number. As in src/geometry/cells/cell.ts.
enum Beyond : std::int8_t { kCell = -1, kOpen = -2, kAxis = -3 };

// The geometry at a point of a rule, in a cell or on a face.
struct Point {
  Vector position;
  std::array<Vector, 3> dual;  // the gradients of the reference coordinates; on a face, along it
  Vector normal;               // of a face, out of its cell
  double measure;              // with the rule's weight; not positive where a cell is inverted

  // From the derivatives by the reference coordinates.
  template <class Number>
  Number along(const Vector& direction, const std::array<Number, 3>& slopes) const {
    return slopes[0] * dot(dual[0], direction) + slopes[1] * dot(dual[1], direction) +
           slopes[2] * dot(dual[2], direction);
  }
};

// Where a side's items lie in a table with `count` along each axis.
std::vector<int> placesOnSide(int dimension, int count, int side);

class Mesh {
 public:
  // `lattices` has each cell's map at the `count`ᵈ extrema of Chebyshev's polynomials. In the plane z is 0.
  Mesh(int dimension, int count, std::vector<Vector> lattices);
  // With no copy: they must outlive it.
  static Mesh over(int dimension, int count, std::span<const Vector> lattices);

  [[nodiscard]] int dimension() const { return dimension_; }
  [[nodiscard]] int cells() const { return static_cast<int>(lattices_.size()) / each_; }
  [[nodiscard]] const std::vector<double>& abscissae() const { return abscissae_; }
  [[nodiscard]] std::span<const Vector> lattice(int cell) const {
    return lattices_.subspan(static_cast<std::size_t>(cell) * each_, each_);
  }
  // Bit a of `number` is set where coordinate a is +1.
  [[nodiscard]] Vector corner(int cell, int number) const;

  // Cell after cell.
  [[nodiscard]] std::vector<Point> pointsOf(const QuadratureRule<double>& rule, const RunControl& run) const;
  // Of one cell. The basis has the lattice's abscissae as its nodes.
  [[nodiscard]] std::vector<Point> pointsOf(int cell, const Basis& basis) const;
  // With the measure of a unit weight.
  [[nodiscard]] Point pointAt(int cell, const std::array<double, 3>& coordinates) const;
  // Face after face, after space is stretched along its axes by `stretch`.
  [[nodiscard]] std::vector<Point> pointsOf(std::span<const Face> faces, const QuadratureRule<double>& rule,
                                            const RunControl& run, const Vector& stretch = {1, 1, 1}) const;

 private:
  int dimension_, each_;
  std::vector<double> abscissae_;
  Line slopes_;
  std::shared_ptr<const std::vector<Vector>> owned_;
  std::span<const Vector> lattices_;
};

}  // namespace scatterwave::elements
