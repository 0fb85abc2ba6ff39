// The curve r(θ) that generates a body of revolution, sampled for quadrature.
#pragma once

#include <vector>

#include "geometry/shape.hpp"

namespace scatterwave {

// Beyond this a prolate spheroid gets a different clustering of its nodes.
inline constexpr double kNeedleAspectRatio = 10;

template <class Real>
struct GeneratrixNode {
  Real cosine;
  Real sine;
  Real weight;  // of ∫₀^π f sinθ dθ
  Real radius;  // over the outer radius
  Real slope;   // r′(θ)/r
};

// With a mirror plane the nodes cover the upper half, weighted for integrands that are even about the equator.
// They are Gauss's in cosθ, on each smooth piece. On a spheroid, `clustered` crowds them where r(θ) turns fast.
// Real is an extended type, so that nodes near a pole are still right when rounded to double.
template <class Real>
std::vector<GeneratrixNode<Real>> sampleGeneratrix(const Shape& shape, int count, bool clustered);

}  // namespace scatterwave
