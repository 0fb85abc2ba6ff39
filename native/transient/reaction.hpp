// A source that depends on the field: f(x, t, u, ∇u).
#pragma once

#include "transient/interior.hpp"

namespace scatterwave::transient {

class Reaction {
 public:
  Reaction(const Task& task, int number, const Interior& interior, const RunControl& run);

  void addLoad(double time, const double* u, double* load) const { add(sourceOf({&time, 1}, observe(u)).data(), load); }
  // Adds the k-th derivative of the load at the start of a step, for k = 0, 1, ... in turn. `now` and `next` are those
  // of u of the orders k and k + 1. No later one matters to it, so f is sampled along the series as far as it is known.
  void addDerivative(int k, int order, double time, double step, const double* now, const double* next, double* load);

 private:
  // u at each sample, and then each part of its gradient if that is needed.
  [[nodiscard]] Reals observe(const double* u) const;
  // By time, as the observations are.
  [[nodiscard]] Reals sourceOf(std::span<const double> times, const Reals& observed) const;
  void add(const double* values, double* load) const;

  const Source& source_;
  int number_;
  const Interior& interior_;
  const RunControl& run_;
  Patch patch_;
  std::vector<int> places_;
  Reals pattern_;
  // A little ahead of each sample along each axis, and then as far behind.
  Stencils beside_;
  std::vector<Reals> derivatives_;
  Reals pair_;
};

}  // namespace scatterwave::transient
