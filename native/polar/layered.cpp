#include "polar/layered.hpp"

#include "core/thread_pool.hpp"

namespace scatterwave::volume {
namespace {

// With its own unknowns eliminated, a ring lets A and B through and reflects each into the other. All the rings below
// it answer B with A = echo B + σ, where σ comes from the right-hand side.
enum Rest : std::uint8_t { kUpThrough, kUpReflected, kDownThrough, kDownReflected, kEcho, kRepeats, kRestCount };

}  // namespace

LayeredInverse::LayeredInverse(const Sweeps& sweeps, int modes, std::span<const Entry> potential, const RunControl& run)
    : rings_(sweeps.rings()), order_(sweeps.order()), links_((modes + 1) * rings_, order_ * (order_ + 4) + kRestCount) {
  parallelFor(modes + 1, run, [&](std::size_t l) { invertMode(sweeps, static_cast<int>(l), potential, run); });
}

void LayeredInverse::invertMode(const Sweeps& sweeps, int l, std::span<const Entry> potential, const RunControl& run) {
  const FlushToZero flush;
  const int n = order_;
  Entry echo;
  for (int p = 0; p < rings_; ++p) {
    const Link<const Entry> plain = sweeps.link(l, p);
    const Link<Entry> link(links_[l * rings_ + p], n);
    const Entry* own = &potential[1UL * p * n];
    LuMatrix matrix(n);
    for (int j = 0; j < n; ++j) {
      auto* column = reinterpret_cast<Entry*>(matrix.column(j));
      for (int i = 0; i < n; ++i) column[i] = product(plain.local[j * n + i], own[j]) + (i == j ? 1.0 : 0.0);
      link.local[j * n + j] = 1;
    }
    matrix.factor(run);
    matrix.solve({link.local, n, n}, false, run);
    Values up(n), down(n);
    for (int i = 0; i < n; ++i) {
      up[i] = plain.up[i] * own[i];
      down[i] = plain.down[i] * own[i];
    }
    for (int j = 0; j < n; ++j) {
      const Entry* column = link.local + 1L * j * n;
      link.up[j] = dotOf(up.data(), column, n);
      link.down[j] = dotOf(down.data(), column, n);
      for (int i = 0; i < n; ++i) {
        link.fromBelow[i] -= product(column[i], plain.fromBelow[j]);
        link.fromAbove[i] -= product(column[i], plain.fromAbove[j]);
      }
    }
    Entry* rest = link.rest;
    rest[kUpThrough] = *plain.rest + dotOf(up.data(), link.fromBelow, n);
    rest[kUpReflected] = dotOf(up.data(), link.fromAbove, n);
    rest[kDownThrough] = *plain.rest + dotOf(down.data(), link.fromAbove, n);
    rest[kDownReflected] = dotOf(down.data(), link.fromBelow, n);
    rest[kEcho] = echo;
    rest[kRepeats] = 1.0 / (1.0 - echo * rest[kDownReflected]);
    echo = rest[kUpReflected] + rest[kUpThrough] * rest[kRepeats] * echo * rest[kDownThrough];
  }
}

void LayeredInverse::solve(int l, const Entry* f, Entry* v) const {
  const FlushToZero flush;
  const long n = order_;
  const auto linkAt = [&](int p) { return Link<const Entry>(links_[std::abs(l) * rings_ + p], n); };
  // For each ring: what f sends down, and A if nothing came from above.
  std::vector<std::array<Entry, 2>> known(rings_);
  Entry sigma, above;
  for (int p = 0; p < rings_; ++p) {
    const Link<const Entry> link = linkAt(p);
    const Entry sent = dotOf(link.down, f + p * n, order_);
    known[p] = {sent, link.rest[kRepeats] * (link.rest[kEcho] * sent + sigma)};
    sigma = link.rest[kUpThrough] * known[p][1] + dotOf(link.up, f + p * n, order_);
  }
  for (int p = rings_ - 1; p >= 0; --p) {
    const Link<const Entry> link = linkAt(p);
    const Entry through = link.rest[kDownThrough] * above,
                below = known[p][1] + link.rest[kRepeats] * link.rest[kEcho] * through;
    applyLink(link, f + p * n, below, above, order_, v + p * n);
    above = link.rest[kDownReflected] * below + through + known[p][0];
  }
}

}  // namespace scatterwave::volume
