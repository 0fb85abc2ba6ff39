#pragma once

#include <memory>
#include <vector>

#include "core/extended.hpp"

namespace scatterwave {

// A rule on [−1, 1], with the nodes descending.
template <class Real>
struct QuadratureRule {
  std::vector<Real> nodes;
  std::vector<Real> weights;
};

// The Gauss-Legendre rule of `count` points, in an extended type. Short rules are computed once for the process.
template <class Real>
std::shared_ptr<const QuadratureRule<Real>> gaussLegendre(int count);

}  // namespace scatterwave
