#pragma once

#include "special/gauss_legendre.hpp"

namespace scatterwave {

// The Gauss rule of `count` points for the measure that a much finer rule describes. Its weights sum to 1.
QuadratureRule<double> weightedGauss(const QuadratureRule<double>& measure, int count);

}  // namespace scatterwave
