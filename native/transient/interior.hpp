// A method in space for a scalar field. Unknowns go by term of a series, by field, and then by node.
#pragma once

#include "boundary/radiation.hpp"
#include "transient/angles.hpp"
#include "transient/matrices.hpp"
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

class Interior : public Matrices {
 public:
  Interior(Angles angles, int terms) : angles_(std::move(angles)), terms_(terms) {}

  [[nodiscard]] const Angles& angles() const { return angles_; }
  [[nodiscard]] int nodes() const { return nodes_; }
  [[nodiscard]] int terms() const override { return terms_; }
  [[nodiscard]] std::size_t size() const override { return 1UL * terms_ * angles_.fields() * nodes_; }
  // The unknowns of these nodes, in the first term or in all.
  [[nodiscard]] std::vector<int> placesOf(std::span<const int> nodes, bool inAllTerms = false) const;

  // Those that are zero for good.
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
