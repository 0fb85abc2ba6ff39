// The fields that a solution radiates, by a product rule.
#pragma once

#include "surface/grid.hpp"
#include "waves/incident.hpp"

namespace scatterwave {

// The solutions for some waves, on one grid.
class Densities {
 public:
  Densities(const Equation& equation, const Grid& grid, std::span<const Incident> waves,
            std::span<const Entry> coefficients, const RunControl& run);

 private:
  friend class Radiator;

  std::vector<Planes> planes_;
};

// One of them, as point sources. Sound has its value in the first component.
class Radiator {
 public:
  Radiator(const Equation& equation, const Grid& grid, const Densities& densities, int which);

  // f in u ~ f exp(ikr)/r.
  [[nodiscard]] Field far(const Vector& direction) const;
  // The rule must be fine on the scale of the distance to x.
  [[nodiscard]] Field near(const Vector& x) const;

 private:
  // u = Σ Φ scalar − ∇Φ·dipole, or E = Σ ikΦ electric + (i/k)∇Φ scalar + ∇Φ × dipole.
  struct Source {
    Complex<Pack> scalar;
    Fields dipole;
  };

  template <Formulation kFormulation>
  void add(const Equation& equation, const Densities& densities, int which);

  const Grid& grid_;
  double k_;
  bool electromagnetic_;
  std::vector<Source> sources_;
  std::vector<Fields> electric_;
};

}  // namespace scatterwave
