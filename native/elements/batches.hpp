// What every form without a matrix needs: the unknowns of its cells, gathered with a cell in each lane, and products
// along one axis of such cells.
#pragma once

#include <functional>

#include "core/reals.hpp"
#include "elements/basis.hpp"

namespace scatterwave::elements {

inline constexpr int kHighestBatchDegree = 16;

// A square `line` along the axis whose neighbours are `stride` apart, in a table of `size`. `in` may be `out`.
void setAlong(const Line& line, int stride, int size, const Pack* in, Pack* out);
void addAlong(const Line& line, int stride, int size, const Pack* in, Pack* out);

class Batches {
 public:
  // A cell has `parts` unknowns at each of its `points`, part after part. placeOf(cell, i) is below `size`; or it is
  // ~place, where the cell sees the unknown with the opposite sign.
  Batches(int cells, int points, int parts, int size, const std::function<int(int, int)>& placeOf,
          const RunControl& run);

  [[nodiscard]] std::size_t count() const { return count_; }
  // By unknown, and then by lane. Spare lanes repeat the last cell.
  [[nodiscard]] const int* placesOf(std::size_t batch) const { return &places_[batch * each_ * kLanes]; }
  // This thread's room for five batches.
  [[nodiscard]] Pack* scratch() const;

  // Cells that are visited at once share no unknown.
  void forEachCell(const std::function<void(int)>& visit) const;

  // y += the sum over the batches of apply(batch, values), which works in place at the start of the scratch. Threads do
  // not change the result.
  void addProduct(const double* x, double* y, const std::function<void(std::size_t, Pack*)>& apply) const;

 private:
  void colour(int size);
  void flip(std::size_t batch, Pack* values) const;

  const RunControl& run_;
  int cells_, each_;
  std::size_t count_, chunk_;
  Reservation room_;
  std::vector<int> places_;
  std::vector<std::uint8_t> flips_;  // a bit for each lane; or none at all
  // The first batches of chunks that share no unknown.
  std::vector<std::vector<std::size_t>> colours_;
};

}  // namespace scatterwave::elements
