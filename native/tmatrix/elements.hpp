// The elements of a T-matrix, each to its own accuracy.
#pragma once

#include "tmatrix/batch.hpp"

namespace scatterwave {

struct Elements {
  int order = 0;
  Report report;
  // Mishchenko's T in the particle's frame: Re and Im by [m][row type][column type][n − 1][k − 1], for m = 0..order.
  // Type 0 is magnetic.
  std::vector<double> values;
};

// The last rows of a truncated solve are wrong even when its integrals are exact, so this solves well beyond `order`.
// The error of T_nk is relative to √(t_n t_k), t_n being the largest diagonal element of degree n.
Elements solveElements(const Batch& batch, int order, const Settings& settings, const RunControl& run);

// dⁿ_mμ(β) by [m + order][μ + order][n], with which to turn the elements.
std::vector<double> turnTable(int order, double beta, const RunControl& run);

// Every entry with the axis at azimuth `alpha` and polar angle `beta`, in radians: Re and Im, by rows, over the
// electric and magnetic modes in the order of dense/matrix.hpp.
std::vector<double> wholeMatrix(const Elements& elements, double alpha, double beta, const RunControl& run);

}  // namespace scatterwave
