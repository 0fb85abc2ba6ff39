// A real sparse matrix, by rows.
#pragma once

#include <algorithm>
#include <memory>
#include <numeric>
#include <span>
#include <vector>

#include "core/run_control.hpp"
#include "core/simd.hpp"

namespace scatterwave {

class Sparse {
 public:
  struct Item {
    int row, column;
    double value;
  };

  // For each item: itself, its sorted copy and its entry.
  static constexpr double kBytesToAssemble = 2 * sizeof(Item) + 12;

  Sparse() = default;
  // Items at the same place add up.
  Sparse(int rows, std::span<const Item> items) {
    std::vector<std::ptrdiff_t> ends(rows + 1);
    for (const Item& item : items) ++ends[item.row + 1];
    std::partial_sum(ends.begin(), ends.end(), ends.begin());
    const auto sorted = std::make_unique_for_overwrite<Item[]>(items.size());  // NOLINT(*-avoid-c-arrays)
    for (std::size_t i = 0; i < items.size(); ++i) {
      if (i % 65536 == 0) pollCurrentRun();
      sorted[ends[items[i].row]++] = items[i];
    }
    for (int row = 0; row < rows; ++row, endRow()) {
      if (row % 256 == 0) pollCurrentRun();
      const std::span own(sorted.get() + (row > 0 ? ends[row - 1] : 0), sorted.get() + ends[row]);
      std::ranges::stable_sort(own, {}, &Item::column);
      for (const Item& item : own) {
        if (columns_.size() > starts_.back() && columns_.back() == item.column) {
          values_.back() += item.value;
        } else {
          append(item.column, item.value);
        }
      }
    }
  }

  // To the row that is being written.
  void append(int column, double value) {
    if (value == 0) return;
    columns_.push_back(column);
    values_.push_back(value);
  }
  void endRow() { starts_.push_back(columns_.size()); }

  [[nodiscard]] int rows() const { return static_cast<int>(starts_.size()) - 1; }
  [[nodiscard]] double diagonal(int row) const {
    for (std::size_t at = starts_[row]; at < starts_[row + 1]; ++at) {
      if (columns_[at] == row) return values_[at];
    }
    return 0;
  }
  [[nodiscard]] double rowTimes(int row, const double* x) const {
    double total = 0;
    for (std::size_t at = starts_[row]; at < starts_[row + 1]; ++at)
      total = mulAdd(values_[at], x[columns_[at]], total);
    return total;
  }
  void addRow(int row, double factor, double* y) const {
    for (std::size_t at = starts_[row]; at < starts_[row + 1]; ++at) y[columns_[at]] += factor * values_[at];
  }
  [[nodiscard]] std::vector<Item> items(double factor) const {
    std::vector<Item> all;
    for (int row = 0; row < rows(); ++row) {
      for (std::size_t at = starts_[row]; at < starts_[row + 1]; ++at)
        all.push_back({row, columns_[at], factor * values_[at]});
    }
    return all;
  }

 private:
  std::vector<std::size_t> starts_{0};
  std::vector<int> columns_;
  std::vector<double> values_;
};

}  // namespace scatterwave
