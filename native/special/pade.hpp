#pragma once

#include <cmath>
#include <vector>

namespace scatterwave {

// The sum of a series by its Padé approximants at 1, from Wynn's (1956) ε table. Of the approximants that use every
// term it takes the one that its neighbours agree with best, and so avoids one with a spurious pole near by.
inline double padeSum(const double* terms, std::size_t stride, int count) {
  std::vector<double> before(count + 1), column(count);
  for (int l = 0; l < count; ++l) column[l] = (l > 0 ? column[l - 1] : 0) + terms[l * stride];
  const auto unrest = [&column](int size) {
    return std::abs(column[size - 1] - column[size - 2]) + std::abs(column[size - 2] - column[size - 3]);
  };
  double best = column.back(), least = count < 3 ? 0 : unrest(count);
  for (int size = count - 1; size >= 3; --size) {
    for (int i = 0; i < size; ++i) before[i] = before[i + 1] + 1 / (column[i + 1] - column[i]);
    before.swap(column);
    if ((count - size) % 2 == 1 || !(unrest(size) < least)) continue;
    least = unrest(size);
    best = column[size - 1];
  }
  return best;
}

}  // namespace scatterwave
