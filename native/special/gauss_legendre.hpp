#pragma once

#include <memory>
#include <vector>

#include "core/double_double.hpp"

namespace scatterwave {

// A rule on [−1, 1], with the nodes descending.
struct QuadratureRule {
  std::vector<DoubleDouble> nodes;
  std::vector<DoubleDouble> weights;
};

// The Gauss-Legendre rule of `count` points. Short rules are computed once for the process.
std::shared_ptr<const QuadratureRule> gaussLegendre(int count);

}  // namespace scatterwave
