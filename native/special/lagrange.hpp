#pragma once

#include <algorithm>
#include <array>
#include <numbers>
#include <numeric>
#include <vector>

#include "core/simd.hpp"

namespace scatterwave {

// The polynomials that are 1 at one of the nodes and 0 at the others.
class Lagrange {
 public:
  explicit Lagrange(std::vector<double> nodes) : nodes_(std::move(nodes)), factors_(nodes_.size(), 1) {
    for (int i = 0; i < size(); ++i) {
      for (int j = 0; j < size(); ++j) factors_[i] /= i == j ? 1 : nodes_[i] - nodes_[j];
    }
  }

  [[nodiscard]] int size() const { return static_cast<int>(nodes_.size()); }

  template <class T>
  SCATTERWAVE_INLINE void evaluate(T x, T* values) const {
    T before = T{} + 1.0, after = before;
    for (int i = 0; i < size(); ++i) {
      values[i] = before * factors_[i];
      before *= x - nodes_[i];
    }
    for (int i = size() - 1; i >= 0; --i) {
      values[i] *= after;
      after *= x - nodes_[i];
    }
  }

 private:
  std::vector<double> nodes_, factors_;
};

// The weights that carry a function from all nodes but the first to that one.
inline std::vector<double> extrapolationToEnd(const std::vector<double>& nodes) {
  std::vector<double> weights(nodes.size() - 1);
  Lagrange({nodes.begin() + 1, nodes.end()}).evaluate(nodes[0], weights.data());
  return weights;
}

// The zeros of Chebyshev's polynomial, ascending.
inline std::vector<double> chebyshevZeros(int count) {
  std::vector<double> nodes(count);
  for (int j = 0; j < count; ++j) nodes[j] = std::sin(std::numbers::pi * (2 * j + 1 - count) / (2 * count));
  return nodes;
}

// Interpolates a table at equal steps, from the kWidth entries around a position.
template <int kWidth>
struct Stencil {
  int first;
  std::array<double, kWidth> weights;

  // The table has at least kWidth entries.
  Stencil(double position, int count)
      : first(std::clamp(static_cast<int>(std::floor(position)) + 1 - kWidth / 2, 0, count - kWidth)) {
    static const Lagrange basis = [] {
      std::vector<double> nodes(kWidth);
      std::iota(nodes.begin(), nodes.end(), 0);
      return Lagrange(nodes);
    }();
    basis.evaluate(position - first, weights.data());
  }

  template <class T>
  T of(const T* table) const {
    T total{};
    for (int i = 0; i < kWidth; ++i) total += table[first + i] * weights[i];
    return total;
  }
};

}  // namespace scatterwave
