// The field of monopoles and dipoles that lie on equally spaced planes, at their own lattice, by pruned FFTs.
#pragma once

#include <functional>

#include "core/fft.hpp"
#include "core/gmres.hpp"

namespace scatterwave {

class PlaneConvolution {
 public:
  // Of a monopole, and of a dipole along axis 0, at these steps from it. The first is even in each, and the second
  // odd in the first.
  using Kernel = std::function<std::array<Entry, 2>(int planes, int rows, int columns)>;
  // A plane's values are `stride` apart from row to row.
  using Fill = std::function<void(int plane, Entry* monopoles, Entry* dipoles, int stride)>;
  using Read = std::function<void(int plane, const Entry* field, int stride)>;

  // `sizes` counts planes, rows and columns. The field is not wanted within `margin` of the rims.
  PlaneConvolution(const std::array<int, 3>& sizes, int margin, const Kernel& kernel, const RunControl& run);

  static std::array<int, 3> padded(const std::array<int, 3>& sizes, int margin);
  // The numbers that it keeps, and those that `apply` needs as scratch.
  static std::array<double, 2> storage(const std::array<int, 3>& sizes, int margin);

  void apply(const Fill& fill, const Read& read, Values& scratch, const RunControl& run) const;

 private:
  // The spectrum over planes and rows of `planes` padded rows, by row frequency and then plane frequency.
  void transformSlab(Values& rows, int planes, Values& spectrum) const;

  std::array<int, 3> sizes_, padded_;
  Fft across_, down_, along_;
  // For half of the column frequencies, and of the row frequencies: of monopoles and of dipoles.
  std::vector<std::array<Values, 2>> spectra_;
};

}  // namespace scatterwave
