// G∗q on a grid, by one pair of padded FFTs. Lines of zeros are never transformed, and the padded array never
// exists: only x is padded in memory, and each of its planes is then convolved by itself.
#pragma once

#include "core/fft.hpp"
#include "core/table.hpp"
#include "volume/grid.hpp"

namespace scatterwave::volume {

class Convolution {
 public:
  Convolution(const Grid& grid, double k, const RunControl& run);
  // With another even kernel, given as `greenMultiplier` gives G.
  Convolution(const Grid& grid, Block multiplier, const RunControl& run);

  [[nodiscard]] const Grid& grid() const { return grid_; }
  Values of(const Values& q) { return apply(q, nullptr); }
  // u + G∗(V u).
  Values equation(const Values& potential, const Values& u) { return apply(u, potential.data()); }
  // The transforms of one product, on lines that stay in the cache. For benchmarks.
  void transformOnly() const;

 private:
  struct Lines;

  Values apply(const Values& u, const Entry* potential);
  void convolvePlane(int i, Lines& lines);

  Grid grid_;
  const RunControl& run_;
  std::array<Fft, 3> ffts_;
  // By x, z and y.
  Values multiplier_;
  Table<Entry> planes_;
};

}  // namespace scatterwave::volume
