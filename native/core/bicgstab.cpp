#include "core/bicgstab.hpp"

#include <algorithm>
#include <array>

#include "core/thread_pool.hpp"

namespace scatterwave {
namespace {

// It has stalled if so many products do not halve the least residual.
constexpr int kPatience = 400;
constexpr std::size_t kChunk = 8192;
constexpr double kLeastCosine = 0.7;

using Sums = std::array<Entry, 2>;

// Calls step(i, sums) for each entry. Chunks are added in order, so threads do not change the result.
template <class Step>
Sums sweep(std::size_t size, const RunControl& run, Step step) {
  std::vector<Sums> parts((size + kChunk - 1) / kChunk);
  parallelFor(parts.size(), run, [&](std::size_t chunk) {
    Sums own{};
    for (std::size_t i = chunk * kChunk; i < std::min(size, (chunk + 1) * kChunk); ++i) step(i, own);
    parts[chunk] = own;
  });
  Sums total{};
  for (const Sums& part : parts) total = {total[0] + part[0], total[1] + part[1]};
  return total;
}

Entry inner(const Entry& a, const Entry& b) { return product(std::conj(a), b); }

}  // namespace

Gmres::Outcome bicgstab(const std::function<Values(const Values&)>& apply, const Values& b, Values guess, double aim,
                        int mostProducts, const RunControl& run) {
  const std::size_t n = b.size();
  const double size = std::sqrt(sweep(n, run, [&](std::size_t i, Sums& s) { s[0] += inner(b[i], b[i]); })[0].real());
  if (size == 0) return {Values(n)};
  Values r = guess.empty() ? Values(n) : apply(guess);
  Gmres::Outcome outcome{guess.empty() ? Values(n) : std::move(guess)};
  Values& x = outcome.solution;
  double mark = HUGE_VAL;
  int marked = 0;
  const auto goesOn = [&](const Entry& square) {
    run.residual = outcome.residual = std::sqrt(square.real()) / size;
    if (outcome.residual < mark / 2) std::tie(mark, marked) = std::pair(outcome.residual, outcome.iterations);
    return outcome.residual > aim && outcome.iterations < std::min(mostProducts, marked + kPatience);
  };
  const auto counted = [&](const Values& v) {
    ++outcome.iterations;
    run.advance(1);
    return apply(v);
  };

  // The updated residual drifts from the true one, so each run ends with a product of its own.
  for (;; r = apply(x)) {
    Entry rho = sweep(n, run, [&](std::size_t i, Sums& s) {
      r[i] = b[i] - r[i];
      s[0] += inner(r[i], r[i]);
    })[0];
    if (!goesOn(rho)) return outcome;
    const Values shadow = r;
    for (Values p = r;;) {
      const Values v = counted(p);
      const Entry alpha = rho / sweep(n, run, [&](std::size_t i, Sums& s) { s[0] += inner(shadow[i], v[i]); })[0];
      if (!std::isfinite(std::abs(alpha))) break;
      const Entry square = sweep(n, run, [&](std::size_t i, Sums& s) {
        x[i] += product(alpha, p[i]);
        r[i] -= product(alpha, v[i]);
        s[0] += inner(r[i], r[i]);
      })[0];
      if (!goesOn(square)) break;
      const Values t = counted(r);
      const Sums along = sweep(n, run, [&](std::size_t i, Sums& s) {
        s = {s[0] + inner(t[i], r[i]), s[1] + inner(t[i], t[i])};
      });
      const double ratio = std::sqrt(square.real() / along[1].real());
      const Entry omega =
          std::polar(std::max(std::abs(along[0]) / along[1].real(), kLeastCosine * ratio), std::arg(along[0]));
      const Sums after = sweep(n, run, [&](std::size_t i, Sums& s) {
        x[i] += product(omega, r[i]);
        r[i] -= product(omega, t[i]);
        s = {s[0] + inner(r[i], r[i]), s[1] + inner(shadow[i], r[i])};
      });
      if (!goesOn(after[0])) break;
      const Entry beta = after[1] / rho * alpha / omega;
      rho = after[1];
      sweep(n, run, [&](std::size_t i, Sums&) { p[i] = r[i] + product(beta, p[i] - product(omega, v[i])); });
    }
  }
}

}  // namespace scatterwave
