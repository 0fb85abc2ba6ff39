#pragma once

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

}  // namespace scatterwave
