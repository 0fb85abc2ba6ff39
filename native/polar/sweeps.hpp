// G∗q for each angular mode, (iπ/2) (H_l(kr) ∫₀ʳ J_l q ρ dρ + J_l(kr) ∫ᵣ H_l q ρ dρ), in a time linear in the nodes.
// q is a Chebyshev interpolant on each ring, whose moments are stored. The two integrals are carried from ring to
// ring as A = s ∫₀ʳ and B = (∫ᵣ)/s, with s = |H_l|, so that neither can overflow.
#pragma once

#include "core/table.hpp"
#include "polar/rings.hpp"

namespace scatterwave::volume {

// What one ring does to one mode, with A from below and B from above:
//   field = local q + fromBelow A + fromAbove B;  A above = decay A + up·q;  B below = decay B + down·q.
template <class Number>
struct Link {
  Number *local, *up, *down, *fromBelow, *fromAbove, *rest;

  Link(Number* data, long n)
      : local(data),
        up(data + n * n),
        down(up + n),
        fromBelow(down + n),
        fromAbove(fromBelow + n),
        rest(fromAbove + n) {}
};

inline Entry dotOf(const Entry* a, const Entry* b, int n) {
  Entry total;
  for (int i = 0; i < n; ++i) total += product(a[i], b[i]);
  return total;
}

// into = local q + fromBelow A + fromAbove B. The matrix is by columns.
inline void applyLink(const Link<const Entry>& link, const Entry* q, const Entry& below, const Entry& above, int n,
                      Entry* __restrict into) {
  for (int i = 0; i < n; ++i) into[i] = product(link.fromBelow[i], below) + product(link.fromAbove[i], above);
  for (int j = 0; j < n; ++j) {
    const Entry value = q[j];
    for (int i = 0; i < n; ++i) into[i] += product(link.local[j * n + i], value);
  }
}

class Sweeps {
 public:
  Sweeps(const std::vector<Ring>& rings, int modes, int order, double k, const RunControl& run);

  [[nodiscard]] int rings() const { return rings_; }
  [[nodiscard]] int order() const { return order_; }
  // Its `rest` is the decay.
  [[nodiscard]] Link<const Entry> link(int l, int ring) const { return {links_[std::abs(l) * rings_ + ring], order_}; }
  // Returns (iπ/2) A at the outer edge.
  Entry convolve(int l, const Entry* q, Entry* field) const;

 private:
  void linkRing(const Ring& ring, int number, int modes, double k);

  int rings_, order_;
  Table<Entry> links_;
};

}  // namespace scatterwave::volume
