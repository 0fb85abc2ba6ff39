#pragma once

#include <vector>

#include "geometry/vector.hpp"
#include "special/gauss_legendre.hpp"

namespace scatterwave {

// A rule over all directions for |f|². A far field f is band-limited to about the size parameter of its sources.
struct PatternRule {
  std::vector<Vector> directions;
  std::vector<double> weights;

  PatternRule() = default;
  PatternRule(int dimension, double size) {
    const int half = static_cast<int>(size + 7 * std::cbrt(size)) + 5;
    const QuadratureRule<double> polar = dimension == 3 ? polarRule(half) : QuadratureRule<double>{{kPi / 2}, {1}};
    for (std::size_t i = 0; i < polar.nodes.size(); ++i) {
      for (int j = 0; j < 2 * half; ++j) {
        directions.push_back(directionAt(polar.nodes[i], kPi * j / half).radial);
        weights.push_back(polar.weights[i] * kPi / half);
      }
    }
  }
};

}  // namespace scatterwave
