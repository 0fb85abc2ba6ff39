// What the conditions for vector fields share. Each has a dashpot at every point, which by itself is the first
// condition of Peterson (1988) or that of Lysmer and Kuhlemeyer (1969). All else acts only on the degrees that have a
// kernel: the further local terms of Grote (2000) grow without one, once pressure waves are three times as fast as
// shear waves.
#pragma once

#include "boundary/condition.hpp"
#include "boundary/memory_kernel.hpp"
#include "boundary/trace.hpp"
#include "boundary/vector_transform.hpp"

namespace scatterwave::boundary {

class VectorCondition : public Condition {
 public:
  struct Setting {
    const RimGrid& grid;
    const Multipoles& multipoles;
    std::span<const MemoryKernel> kernels;
    Transform::Way way;
    double accuracy;
    const RunControl& run;
  };

  // Grote and Keller's (1998) for light, and Grote's (2000) for a solid.
  static std::unique_ptr<VectorCondition> modal(const Setting& setting);
  // For light: so many rungs of the ladder as fields on the rim. One is Peterson's second condition, and with kernels,
  // which then give the rungs above it, Grote and Keller's of the second order.
  static std::unique_ptr<VectorCondition> local(const Setting& setting, int depth);

  // Those of the multipoles. They last until the next call.
  const Reals& coefficientsOf(const double* u);

  void addLocalProduct(double damping, double stiffness, const double* x, double* y) override;
  [[nodiscard]] Reals dampingDiagonal() const override;

 protected:
  // Vectors at the rule's points, for each field in turn.
  using Values = std::vector<Vector>;

  explicit VectorCondition(const Setting& setting);

  // It weighs the values, in place. A field has `each` unknowns.
  void addIntegrals(const Trace& trace, Values& values, std::size_t each, double* load) const;
  // These last until the next call of either.
  Values& valuesOf(const double* u);
  Values& dashpotOf(const double* v, double factor);
  // It weighs the values, in place.
  void analyse(Values& values, double* coefficients);
  void addSynthesis(const Reals& coefficients, Values& values);
  void addRimLoad(Values& values, double* load) const { addIntegrals(grid_.field, values, grid_.places.size(), load); }

  const RimGrid& grid_;
  const Multipoles& multipoles_;
  std::vector<int> orders_;  // of each field

 private:
  void weigh(Values& values, double factor) const;
  [[nodiscard]] Vector dashpotAt(std::size_t point, const Vector& v) const;
  VectorTransform& transform();

  Setting setting_;
  // A gridded transform errs. So much more damping keeps the modes from giving back more than the rim has taken.
  double margin_;
  std::unique_ptr<VectorTransform> transform_;
  Values values_;
  Reals analysed_, coefficients_;
};

}  // namespace scatterwave::boundary
