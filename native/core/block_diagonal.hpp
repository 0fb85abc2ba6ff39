// A real matrix of small dense blocks along its diagonal.
#pragma once

#include "core/reals.hpp"

namespace scatterwave {

class BlockDiagonal {
 public:
  BlockDiagonal() = default;
  // It is zero. `starts` has each block's first row, and then the size.
  explicit BlockDiagonal(std::span<const int> starts);

  [[nodiscard]] bool empty() const { return entries_.empty(); }
  // Both lie in one block.
  [[nodiscard]] double& operator()(int row, int column) { return entries_[placeOf(row, column)]; }
  [[nodiscard]] double operator()(int row, int column) const { return entries_[placeOf(row, column)]; }
  void appendDiagonal(double factor, Reals& list) const;
  // Multiplies each block by factorOf(its first row).
  void scale(const std::function<double(int)>& factorOf);

  // y += factor × this × x; and y = this × x, where they may be one.
  void addProduct(double factor, const double* x, double* y, const RunControl& run) const;
  void setProduct(const double* x, double* y, const RunControl& run) const;

  // Of positive blocks. It solves for the rows that are not given; in a given one, its input is the value itself.
  [[nodiscard]] BlockDiagonal inverse(const std::vector<bool>& isGiven) const;

 private:
  // Blocks of one width that follow each other.
  struct Run {
    int row, width, count;
    std::size_t entry;
  };

  [[nodiscard]] std::size_t placeOf(int row, int column) const;
  template <bool kAdds>
  void multiply(double factor, const double* x, double* y, const RunControl& run) const;
  // Calls use(first row, width, first entry).
  template <class Use>
  void forEachBlock(Use use) const;

  std::vector<Run> runs_;
  std::vector<int> chunks_;  // the first run of each thread's share, and the end
  Reals entries_;
};

}  // namespace scatterwave
