#include "core/least_squares.hpp"

#include <Eigen/QR>

namespace scatterwave {
namespace {

auto mapped(ViewOf<Entry> view) {
  return Eigen::Map<Eigen::MatrixXcd, 0, Eigen::OuterStride<>>(view.data, view.rows, view.columns,
                                                               Eigen::OuterStride<>(view.stride));
}

}  // namespace

LeastSquares::LeastSquares(ViewOf<Entry> a, double threshold) {
  Eigen::ColPivHouseholderQR<Eigen::MatrixXcd> qr(mapped(a));
  const std::ptrdiff_t rank = qr.setThreshold(threshold).rank();
  adjointQ_.resize(rank * a.rows);
  r_.resize(rank * rank);
  const Eigen::MatrixXcd q = qr.householderQ() * Eigen::MatrixXcd::Identity(a.rows, rank);
  mapped({adjointQ_.data(), rank, a.rows}) = q.adjoint();
  mapped({r_.data(), rank, rank}) = qr.matrixQR().topLeftCorner(rank, rank);
  kept_.assign(qr.colsPermutation().indices().data(), qr.colsPermutation().indices().data() + rank);
}

void LeastSquares::solve(ViewOf<Entry> b, ViewOf<Entry> x) const {
  using Stored = Eigen::Map<const Eigen::MatrixXcd>;
  const auto rank = static_cast<std::ptrdiff_t>(kept_.size());
  Eigen::MatrixXcd y = Stored(adjointQ_.data(), rank, b.rows) * mapped(b);
  Stored(r_.data(), rank, rank).triangularView<Eigen::Upper>().solveInPlace(y);
  mapped(x).setZero();
  for (std::ptrdiff_t i = 0; i < rank; ++i) mapped(x).row(kept_[i]) = y.row(i);
}

}  // namespace scatterwave
