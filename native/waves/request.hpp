// What is wanted of a body at one frequency, in its own frame, and what is answered.
#pragma once

#include <complex>
#include <vector>

#include "waves/incident.hpp"

namespace scatterwave {

struct WaveRequest {
  bool electromagnetic = false;
  std::vector<Incident> waves;
  // The waves from this one on are a radar's, and want only `backward`.
  std::size_t listed = 0;
  std::vector<Vector> directions, points;
  bool crossSections = false;
  // Of the grid on which the surface density is wanted.
  std::vector<double> thetas, phis;
};

inline Field fieldOf(const std::complex<double>& u) { return {{{u.real(), u.imag()}}}; }

// Each list runs over the waves slowest. Sound has its value in the first component of a field.
struct WaveAnswer {
  std::vector<Field> far, near, density;
  std::vector<Field> backward;  // the far field against each plane wave's direction
  // ∫|f|² over all directions, and the power absorbed in the same measure.
  std::vector<double> scattering, absorption;

  explicit WaveAnswer(const WaveRequest& request)
      : far(request.listed * request.directions.size()),
        near(request.listed * request.points.size()),
        density(request.listed * request.thetas.size() * request.phis.size()),
        backward(request.waves.size()),
        scattering(request.crossSections ? request.listed : 0),
        absorption(scattering.size()) {}
};

}  // namespace scatterwave
