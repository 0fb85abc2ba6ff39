// The curve r(θ) that generates a body of revolution, sampled for quadrature.
#pragma once

#include <vector>

#include "core/double_double.hpp"

namespace scatterwave {

struct Spheroid {
  double a;  // equatorial semi-axis
  double c;  // semi-axis along z

  [[nodiscard]] double outerRadius() const { return a > c ? a : c; }
  [[nodiscard]] double aspectRatio() const { return a > c ? a / c : c / a; }
};

// Beyond this a prolate spheroid gets a different clustering of its nodes.
inline constexpr double kNeedleAspectRatio = 10;

struct GeneratrixNode {
  DoubleDouble cosine;
  DoubleDouble sine;
  DoubleDouble weight;  // of ∫₀^π f sinθ dθ
  DoubleDouble radius;  // over the outer radius
  DoubleDouble slope;   // r′(θ)/r
};

// `count` nodes on the upper half, weighted for integrands that are even about the equator.
// Plain nodes are Gauss's in cosθ. Clustered ones crowd where r(θ) turns fast: at the tips, or at the rim.
std::vector<GeneratrixNode> sampleGeneratrix(const Spheroid& shape, int count, bool clustered);

}  // namespace scatterwave
