// One kind of physics on one mesh: all that a run needs beside the matrices of the volume.
#pragma once

#include "boundary/condition.hpp"
#include "transient/forcing.hpp"
#include "transient/matrices.hpp"
#include "transient/reaction.hpp"

namespace scatterwave::transient {

// Reads a channel's quantity at some points, by point and then by component, from u and ∂u/∂t.
struct Probe {
  std::vector<bool> isFound;
  std::function<Reals(const double* u, const double* v)> read;
};

class Model {
 public:
  Model() = default;
  Model(const Model&) = delete;
  Model& operator=(const Model&) = delete;
  virtual ~Model() = default;

  [[nodiscard]] virtual const Matrices& matrices() const = 0;
  [[nodiscard]] virtual boundary::Condition& condition() = 0;

  // y += damping C v + stiffness K u, of the walls and of lossy media; and `factor` times the diagonal of that C.
  virtual void addLosses(double damping, const double* v, double stiffness, const double* u, double* y) const = 0;
  virtual void addLossDiagonal(double factor, double* diagonal) const = 0;
  // Whether that and the rim's C are diagonal.
  [[nodiscard]] virtual bool isDampingDiagonal() const = 0;

  // Those of Drive::kStart only if `starts`.
  [[nodiscard]] virtual std::vector<Drive> drives(bool starts) const = 0;
  virtual void addInitialData(Reals& /*u*/, Reals& /*v*/) const {}

  // The harmonics of a field, from its unknowns on the rim.
  [[nodiscard]] virtual Reals modesOf(Reals onRim) = 0;
  [[nodiscard]] virtual Probe probeAt(boundary::Quantity quantity, std::span<const Vector> points) const = 0;
  // The last work on the recorder's lists.
  virtual void complete(std::vector<Reals>& /*outputs*/) const {}

  // Unknowns whose values are given, and those on the rim.
  std::vector<int> fixed, rim;
  std::vector<Reaction> reactions;
};

}  // namespace scatterwave::transient
