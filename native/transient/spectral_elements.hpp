// The method "elements".
#pragma once

#include "elements/forest.hpp"
#include "elements/laplacian.hpp"
#include "transient/meshed.hpp"
#include "transient/nodal.hpp"

namespace scatterwave::transient {

class SpectralElements final : public Nodal {
 public:
  // On the leaves of `forest` if there is one, whose roots are then the cells that are given.
  SpectralElements(const Task& task, const Meshed& given, const elements::Forest* forest, const RunControl& run);

  [[nodiscard]] const elements::Mesh& mesh() const { return leaves_ ? *leaves_ : given_.mesh; }
  [[nodiscard]] const elements::Space& space() const { return space_; }
  // The cell's 1/ρ, or a sample of it.
  [[nodiscard]] double lightnessOf(int cell) const { return mediumAt(cell, each_ / 2)[1]; }
  using Nodal::girthAt;

  [[nodiscard]] bool isLumped() const override { return given_.isLumped; }
  [[nodiscard]] Patch volume(const Region& region) const override;
  [[nodiscard]] Patch contrast() const override;
  [[nodiscard]] Patch wall(int number, const Region& region) const override;

 private:
  void addFieldProduct(double mass, double stiffness, const double* x, double* y) const override {
    laplacian_.addProduct(mass, stiffness, x, y);
  }
  [[nodiscard]] std::vector<Sparse::Item> fieldEntries(double mass, double stiffness) const override {
    return laplacian_.entries(mass, stiffness);
  }
  [[nodiscard]] Reals fieldDiagonal(double mass, double stiffness) const override;
  bool appendStencil(const Vector& point, Sparse& rows) const override;
  [[nodiscard]] RimRule rimRule() const override;
  [[nodiscard]] std::vector<Sparse::Item> rimStiffness() const override;

  [[nodiscard]] int rootOf(int cell) const { return forest_ != nullptr ? forest_->leaves()[cell].root : cell; }
  [[nodiscard]] Reals sampleMedia(const QuadratureRule<double>& rule) const;
  [[nodiscard]] std::array<double, 2> mediumAt(int cell, int point) const;
  [[nodiscard]] std::vector<elements::Face> facesBefore(int beyond, const Region& region) const;
  // The sums at each node of `factor`(cell, point, position) times the lumped measure, over the cells that are wanted.
  [[nodiscard]] Patch lumped(const std::function<bool(int)>& isWanted,
                             const std::function<double(int, int, const Vector&)>& factor) const;
  [[nodiscard]] Patch surfaceOf(std::span<const elements::Face> faces, double outward) const;
  void treatAxis();

  const Meshed& given_;
  const elements::Forest* forest_;
  std::optional<elements::Mesh> leaves_;
  Reservation room_;
  elements::Space space_;
  int each_;
  Reals media_;  // at the rule's points, if they are sampled
  elements::Laplacian laplacian_;
  mutable std::optional<elements::Locator> locator_;
};

}  // namespace scatterwave::transient
