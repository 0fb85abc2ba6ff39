// The Green function G, which is exp(ikr)/4πr or (i/4) H₀(kr), as a multiplier on a grid of twice the size.
#pragma once

#include "layers/plane_green.hpp"
#include "volume/grid.hpp"
#include "waves/green.hpp"

namespace scatterwave::volume {

SCATTERWAVE_INLINE Complex<Pack> greenAt(int dimension, double k, const Pack& square) {
  if (dimension == 2) return PlaneOscillating{k}(square, splat(1)).value;
  const Pack inverse = inverseRoot(square);
  return phasor(square * inverse * k) * (inverse * (1 / (4 * kPi)));
}

// It is even, so only the modes from 0 to each count are kept. The inverse FFT's factor is in it.
Block greenMultiplier(const Grid& grid, double k, const RunControl& run);

}  // namespace scatterwave::volume
