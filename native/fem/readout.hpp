// From the solutions of each azimuthal order to the outputs.
#pragma once

#include "elements/locator.hpp"
#include "fem/system.hpp"

namespace scatterwave::fem {

// A point may lie so far inside an obstacle, relative to the rim, and still be on its surface.
inline constexpr double kSlack = 1e-8;

class Readout {
 public:
  // Fills in the points that lie in an obstacle, where the scattered field is −u_inc.
  Readout(const Discretisation& d, const WaveRequest& request, WaveAnswer& answer, const RunControl& run);

  // Of the waves from `first` on.
  void addInside(const System& system, std::size_t first, std::span<const Values> fields);
  // From the coefficients on the rim of every wave in turn.
  void addOutside(const System& system, Values coefficients);
  // What the integral over the azimuth makes of a square.
  [[nodiscard]] double aroundAxis(int order) const { return !d_.task.revolves() ? 1 : order == 0 ? 2 * kPi : 4 * kPi; }

 private:
  // In the plane of the mesh.
  [[nodiscard]] Vector turned(const Vector& x) const;
  // Adds one order of a wave's field at x, or towards it.
  void add(Field& sum, const Entry& value, int order, std::size_t wave, const Vector& x) const;

  const Discretisation& d_;
  const WaveRequest& request_;
  WaveAnswer& answer_;
  const RunControl& run_;
  std::vector<std::pair<std::size_t, elements::Place>> inside_;
  std::vector<std::size_t> outside_;  // from far to near
};

}  // namespace scatterwave::fem
