// Dense products and LU, on Eigen, which only dense.cpp includes: it is slow to compile.
#pragma once

#include <complex>
#include <cstddef>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "core/run_control.hpp"

namespace scatterwave {

// A matrix by columns, in memory that it does not own.
template <class Number>
struct ViewOf {
  Number* data;
  std::ptrdiff_t rows, columns;
  std::ptrdiff_t stride = rows;
};
using View = ViewOf<double>;
using ConstView = ViewOf<const double>;

// c += a b, and c = aᵀ b.
void addProduct(ConstView a, ConstView b, View c);
void setTransposedProduct(ConstView a, ConstView b, View c);

using Entry = std::complex<double>;

// Without the standard product's test for infinities, which keeps a loop from being vectorised.
inline Entry product(const Entry& a, const Entry& b) {
  return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}

void addProduct(ViewOf<const Entry> a, ViewOf<Entry> b, ViewOf<Entry> c);
// c −= a b, or aᵀ b (not conjugated).
void subtractProduct(ViewOf<const Entry> a, bool transposed, ViewOf<Entry> b, ViewOf<Entry> c);

// A square complex matrix by columns, and then its LU factors with row pivoting.
class LuMatrix {
 public:
  // It is zero, and takes memory only as it is written.
  explicit LuMatrix(std::size_t size);

  [[nodiscard]] std::size_t size() const { return size_; }
  // Re and Im of each entry in turn.
  double* column(std::size_t j) { return reinterpret_cast<double*>(entries_.get() + j * size_); }

  // y += scale Aᵀx, before it is factored.
  void addTransposedProduct(Entry scale, ViewOf<Entry> x, ViewOf<Entry> y) const;
  void factor(const RunControl& run);
  // Replaces each column b by A⁻¹b, or by the same for Aᵀ (not conjugated).
  void solve(ViewOf<Entry> columns, bool transposed, const RunControl& run) const;
  // About ‖A⁻¹‖₂, from below.
  [[nodiscard]] double inverseNorm(const RunControl& run) const;

 private:
  struct Free {
    void operator()(Entry* entries) const;
  };

  std::size_t size_;
  std::unique_ptr<Entry[], Free> entries_;
  std::vector<std::ptrdiff_t> pivots_;
};

}  // namespace scatterwave
