// What elements and differences share: values at nodes in space, in the plane, or in the half plane y ≥ 0 that turns
// about the x axis. There the Fourier term m has the further stiffness m²/y², and is zero on the axis unless m = 0.
#pragma once

#include "elements/basis.hpp"
#include "elements/constraints.hpp"
#include "transient/interior.hpp"

namespace scatterwave::transient {

// A rule on the rim, face by face. `nodes` goes by node of a face and then by face, and the other lists likewise by
// point.
struct RimRule {
  int dimension;  // of a face
  elements::Line values;
  std::vector<int> nodes;
  std::vector<Vector> points;
  Reals weights;
};

class Nodal : public Interior {
 public:
  void addProduct(double mass, double stiffness, const double* x, double* y) const override;
  [[nodiscard]] Reals diagonal(double mass, double stiffness) const override;
  [[nodiscard]] std::vector<Sparse::Item> entries(double mass, double stiffness) const override;
  void distribute(double* u) const override;
  void condense(double* load) const override;
  [[nodiscard]] std::vector<int> zeros() const override;
  [[nodiscard]] Patch rim() const override { return turned(rim_); }
  [[nodiscard]] Stencils stencilsAt(std::span<const Vector> points) const override;
  [[nodiscard]] std::unique_ptr<boundary::Projection> projection() const override;
  [[nodiscard]] std::function<void(const double*, double*)> rimLaplacian() const override;

 protected:
  Nodal(const Task& task, const RunControl& run);

  // The length of the circle through a point about the axis, or else 1.
  [[nodiscard]] double girthAt(const Vector& x) const { return !task_.revolves ? 1 : isOnAxis(x) ? 0 : 2 * kPi * x.y; }
  [[nodiscard]] bool isOnAxis(const Vector& x) const { return task_.revolves && x.y < 1e-13; }
  // From one sample in the mesh's own space to all.
  [[nodiscard]] Patch turned(const Patch& patch) const;
  // Once the stiffness and `potential_` are there.
  void finish();

  virtual void addFieldProduct(double mass, double stiffness, const double* x, double* y) const = 0;
  [[nodiscard]] virtual std::vector<Sparse::Item> fieldEntries(double mass, double stiffness) const = 0;
  [[nodiscard]] virtual Reals fieldDiagonal(double mass, double stiffness) const = 0;
  // Appends the weights of the nodes at a point of the mesh's own space, if it is there.
  virtual bool appendStencil(const Vector& point, Sparse& rows) const = 0;
  [[nodiscard]] virtual RimRule rimRule() const = 0;
  // The rim's stiffness matrix, by the numbers of the nodes.
  [[nodiscard]] virtual std::vector<Sparse::Item> rimStiffness() const = 0;

  const Task& task_;
  const RunControl& run_;
  Patch rim_;
  // About an axis: the lumped ∫ 1/ρy², and the nodes on the axis.
  Reals potential_;
  std::vector<int> axis_;
  elements::Constraints hanging_, massless_;

 private:
  [[nodiscard]] std::vector<int> numbersOnRim() const;

  // For each order, masses that are added to some nodes.
  std::vector<std::vector<std::pair<int, double>>> ballast_;
};

}  // namespace scatterwave::transient
