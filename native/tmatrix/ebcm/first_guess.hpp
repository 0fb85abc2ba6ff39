// Where the search for a resolution starts, and how it moves. A poor rule here costs time, not accuracy.
#pragma once

#include "geometry/shape.hpp"
#include "tmatrix/settings.hpp"

namespace scatterwave {

inline constexpr int kMostNodes = 4000;

// A resolution for one group of azimuthal orders.
struct Attempt {
  int firstM = 0;
  int order = 0;
  int outputOrder = 0;
  int nodes = 0;
  int parts = 1;  // the doubles in each number
};

// Every attempt that it gives keeps the parameters that the settings fix.
class FirstGuess {
 public:
  FirstGuess(const Shape& shape, const Optics& optics, const Settings& settings);

  // Orientation averages are quadratic in the small entries of T, and need fewer of them.
  // `slack` multiplies the tolerance.
  [[nodiscard]] Attempt attempt(bool averagesOnly, double slack = 1) const;
  // Where the search will probably end. It serves only to foresee memory.
  [[nodiscard]] Attempt likelyEnd(bool averagesOnly) const;
  // What served the last group, less what a change of guess from `tight` to `loose` saves.
  [[nodiscard]] Attempt nextGroup(Attempt attempt, const Attempt& tight, const Attempt& loose) const;
  // With nodes to match.
  [[nodiscard]] Attempt withOrder(Attempt attempt, int order) const;

  [[nodiscard]] int highestOrder() const;
  [[nodiscard]] bool withinReach(const Attempt& attempt) const;
  // A step in N long enough to show a change on this shape.
  [[nodiscard]] int step(int order) const;
  // By what factor two more degrees usually shrink the error of a spheroid.
  [[nodiscard]] double usualRate(int order) const;
  // How many more degrees of T make its tail smaller by the factor `gain`.
  [[nodiscard]] int outputOrderIncrease(int outputOrder, double gain) const;
  // The degree at which Neumann's expansion (products.hpp) has converged at every node.
  [[nodiscard]] int besselOrder(int order, int parts) const;

 private:
  [[nodiscard]] int nodes(int order, double tolerance) const;

  const Shape& shape_;
  const Settings& settings_;
  double tolerance_;
  double size_;
  double indexModulus_;
  double elongation_;     // 1 − 1/h
  double effectiveSize_;  // T converges with N as ψ_N of this argument decays
};

}  // namespace scatterwave
