#include "core/dense.hpp"

// Eigen's shortcut for small products rounds in a way that depends on where the memory lies.
#define EIGEN_GEMM_TO_COEFFBASED_THRESHOLD 0
#include <Eigen/Core>
#include <algorithm>
#include <cstdlib>
#include <new>

#include "core/thread_pool.hpp"

namespace scatterwave {
namespace {

using Index = std::ptrdiff_t;
template <class Number>
using Plain = Eigen::Matrix<std::remove_const_t<Number>, Eigen::Dynamic, Eigen::Dynamic>;
template <class Number>
using Mapped = Eigen::Map<std::conditional_t<std::is_const_v<Number>, const Plain<Number>, Plain<Number>>, 0,
                          Eigen::OuterStride<>>;
using Block = Eigen::Ref<Plain<Entry>, 0, Eigen::OuterStride<>>;

// Eigen's own LU uses one thread and cannot be cancelled, so it is blocked here, in steps of this many columns.
constexpr Index kPanel = 192;
constexpr Index kTallest = 4096;

template <class Number>
Mapped<Number> mapped(ViewOf<Number> view) {
  return {view.data, view.rows, view.columns, Eigen::OuterStride<>(view.stride)};
}

void swapRows(Block a, std::span<const Index> pivots) {
  for (Index j = 0; j < a.cols(); ++j) {
    for (std::size_t i = 0; i < pivots.size(); ++i) std::swap(a(static_cast<Index>(i), j), a(pivots[i], j));
  }
}

// Carries a factored panel's elimination on to the columns `a`.
void eliminate(const Block& panel, std::span<const Index> pivots, Block a, const RunControl& run) {
  const Index width = panel.cols();
  swapRows(a, pivots);
  panel.topRows(width).triangularView<Eigen::UnitLower>().solveInPlace(a.topRows(width));
  for (Index row = width; row < a.rows(); row += kTallest) {
    run.poll();
    const Index rows = std::min(kTallest, a.rows() - row);
    a.middleRows(row, rows).noalias() -= panel.middleRows(row, rows) * a.topRows(width);
  }
}

// By halves, so that nearly all of its work is products too (Toledo 1997). Pivots count from its first row.
void factorPanel(Block a, std::span<Index> pivots, const RunControl& run) {
  if (a.cols() == 1) {
    a.col(0).cwiseAbs2().maxCoeff(pivots.data());
    std::swap(a(0, 0), a(pivots[0], 0));
    const Entry inverse = 1.0 / a(0, 0);
    for (Index i = 1; i < a.rows(); ++i) a(i, 0) = product(a(i, 0), inverse);
    return;
  }
  const Index left = a.cols() / 2, right = a.cols() - left, below = a.rows() - left;
  factorPanel(a.leftCols(left), pivots.first(left), run);
  eliminate(a.leftCols(left), pivots.first(left), a.rightCols(right), run);
  factorPanel(a.bottomRightCorner(below, right), pivots.subspan(left), run);
  swapRows(a.bottomLeftCorner(below, left), pivots.subspan(left));
  for (Index& pivot : pivots.subspan(left)) pivot += left;
}

}  // namespace

void addProduct(ConstView a, ConstView b, View c) { mapped(c).noalias() += mapped(a) * mapped(b); }

void addProduct(ViewOf<const Entry> a, ViewOf<Entry> b, ViewOf<Entry> c) {
  mapped(c).noalias() += mapped(a) * mapped(b);
}

void subtractProduct(ViewOf<const Entry> a, bool transposed, ViewOf<Entry> b, ViewOf<Entry> c) {
  if (transposed) {
    mapped(c).noalias() -= mapped(a).transpose() * mapped(b);
  } else {
    mapped(c).noalias() -= mapped(a) * mapped(b);
  }
}

void setTransposedProduct(ConstView a, ConstView b, View c) { mapped(c).noalias() = mapped(a).transpose() * mapped(b); }

void LuMatrix::Free::operator()(Entry* entries) const { std::free(entries); }

LuMatrix::LuMatrix(std::size_t size)
    : size_(size), entries_(static_cast<Entry*>(std::calloc(size * size + 1, sizeof(Entry)))), pivots_(size) {
  if (!entries_) throw std::bad_alloc();
}

void LuMatrix::addTransposedProduct(Entry scale, ViewOf<Entry> x, ViewOf<Entry> y) const {
  const auto n = static_cast<Index>(size_);
  mapped(y).noalias() += scale * mapped<Entry>({entries_.get(), n, n}).transpose() * mapped(x);
}

// Each panel keeps the row order that it was factored in, and `solve` swaps rows as it passes.
void LuMatrix::factor(const RunControl& run) {
  const auto n = static_cast<Index>(size_);
  Mapped<Entry> a = mapped<Entry>({entries_.get(), n, n});
  const auto factorFrom = [&](Index first) {
    const Index width = std::min(kPanel, n - first);
    factorPanel(a.block(first, first, n - first, width), std::span(pivots_).subspan(first, width), run);
  };
  if (n > 0) factorFrom(0);
  for (Index first = 0; first + kPanel < n; first += kPanel) {
    // The next panel is factored while the columns beyond it are still being updated.
    parallelFor((n - first - 1) / kPanel, run, [&](std::size_t tile) {
      const Index column = first + kPanel * static_cast<Index>(tile + 1);
      eliminate(a.block(first, first, n - first, kPanel), std::span(pivots_).subspan(first, kPanel),
                a.block(first, column, n - first, std::min(kPanel, n - column)), run);
      if (tile == 0) factorFrom(column);
    });
  }
}

void LuMatrix::solve(ViewOf<Entry> columns, bool transposed, const RunControl& run) const {
  const auto n = static_cast<Index>(size_), panels = (n + kPanel - 1) / kPanel;
  Mapped<Entry> a = mapped<Entry>({entries_.get(), n, n}), b = mapped(columns);
  for (Index step = 0; step < 2 * panels; ++step) {
    run.poll();
    const bool forward = step < panels;
    const Index first = kPanel * (forward ? step : 2 * panels - 1 - step), width = std::min(kPanel, n - first);
    const Index below = n - first - width;
    const auto pivots = std::span(pivots_).subspan(first, width);
    const Block diagonal = a.block(first, first, width, width), above = a.block(0, first, first, width);
    Block own = b.middleRows(first, width);
    if (!transposed && forward) {
      eliminate(a.block(first, first, n - first, width), pivots, b.bottomRows(n - first), run);
    } else if (!transposed) {
      diagonal.triangularView<Eigen::Upper>().solveInPlace(own);
      b.topRows(first).noalias() -= above * own;
    } else if (forward) {
      own.noalias() -= above.transpose() * b.topRows(first);
      diagonal.transpose().triangularView<Eigen::Lower>().solveInPlace(own);
    } else {
      own.noalias() -= a.block(first + width, first, below, width).transpose() * b.bottomRows(below);
      diagonal.transpose().triangularView<Eigen::UnitUpper>().solveInPlace(own);
      for (Index i = width - 1; i >= 0; --i) b.row(first + i).swap(b.row(first + pivots[i]));
    }
  }
}

double LuMatrix::inverseNorm(const RunControl& run) const {
  const auto n = static_cast<Index>(size_);
  Eigen::VectorXcd x(n);
  for (Index i = 0; i < n; ++i) x[i] = std::polar(1.0, static_cast<double>(i * i));
  for (int step = 0; step < 4; ++step) {
    x = x.conjugate() / x.norm();
    solve({x.data(), n, 1}, step % 2 == 1, run);
  }
  return x.norm();
}

}  // namespace scatterwave
