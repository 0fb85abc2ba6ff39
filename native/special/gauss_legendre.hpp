#pragma once

#include <memory>
#include <vector>

#include "core/extended.hpp"

namespace scatterwave {

template <class Real>
struct QuadratureRule {
  std::vector<Real> nodes;
  std::vector<Real> weights;
};

// The Gauss-Legendre rule of `count` points on [−1, 1], with the nodes descending, in an extended type.
// Rules are kept for the next call.
template <class Real>
std::shared_ptr<const QuadratureRule<Real>> gaussLegendre(int count);

// The same in double, moved to the interval from `from` to `to`.
QuadratureRule<double> gaussLegendreOn(double from, double to, int count);

// The rule in cosθ, with its nodes as ascending angles θ.
QuadratureRule<double> polarRule(int count);

}  // namespace scatterwave
