// The memory that a batch will take, foreseen from the first guess of its resolution.
#pragma once

#include "tmatrix/batch.hpp"

namespace scatterwave {

// In bytes.
struct Footprint {
  double shared = 0;  // the request, and the results of the whole batch
  // For each worker:
  double lists = 0;   // what no Table holds
  double tables = 0;  // at the peak of its solve
  double check = 0;   // more, if a spare thread solves the check at the same time

  [[nodiscard]] double on(std::size_t workers, bool spareThread) const {
    return shared + static_cast<double>(workers) * (lists + tables + (spareThread ? check : 0));
  }
};

// `searches` is false if the T-matrices are known already; `keeps` is true if they are handed back.
Footprint footprintOf(const Batch& batch, const Request& request, const Settings& settings, bool searches, bool keeps);

}  // namespace scatterwave
