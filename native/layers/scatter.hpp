// Solves a layer equation for each wave, and finds what is asked of the solutions.
#pragma once

#include "layers/equation.hpp"
#include "waves/request.hpp"

namespace scatterwave {

struct Iteration {
  double residual;  // relative to the right-hand side
  int count;
};

// `limit` is the residual to reach, and the most iterations for a wave. The worst of each is returned. `inside` tells
// of each of the request's points whether a body holds it. `densities` has guesses for the first waves, or empty lists,
// and is given their solutions.
Iteration scatter(const Boundary& boundary, const std::vector<Obstacle>& obstacles, const LayerMethod& method,
                  const Iteration& limit, const WaveRequest& request, std::span<const double> inside,
                  std::span<Values> densities, WaveAnswer& answer, const RunControl& run);

}  // namespace scatterwave
