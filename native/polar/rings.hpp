// Radial panels, on which every angular mode of the medium is smooth.
#pragma once

#include "media/interfaces.hpp"

namespace scatterwave::volume {

// r = anchor + span τ, or τ² where a circle touches an interface at the anchor: the modes have a square root there.
struct Ring {
  double anchor, span;
  bool isSquared;
  double from, to;  // τ at x = −1 and at x = 1
  // The arcs that cross it; or, if none does, its top.
  std::vector<Arc> arcs;
  int top;

  [[nodiscard]] double tau(double x) const { return (from * (1 - x) + to * (1 + x)) / 2; }
  [[nodiscard]] double radius(double x) const { return anchor + span * tau(x) * (isSquared ? tau(x) : 1); }
  [[nodiscard]] double slope(double x) const { return span * (to - from) * (isSquared ? tau(x) : 0.5); }
  [[nodiscard]] double place(double r) const {
    const double share = std::max(0.0, (r - anchor) / span);
    return (2 * (isSquared ? std::sqrt(share) : share) - from - to) / (to - from);
  }
};

struct RingLimits {
  int modes, order;
  double longest;
  double accuracy;
  std::vector<double> sources;  // their radii
};

// From the origin to the end of the medium.
std::vector<Ring> ringsOf(const Medium& medium, const RingLimits& limits, const RunControl& run);

struct Crossing {
  double angle;
  int before, after;  // the tops, anticlockwise
  double cosine;      // between the normal and the circle, in size
};

Crossing crossingOf(const Medium& medium, const Arc& arc, double radius);

}  // namespace scatterwave::volume
