// The vector harmonics of the unit sphere, each with a mean square of 1. A multipole has three: Y r̂ and U = ∇Y/g of a
// scalar mode, with g² = n(n + 1), and V = r̂ × ∇Ỹ/g. There Ỹ has the partner T̃ = −T′/m of the mode's Fourier term T,
// so that all three belong to one field on a meridian.
#pragma once

#include "boundary/modes.hpp"
#include "core/sparse.hpp"

namespace scatterwave::boundary {

// What lies outside. Light has the speed 1, and so have the pressure waves of a solid of the density 1.
struct Surroundings {
  bool isElastic;
  double shear;  // the speed of transverse waves
};

class Multipoles {
 public:
  // Those of some of the Fourier terms of `modes`, which has sines.
  Multipoles(const Modes& modes, std::vector<int> terms, const Surroundings& outside);

  [[nodiscard]] const Modes& modes() const { return modes_; }
  [[nodiscard]] const Surroundings& outside() const { return outside_; }
  [[nodiscard]] const std::vector<int>& terms() const { return terms_; }
  // Of each multipole, by term and then by degree. A list of coefficients has three for each.
  [[nodiscard]] const std::vector<int>& degrees() const { return degrees_; }
  [[nodiscard]] std::size_t coefficients() const { return 3 * degrees_.size(); }

  // A row for each harmonic: its x, y and z components in turn, as sums of the scalar modes `cartesian`, which reach
  // one degree higher (Hagstrom and Lau, 2007).
  [[nodiscard]] const Sparse& components() const { return components_; }
  [[nodiscard]] const Modes& cartesian() const { return cartesian_; }
  [[nodiscard]] std::vector<Vector> evaluate(const Vector& direction) const;

 private:
  Modes modes_, cartesian_;
  std::vector<int> terms_, degrees_;
  Surroundings outside_;
  Sparse components_;
};

}  // namespace scatterwave::boundary
