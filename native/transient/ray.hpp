// An incident vector field is a sum of rays. Each is a sum of derivatives of one scalar wave: w(t − delay − slowness
// place·x), or for a point w(t − delay − slowness r)/r.
#pragma once

#include <vector>

#include "geometry/vector.hpp"

namespace scatterwave::transient {

// The waveform's integrals and derivatives that are known.
inline constexpr int kLowestOrder = -2, kOrders = 7;

// The vector that each of those multiplies, from the lowest on.
using ByOrder = std::array<Vector, kOrders>;

struct Ray {
  struct Term {
    Vector factor;
    std::array<int, 3> slopes;  // how often it is differentiated along each axis
    int order;                  // and in time
  };

  bool isPoint;
  Vector place;
  double delay, slowness;
  std::vector<Term> terms;

  [[nodiscard]] double delayAt(const Vector& x) const {
    return delay + slowness * (isPoint ? length(x - place) : dot(place, x));
  }
  // Of the field, with so many more derivatives in time, and one along `axis` unless that is −1.
  [[nodiscard]] ByOrder at(const Vector& x, int rates = 0, int axis = -1) const;
};

}  // namespace scatterwave::transient
