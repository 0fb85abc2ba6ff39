// A method in space, as a step sees it: the M and K of M ü + C u̇ + K u = f.
#pragma once

#include "core/reals.hpp"
#include "core/sparse.hpp"

namespace scatterwave::transient {

class Matrices {
 public:
  Matrices() = default;
  Matrices(const Matrices&) = delete;
  Matrices& operator=(const Matrices&) = delete;
  virtual ~Matrices() = default;

  [[nodiscard]] virtual std::size_t size() const = 0;
  // Of a series. Only the first term has data, and the field is the terms' Padé sum.
  [[nodiscard]] virtual int terms() const { return 1; }

  // y += (mass M + stiffness K) x
  virtual void addProduct(double mass, double stiffness, const double* x, double* y) const = 0;
  // Their diagonals; exact only for a lumped mass.
  [[nodiscard]] virtual Reals diagonal(double mass, double stiffness) const = 0;
  [[nodiscard]] virtual bool isLumped() const = 0;
  // If it can: solves M a = f for the unknowns that are not fixed, given the others. It may change f.
  [[nodiscard]] virtual bool invertsMass() const { return false; }
  virtual void invertMass(double* /*f*/, double* /*a*/) const {}
  // For an implicit step a method has one of these: the matrix of a product; or a function that replaces a load on the
  // free unknowns by the solution of (M + stiffness K + D) a = load, for a diagonal D on the wall and the rim.
  [[nodiscard]] virtual std::vector<Sparse::Item> entries(double /*mass*/, double /*stiffness*/) const { return {}; }
  [[nodiscard]] virtual bool factorises() const { return false; }
  [[nodiscard]] virtual std::function<void(double*)> inverseOf(double /*stiffness*/, const Reals& /*diagonal*/) const {
    return {};
  }
  // A perturbed problem is stiffer than its first term by about this factor.
  [[nodiscard]] virtual double stretching() const { return 1; }

  // Before the first step. Until then the matrices are symmetric.
  virtual void prepareFor(double /*step*/) const {}

  // Some unknowns follow from others, as in elements::Constraints.
  virtual void distribute(double* /*u*/) const {}
  virtual void condense(double* /*load*/) const {}
};

}  // namespace scatterwave::transient
