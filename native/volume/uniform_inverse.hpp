// A preconditioner. In all of a uniform medium V₀, the inverse of 1 + G∗V₀ is 1 − G₀∗V₀, with that medium's own Green
// function. Applied within the bodies, it leaves only their surfaces and their departures from V₀ to the iteration.
#pragma once

#include "volume/convolution.hpp"

namespace scatterwave::volume {

// Over the part of a grid that the bodies fill.
struct Bulk {
  Entry mean;     // of V
  double spread;  // its root mean square about that
  double size;    // the side of a cube of the same volume

  Bulk(const Grid& grid, const Values& potential);

  // Whether the bodies are thick enough for the preconditioner to repay its cost.
  [[nodiscard]] bool suitsInverse(double k) const;
};

class UniformInverse {
 public:
  UniformInverse(const Grid& grid, const Values& potential, const Bulk& bulk, double k, const RunControl& run);

  Values of(const Values& f) { return convolution_.equation(opposite_, f); }

 private:
  Reservation room_;
  Entry uniform_;    // V₀
  Values opposite_;  // −V₀ within the bodies
  Convolution convolution_;
};

}  // namespace scatterwave::volume
