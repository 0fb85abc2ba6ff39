// A method in space: the M and K of M ü + C u̇ + K u = f. Unknowns go by term of a series, by field, and then by node.
#pragma once

#include "boundary/radiation.hpp"
#include "core/sparse.hpp"
#include "transient/angles.hpp"
#include "transient/task.hpp"

namespace scatterwave::transient {

// Some nodes, as a rule for a volume or a surface. The other lists go by sample and then by node. A normal points out
// of its body, or out of the rim.
struct Patch {
  std::vector<int> nodes;
  std::vector<Vector> points, normals;
  Reals weights;
};

// The field at some points: for each a row over the nodes, and a factor for each field.
struct Stencils {
  Sparse rows;
  Reals factors;
  std::vector<bool> isFound;
};

class Interior {
 public:
  Interior(Angles angles, int terms) : angles_(std::move(angles)), terms_(terms) {}
  Interior(const Interior&) = delete;
  Interior& operator=(const Interior&) = delete;
  virtual ~Interior() = default;

  [[nodiscard]] const Angles& angles() const { return angles_; }
  [[nodiscard]] int nodes() const { return nodes_; }
  // Only the first term has data, and the field is the terms' Padé sum.
  [[nodiscard]] int terms() const { return terms_; }
  [[nodiscard]] std::size_t size() const { return 1UL * terms_ * angles_.fields() * nodes_; }
  // The unknowns of these nodes, in the first term or in all.
  [[nodiscard]] std::vector<int> placesOf(std::span<const int> nodes, bool inAllTerms = false) const;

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

  // Some unknowns follow from others, as in elements::Constraints. Some are zero for good.
  virtual void distribute(double* /*u*/) const {}
  virtual void condense(double* /*load*/) const {}
  [[nodiscard]] virtual std::vector<int> zeros() const { return {}; }

  // Each node comes once.
  [[nodiscard]] virtual Patch volume(const Region& region) const = 0;
  // With n² − 1 in its weights.
  [[nodiscard]] virtual Patch contrast() const = 0;
  [[nodiscard]] virtual Patch wall(int number, const Region& region) const = 0;
  [[nodiscard]] virtual Patch rim() const = 0;
  [[nodiscard]] virtual Stencils stencilsAt(std::span<const Vector> points) const = 0;
  [[nodiscard]] Reals valuesAt(const Stencils& stencils, const double* u) const;

  // These act on the unknowns of the rim's nodes.
  [[nodiscard]] virtual std::unique_ptr<boundary::Projection> projection() const = 0;
  [[nodiscard]] virtual std::function<void(const double*, double*)> rimLaplacian() const = 0;
  // Factors for the rim's nodes, if its own weights are too rough for the modes that are output.
  [[nodiscard]] virtual std::span<const double> rimCorrection() const { return {}; }

 protected:
  Angles angles_;
  int terms_, nodes_ = 0;
};

// The weights of a patch, for each of its nodes.
Reals weightsOfNodes(const Patch& patch);
// Without the nodes at which no sample is wanted.
Patch partOf(const Patch& patch, const std::function<bool(std::size_t sample)>& isWanted);

}  // namespace scatterwave::transient
