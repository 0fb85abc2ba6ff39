// The T-matrix of a particle with no symmetry, over the waves of helicity λ = ±1, (N + λM)/√2.
#pragma once

#include <span>
#include <vector>

#include "core/complex.hpp"
#include "core/run_control.hpp"

namespace scatterwave {

// Modes run by degree, then by order from −n to n, then by type: electric or positive before magnetic or negative.
constexpr int modeIndex(int n, int m, int type) { return 2 * (n * (n + 1) + m - 1) + type; }
constexpr int modeCount(int order) { return 2 * order * (order + 2); }
constexpr int helicityOf(int type) { return 1 - 2 * type; }

class DenseMatrix {
 public:
  // `values` has Re and Im of each entry, by rows; `rows` and `columns` give their modes. Other entries are zero.
  DenseMatrix(int order, std::span<const int> rows, std::span<const int> columns, std::span<const double> values,
              bool inHelicity, const RunControl& run);

  // Row `scattered`, over the incident modes.
  const Complex<double>* operator[](int scattered) const { return &entries_[scattered * size_]; }

 private:
  std::size_t size_;
  std::vector<Complex<double>> entries_;
};

}  // namespace scatterwave
