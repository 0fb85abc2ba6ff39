#pragma once

#include <span>
#include <vector>

namespace scatterwave {

// Entry [k][j] is the coefficient of sᵏ, for k below `count`, in the polynomial that is 1 at node j and 0 at the rest.
inline std::vector<double> taylorWeights(std::span<const double> nodes, std::size_t count) {
  std::vector<double> weights(count * nodes.size()), product(count);
  for (std::size_t j = 0; j < nodes.size(); ++j) {
    product.assign(count, 0);
    product[0] = 1;
    double scale = 1;
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      if (i == j) continue;
      for (std::size_t k = count; k-- > 0;) product[k] = (k > 0 ? product[k - 1] : 0) - nodes[i] * product[k];
      scale *= nodes[j] - nodes[i];
    }
    for (std::size_t k = 0; k < count; ++k) weights[k * nodes.size() + j] = product[k] / scale;
  }
  return weights;
}

// The same for the derivatives at 0, if the nodes are in units of `step`.
inline std::vector<double> derivativeWeights(std::span<const double> nodes, std::size_t count, double step) {
  std::vector<double> weights = taylorWeights(nodes, count);
  double factor = 1;
  for (std::size_t k = 1; k < count; ++k) {
    factor *= static_cast<double>(k) / step;
    for (std::size_t j = 0; j < nodes.size(); ++j) weights[k * nodes.size() + j] *= factor;
  }
  return weights;
}

}  // namespace scatterwave
