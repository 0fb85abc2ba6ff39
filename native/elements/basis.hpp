// Lagrange's polynomials on the Gauss-Lobatto nodes of [−1, 1]ᵈ, and the tensor products that carry their values to the
// points of a quadrature rule and back. In every table the first axis runs fastest.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "special/gauss_legendre.hpp"

namespace scatterwave::elements {

// It has both ends, and on its own nodes makes the mass matrix diagonal.
QuadratureRule<double> lobattoRule(int count);

constexpr int power(int base, int dimension) { return dimension == 0 ? 1 : base * power(base, dimension - 1); }

// A linear map along one axis, by rows.
struct Line {
  int rows = 0, columns = 0;
  std::vector<double> entries;

  // From a polynomial's values at `nodes` to its values, or its slopes, at `points`.
  static Line values(const std::vector<double>& nodes, std::span<const double> points);
  static Line slopes(const std::vector<double>& nodes, std::span<const double> points);

  double operator()(int row, int column) const { return entries[row * columns + column]; }
  [[nodiscard]] Line transposed() const;
};

// First `right`, and then `left`.
Line product(const Line& left, const Line& right);

// out[o][r][i] += Σ line(r, c) in[o][c][i], for o below `outer` and i below `inner`.
void addAlong(const Line& line, std::size_t inner, std::size_t outer, const double* in, double* out);
// Adds the product of one line for each axis with a table whose items have `width` doubles.
void addTensorProduct(std::span<const Line* const> lines, std::size_t width, const double* in, double* out);

// An item is made of doubles alone: a real or complex number, or a vector. `together` of them stand at each place.
template <class Item>
void addTensorProduct(std::span<const Line* const> lines, const Item* in, Item* out, std::size_t together = 1) {
  addTensorProduct(lines, together * sizeof(Item) / sizeof(double), reinterpret_cast<const double*>(in),
                   reinterpret_cast<double*>(out));
}

// The polynomials through `nodes`, at the points of a rule.
class Basis {
 public:
  Basis(int dimension, const std::vector<double>& nodes, QuadratureRule<double> rule);

  [[nodiscard]] int dimension() const { return dimension_; }
  [[nodiscard]] int nodes() const { return power(lines_[0].columns, dimension_); }
  [[nodiscard]] int points() const { return power(lines_[0].rows, dimension_); }
  [[nodiscard]] double weight(int point) const;
  // Along one axis: the values, or the slopes.
  [[nodiscard]] const Line& line(bool isSlope) const { return lines_[isSlope ? 1 : 0]; }

  // Field 0 is the value, and field 1 + a the derivative along axis a. These add one field at every point; and for
  // every polynomial, the sum over the points of its own field times the given one.
  template <class Item>
  void addField(int field, const Item* atNodes, Item* atPoints) const {
    addTensorProduct<Item>(std::span(select(lines_, field).data(), dimension_), atNodes, atPoints);
  }
  template <class Item>
  void addMoments(int field, const Item* atPoints, Item* atNodes, std::size_t together = 1) const {
    addTensorProduct<Item>(std::span(select(transposes_, field).data(), dimension_), atPoints, atNodes, together);
  }

 private:
  using Pair = std::array<Line, 2>;
  static std::array<const Line*, 3> select(const Pair& pair, int field) {
    return {&pair[field == 1 ? 1 : 0], &pair[field == 2 ? 1 : 0], &pair[field == 3 ? 1 : 0]};
  }

  int dimension_;
  std::vector<double> weights_;
  Pair lines_, transposes_;
};

}  // namespace scatterwave::elements
