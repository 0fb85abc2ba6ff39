#include "tmatrix/dense/matrix.hpp"

namespace scatterwave {

DenseMatrix::DenseMatrix(int order, std::span<const int> rows, std::span<const int> columns,
                         std::span<const double> values, bool inHelicity, const RunControl& run)
    : size_(modeCount(order)), entries_(size_ * size_) {
  const double* value = values.data();
  for (const int row : rows) {
    run.poll();
    for (const int column : columns) {
      entries_[row * size_ + column] = {value[0], value[1]};
      value += 2;
    }
  }
  if (inHelicity) return;
  // T_λ′λ = (T_NN + λ T_NM + λ′ T_MN + λλ′ T_MM)/2
  for (std::size_t row = 0; row < size_; row += 2) {
    run.poll();
    Complex<double>*upper = &entries_[row * size_], *lower = upper + size_;
    for (std::size_t j = 0; j < size_; j += 2) {
      const Complex<double> plus = upper[j] + upper[j + 1], minus = upper[j] - upper[j + 1];
      const Complex<double> lowerPlus = lower[j] + lower[j + 1], lowerMinus = lower[j] - lower[j + 1];
      upper[j] = (plus + lowerPlus) * 0.5;
      upper[j + 1] = (minus + lowerMinus) * 0.5;
      lower[j] = (plus - lowerPlus) * 0.5;
      lower[j + 1] = (minus - lowerMinus) * 0.5;
    }
  }
}

}  // namespace scatterwave
