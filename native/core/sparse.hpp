// A real sparse matrix, by rows.
#pragma once

#include <algorithm>
#include <span>
#include <tuple>
#include <vector>

#include "core/simd.hpp"

namespace scatterwave {

class Sparse {
 public:
  struct Item {
    int row, column;
    double value;
  };

  Sparse() = default;
  // Items at the same place add up.
  Sparse(int rows, std::vector<Item> items) {
    std::ranges::stable_sort(items, {}, [](const Item& item) { return std::tuple(item.row, item.column); });
    auto item = items.begin();
    for (int row = 0; row < rows; ++row, endRow()) {
      for (; item != items.end() && item->row == row; ++item) {
        if (columns_.size() > starts_.back() && columns_.back() == item->column) {
          values_.back() += item->value;
        } else {
          append(item->column, item->value);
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

 private:
  std::vector<std::size_t> starts_{0};
  std::vector<int> columns_;
  std::vector<double> values_;
};

}  // namespace scatterwave
