// The exact inverse of 1 + G∗V for a V that depends only on the radius, such as concentric layers, in linear time.
// Bruno and Hyde (2004) build it from each layer's Bessel functions. Inverting the rings' own links needs none, and
// takes graded layers too.
#pragma once

#include "polar/sweeps.hpp"

namespace scatterwave::volume {

class LayeredInverse {
 public:
  // `potential` has V at each node.
  LayeredInverse(const Sweeps& sweeps, int modes, std::span<const Entry> potential, const RunControl& run);

  void solve(int l, const Entry* f, Entry* v) const;

 private:
  void invertMode(const Sweeps& sweeps, int l, std::span<const Entry> potential, const RunControl& run);

  int rings_, order_;
  Table<Entry> links_;
};

}  // namespace scatterwave::volume
