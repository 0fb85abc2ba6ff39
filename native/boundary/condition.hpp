// The condition on a whole rim, as a linear system: dw/dt = A w + B u, and the load C w − damping u̇ − stiffness u. It
// knows the interior only by its unknowns u on the rim, and by the loads there.
#pragma once

#include "core/reals.hpp"

namespace scatterwave::boundary {

class Condition {
 public:
  Condition() = default;
  Condition(const Condition&) = delete;
  Condition& operator=(const Condition&) = delete;
  virtual ~Condition() = default;

  [[nodiscard]] virtual std::size_t size() const = 0;
  // Bounds on the eigenvalues of A: for the modes, and for rungs that are fields on the rim.
  [[nodiscard]] virtual double modalRadius() const = 0;
  [[nodiscard]] virtual double localRadius() { return 0; }

  // Poles that forget need the past: remember() must follow drive() so many times in each step.
  virtual void keepPast(double /*step*/, int /*timesInStep*/) {}
  virtual void remember() {}

  // rate = B u
  virtual void drive(const double* u, double* rate) = 0;
  // rate += A w
  virtual void addRate(const double* w, double* rate) = 0;
  virtual void addLoad(const double* u, const double* v, const double* w, double* load) = 0;
  // y += the part of the load that has no memory, with these factors and the other sign.
  virtual void addLocalProduct(double damping, double stiffness, const double* x, double* y) = 0;
  [[nodiscard]] virtual Reals dampingDiagonal() const = 0;

  // w ← (1 − hA)⁻¹ w. Local rungs are swept from `guess` until they settle, or only once.
  virtual void solve(double h, double* w, Reals guess, bool sweepsOnce) = 0;
  // load += factor × C (1 − hA)⁻¹ h B u, which is symmetric.
  virtual void addResponse(double h, const double* u, double factor, double* load) = 0;
};

}  // namespace scatterwave::boundary
