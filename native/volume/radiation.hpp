// The field Σ q G of point sources on a grid, away from it. Far from a block of them, a few at Chebyshev's nodes do
// the same.
#pragma once

#include "volume/grid.hpp"

namespace scatterwave::volume {

struct Cloud {
  std::array<std::vector<double>, 3> places;
  Block strengths;

  Cloud(const Grid& grid, Values values);
  Cloud(std::array<std::vector<double>, 3> places, Block strengths)
      : places(std::move(places)), strengths(std::move(strengths)) {}

  [[nodiscard]] int dimension() const { return places[2].size() == 1 ? 2 : 3; }
};

Values farFields(const Cloud& cloud, double k, std::span<const Vector> directions, const RunControl& run);
// The relative error is about exp(−digits).
Values nearFields(const Cloud& cloud, double k, std::span<const Vector> points, double digits, const RunControl& run);

}  // namespace scatterwave::volume
