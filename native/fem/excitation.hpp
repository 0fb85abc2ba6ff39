// One wave in one azimuthal order. The unknown is the scattered field, so a source in the open needs no fine cells.
#pragma once

#include "fem/discretisation.hpp"

namespace scatterwave::fem {

// About an axis, a field is Σ εₘ uₘ cos m(φ − φ₀), with ε₀ = 1 and the rest 2, where φ₀ is its wave's own azimuth.
class Excitation {
 public:
  Excitation(const Discretisation& d, const Incident& wave, const Drive& drive, int order, const RunControl& run);

  // The right-hand side, and the field on soft walls.
  void fill(Values& load, Values& field) const;
  // The power that this order of the total field loses, over k; without the integral over the azimuth.
  [[nodiscard]] double absorption(const Values& field) const;

 private:
  struct Sample {
    Entry value;
    std::array<Entry, 3> gradient;

    [[nodiscard]] Entry along(const Vector& v) const {
      return gradient[0] * v.x + gradient[1] * v.y + gradient[2] * v.z;
    }
  };

  [[nodiscard]] std::vector<Sample> incidentAt(std::span<const elements::Point> points) const;
  // g, at a face's nodes or at the points of its rule.
  [[nodiscard]] Values drivenOn(const Surface& walls, std::size_t face) const;
  [[nodiscard]] Values cellLoad(std::size_t cell) const;
  [[nodiscard]] double cellAbsorption(std::size_t cell, const Values& field) const;

  const Discretisation& d_;
  Incident wave_;
  const Drive& drive_;
  int order_;
  const RunControl& run_;
};

}  // namespace scatterwave::fem
