#pragma once

#include <cstddef>
#include <vector>

#include "core/recycling.hpp"

namespace scatterwave {

// A row-major array that keeps its storage when it is reshaped, so that repeated solves allocate nothing.
template <class T>
class Table {
 public:
  Table() = default;
  Table(int rows, int columns) { reshape(rows, columns); }

  // The contents are unspecified afterwards.
  void reshape(int rows, int columns) {
    rows_ = rows;
    columns_ = columns;
    const std::size_t size = static_cast<std::size_t>(rows) * static_cast<std::size_t>(columns);
    if (size > values_.size()) {
      values_ = decltype(values_)();  // nothing is kept, so do not hold both allocations
      values_.resize(size);
    }
  }

  [[nodiscard]] int rows() const { return rows_; }
  [[nodiscard]] int columns() const { return columns_; }
  T* operator[](int row) { return values_.data() + static_cast<std::ptrdiff_t>(row) * columns_; }
  const T* operator[](int row) const { return values_.data() + static_cast<std::ptrdiff_t>(row) * columns_; }

 private:
  int rows_ = 0;
  int columns_ = 0;
  std::vector<T, Recycling<T>> values_;
};

}  // namespace scatterwave
