// T = −PQ⁻¹ by Gaussian elimination, for an independent matrix in each lane.
//
// Eliminating Q from [Q I; P 0] leaves −PQ⁻¹ in the corner. Pivots are sought along rows, which is the LU of Qᵀ with
// partial pivoting: the stable choice, where the LU of Q itself can lose every digit. Pivots stay within their stage,
// so after each stage the corner is the T of the system cut there, and the history of convergence costs nothing.
#pragma once

#include <algorithm>
#include <span>

#include "core/complex.hpp"
#include "core/run_control.hpp"
#include "core/table.hpp"

namespace scatterwave {

template <class W>
class Elimination {
 public:
  using C = Complex<W>;

  // Q is unknowns × unknowns, and P has `outputs` rows. Only the first `inputs` columns of the result are wanted.
  void reshape(int unknowns, int outputs, int inputs) {
    unknowns_ = unknowns;
    inputs_ = inputs;
    a_.reshape(unknowns + outputs, (unknowns + inputs) | 1);  // an odd stride spreads a column over the cache
  }

  C* q(int row) { return a_[row]; }
  C* p(int row) { return a_[unknowns_ + row]; }
  [[nodiscard]] const C* result(int row) const { return a_[unknowns_ + row] + unknowns_; }

  // `stages` ascend to the number of unknowns; afterStage(i) may read the result of the system cut at stages[i].
  template <class AfterStage>
  void solve(std::span<const int> stages, const RunControl& run, AfterStage afterStage) {
    int row = 0;
    for (const int end : stages) {
      for (; row < end; ++row) {
        run.poll();
        makePivotRow(row, end);
      }
    }
    for (; row < a_.rows(); ++row) {
      run.poll();
      reduce(a_[row], unknowns_);
      std::fill_n(a_[row] + unknowns_, inputs_, C{});
    }
    int begin = 0;
    for (std::size_t stage = 0; stage < stages.size(); ++stage) {
      for (row = unknowns_; row < a_.rows(); ++row) {
        run.poll();
        reduceRight(a_[row], begin, stages[stage]);
      }
      begin = stages[stage];
      afterStage(static_cast<int>(stage));
    }
  }

 private:
  static constexpr int kBlock = 4;

  // row[c] −= Σ_j row[j] a[j][c] over j in [from, to), for Width columns held in registers. With `chain`, the
  // columns are themselves pivots', and each then reduces those after it.
  template <int Width>
  void subtract(C* row, int column, int from, int to, bool chain) const {
    C sums[Width];
#pragma GCC unroll 4
    for (int c = 0; c < Width; ++c) sums[c] = row[column + c];
    for (int j = from; j < to; ++j) {
      const C factor = row[j];
      const C* pivotRow = a_[j] + column;
#pragma GCC unroll 4
      for (int c = 0; c < Width; ++c) sums[c] = mulSub(factor, pivotRow[c], sums[c]);
    }
    if (chain) {
#pragma GCC unroll 4
      for (int j = 0; j < Width; ++j) {
#pragma GCC unroll 4
        for (int c = j + 1; c < Width; ++c) sums[c] = mulSub(sums[j], a_[column + j][column + c], sums[c]);
      }
    }
#pragma GCC unroll 4
    for (int c = 0; c < Width; ++c) row[column + c] = sums[c];
  }

  void subtractBlock(C* row, int column, int columnEnd, int from, int to, bool chain) const {
    switch (columnEnd - column) {
      case 1:
        return subtract<1>(row, column, from, to, chain);
      case 2:
        return subtract<2>(row, column, from, to, chain);
      case 3:
        return subtract<3>(row, column, from, to, chain);
      default:
        return subtract<kBlock>(row, column, from, to, chain);
    }
  }

  // Eliminates the first `pivots` unknowns from a row; their multipliers stay in their places.
  void reduce(C* row, int pivots) const {
    for (int c = 0; c < pivots; c += kBlock) subtractBlock(row, c, pivots, 0, c, true);
    for (int c = pivots; c < unknowns_; c += kBlock) subtractBlock(row, c, unknowns_, 0, pivots, false);
  }

  // The same for the right-hand part, where the identity has become lower triangular.
  void reduceRight(C* row, int from, int to) const {
    const int columns = std::min(inputs_, to);
    for (int c = 0; c < columns; c += kBlock) {
      subtractBlock(row, unknowns_ + c, unknowns_ + columns, std::max(from, c), to, false);
    }
  }

  void makePivotRow(int i, int stageEnd) {
    C* row = a_[i];
    reduce(row, i);
    std::fill_n(row + unknowns_, inputs_, C{});
    if (i < inputs_) row[unknowns_ + i].re = W{splat(1)};
    reduceRight(row, 0, i);
    bringPivot(i, stageEnd);
    const C inverse = safeReciprocal(row[i]);
    for (int c = i + 1; c < unknowns_ + std::min(i + 1, inputs_); ++c) row[c] = row[c] * inverse;
  }

  // Swapping columns only renumbers the unknowns, which the result does not show.
  void bringPivot(int i, int stageEnd) {
    Pack largest = magnitude(a_[i][i]) * 4;  // a swap costs much, and gains nothing below this factor
    Pack chosen = splat(i);
    for (int c = i + 1; c < stageEnd; ++c) {
      const Pack size = magnitude(a_[i][c]);
      chosen = select(size > largest, splat(c), chosen);
      largest = select(size > largest, size, largest);
    }
    if (!any(chosen != i)) return;
    for (int c = i + 1; c < stageEnd; ++c) {
      const Mask swap = chosen == c;
      if (!any(swap)) continue;
      for (int row = 0; row < a_.rows(); ++row) {
        const C kept = a_[row][i];
        a_[row][i] = select(swap, a_[row][c], kept);
        a_[row][c] = select(swap, kept, a_[row][c]);
      }
    }
  }

  int unknowns_ = 0;
  int inputs_ = 0;
  Table<C> a_;
};

}  // namespace scatterwave
