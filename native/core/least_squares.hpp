#pragma once

#include "core/dense.hpp"

namespace scatterwave {

// Minimises |Ax − b| by QR with column pivoting, for any condition: columns that add less than `threshold` of the
// first are left out. The factors are applied in turn, since their product would lose the digits of the condition.
class LeastSquares {
 public:
  LeastSquares(ViewOf<Entry> a, double threshold);

  void solve(ViewOf<Entry> b, ViewOf<Entry> x) const;

 private:
  std::vector<Entry> adjointQ_, r_;
  std::vector<int> kept_;
};

}  // namespace scatterwave
