// The real forms ∫ a ∇v·∇u and ∫ b u v, for products at every step of a run: without a matrix, with a cell in each
// lane.
#pragma once

#include <functional>
#include <optional>

#include "core/sparse.hpp"
#include "elements/batches.hpp"
#include "elements/factors.hpp"
#include "elements/space.hpp"

namespace scatterwave::elements {

class Laplacian {
 public:
  // a and b at a point of a cell's rule.
  using Coefficients = std::function<std::array<double, 2>(int cell, int point, const Vector& position)>;

  // The rule is Lobatto's, which lumps the mass on the nodes, or else Gauss's of as many points.
  static QuadratureRule<double> ruleOf(const Space& space, bool isLumped);
  // Rounding may err by `accuracy`.
  Laplacian(const Mesh& mesh, const Space& space, bool isLumped, const Coefficients& coefficientsAt, double accuracy,
            const RunControl& run);

  // The diagonal of the mass and, roughly, of the stiffness. With Gauss's rule both are rough.
  [[nodiscard]] const Reals& mass() const { return mass_; }
  [[nodiscard]] Reals diagonal() const;

  // y += (`mass` × the mass matrix + `stiffness` × the stiffness matrix) x. Threads do not change the result.
  void addProduct(double mass, double stiffness, const double* x, double* y) const;
  // The matrix of that product, cell by cell.
  [[nodiscard]] std::vector<Sparse::Item> entries(double mass, double stiffness) const;
  // The column of a cell's own stiffness matrix for one of its nodes.
  [[nodiscard]] Reals columnOf(int cell, int node) const;

 private:
  // In place. `values` has room for three cells more.
  void applyTo(std::size_t batch, double mass, double stiffness, Pack* values) const;

  const RunControl& run_;
  int dimension_, count_, each_, terms_;
  bool isLumped_, isShort_;
  Line slopes_, slopesBack_, values_, valuesBack_;
  Batches batches_;
  Reservation room_;
  Factors factors_;
  Reals mass_;
};

}  // namespace scatterwave::elements
