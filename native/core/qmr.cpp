#include "core/qmr.hpp"

#include <algorithm>

namespace scatterwave {
namespace {

// Without conjugates.
Entry bilinear(const Values& a, const Values& b) {
  Entry total = 0;
  for (std::size_t i = 0; i < a.size(); ++i) total += product(a[i], b[i]);
  return total;
}

}  // namespace

// The coupled two-term recurrences of Freund and Nachtigal (1994). The residual is updated beside the solution.
Gmres::Outcome qmr(const Product& apply, const Values& b, double aim, int mostIterations, const RunControl& run) {
  const std::size_t n = b.size();
  const double size = normOf(b);
  Gmres::Outcome outcome{Values(n), 0, size > 0 ? 1.0 : 0.0};
  Values lanczos = b, search = b, residual = b, step(n), image(n);
  Entry rho = bilinear(b, b);
  double tau = size, theta = 0;
  while (outcome.residual > aim && outcome.iterations < mostIterations) {
    run.poll();
    const Values applied = apply(search);
    ++outcome.iterations;
    const Entry alpha = rho / bilinear(search, applied);
    if (!std::isfinite(std::abs(alpha)) || alpha == 0.0) break;
    for (std::size_t i = 0; i < n; ++i) lanczos[i] -= product(alpha, applied[i]);
    const double before = std::exchange(theta, normOf(lanczos) / tau), square = 1 / (1 + theta * theta);
    tau *= theta * std::sqrt(square);
    const Entry next = bilinear(lanczos, lanczos), beta = next / std::exchange(rho, next), length = alpha * square;
    for (std::size_t i = 0; i < n; ++i) {
      step[i] = step[i] * (square * before * before) + product(length, search[i]);
      image[i] = image[i] * (square * before * before) + product(length, applied[i]);
      outcome.solution[i] += step[i];
      residual[i] -= image[i];
      search[i] = lanczos[i] + product(beta, search[i]);
    }
    run.residual = outcome.residual = normOf(residual) / size;
    run.advance(1);
  }
  return outcome;
}

Ssor::Ssor(const Pieces& pieces, double relaxation, const RunControl& run)
    : relaxation_(relaxation),
      scales_(pieces.fixed.size()),
      rows_(scales_.size()),
      room_(run.memory, 16.0 * static_cast<double>(pieces.unknowns.size() * pieces.each)) {
  for (std::size_t piece = 0; piece < pieces.count(); ++piece) {
    run.poll();
    const Values matrix = pieces.matrixOf(piece);
    const auto own = pieces.unknowns.subspan(piece * pieces.each, pieces.each);
    for (std::size_t at = 0; at < matrix.size(); ++at) {
      const int row = own[at / own.size()], column = own[at % own.size()];
      if (pieces.fixed[row] || pieces.fixed[column]) continue;
      if (column == row) scales_[row] += matrix[at];
      if (column < row) rows_[row].emplace_back(column, matrix[at]);
    }
  }
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    if (i % 256 == 0) run.poll();
    if (!pieces.fixed[i]) scales_[i] = 1.0 / std::sqrt(scales_[i]);
    std::ranges::stable_sort(rows_[i], {}, &std::pair<int, Entry>::first);
    std::vector<std::pair<int, Entry>> merged;
    for (const auto& [column, value] : rows_[i]) {
      if (merged.empty() || merged.back().first != column) merged.emplace_back(column, 0);
      merged.back().second += value * scales_[i] * scales_[column] * relaxation;
    }
    rows_[i].assign(merged.begin(), merged.end());
  }
}

void Ssor::sweepDown(Values& x) const {
  for (std::size_t i = 0; i < x.size(); ++i) {
    Entry total = x[i];
    for (const auto& [column, value] : rows_[i]) total -= product(value, x[column]);
    x[i] = total;
  }
}

void Ssor::sweepUp(Values& x) const {
  for (std::size_t i = x.size(); i-- > 0;) {
    const Entry own = x[i];
    for (const auto& [column, value] : rows_[i]) x[column] -= product(value, own);
  }
}

// ωK₁ = T + Tᵀ + (ω − 2)Δ. So with a = T⁻ᵀp, the product is (a + T⁻¹(p + (ω − 2) a + ω K₂ a))/ω.
Gmres::Outcome Ssor::solve(const Product& rest, Values b, double aim, int mostIterations, const RunControl& run) const {
  const auto scaled = [&](Values x) {
    for (std::size_t i = 0; i < x.size(); ++i) x[i] = product(x[i], scales_[i]);
    return x;
  };
  const auto apply = [&](const Values& p) {
    Values a = p;
    sweepUp(a);
    Values y = scaled(rest(scaled(a)));
    for (std::size_t i = 0; i < y.size(); ++i) y[i] = p[i] + (relaxation_ - 2) * a[i] + relaxation_ * y[i];
    sweepDown(y);
    for (std::size_t i = 0; i < y.size(); ++i) y[i] = (a[i] + y[i]) / relaxation_;
    return y;
  };
  b = scaled(std::move(b));
  sweepDown(b);
  Gmres::Outcome outcome = qmr(apply, b, aim, mostIterations, run);
  sweepUp(outcome.solution);
  outcome.solution = scaled(std::move(outcome.solution));
  return outcome;
}

}  // namespace scatterwave
