// Radial Mathieu and prolate spheroidal functions, by Taylor steps along their equation: Bessel series lose e^c to
// cancellation. With t = kF coshμ and c = kF, each is (t² − c²)^(p/2) w, where
// (t² − c²) w″ + 2(α + 1) t w′ + (t² − Λ) w = 0. Nothing is divided by c, and c = 0 gives Bessel's functions.
#pragma once

#include <vector>

#include "special/prolate_angular.hpp"
#include "special/radial.hpp"

namespace scatterwave {

// Places are given as t − c, which keeps its digits near the foci. Derivatives are by t.
struct ProlateRadial {
  ProlateFamily family;
  double c, lambda;  // Λ, of the angular function
};

// The solution that tends to exp(it)/√t, or to exp(it)/t in space. It is carried inwards, where it grows.
class OutgoingWalk {
 public:
  explicit OutgoingWalk(const ProlateRadial& radial);

  // Each place is above 0, and not above the one before.
  Radial at(double place);

  // A solution w about one place, as a polynomial over one step from there.
  struct Step {
    double place = 0, length = 0;
    int exponent = 0;
    std::vector<Scaled::Plain> terms;
  };

 private:
  [[nodiscard]] Radial far(double place) const;

  ProlateRadial own_;
  double start_;                       // beyond it the series holds
  std::vector<Scaled::Plain> series_;  // in powers of (start + c)/t
  Step step_;
};

// Of the third kind, for the member with so many zeros, in the normalisations of Flammer (1957) and the DLMF. Its real
// part, of the first kind, is right to its own size where that is tiny.
struct ProlateKinds {
  Radial first, third;
};
ProlateKinds prolateKinds(const ProlateRadial& radial, int zeros, double place);

}  // namespace scatterwave
