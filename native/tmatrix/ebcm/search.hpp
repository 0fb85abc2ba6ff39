// Solves a body of revolution to a tolerance, adding groups of azimuthal orders until the rest are negligible.
#pragma once

#include "tmatrix/ebcm/group_search.hpp"

namespace scatterwave {

// One thread uses it at a time. Its answer at a wavelength does not depend on what it solved before.
class Search {
 public:
  Search(const Shape& shape, const Incidence& incidence, const Settings& settings);

  // Fills `matrix` too, if the settings ask for the whole matrix.
  Report solve(const Optics& optics, CrossSections<double>& total, ShadowedMatrix& matrix, const RunControl& run);

 private:
  PerOutput sizesOfLanes(const Group& group, int first, int end);

  const Shape& shape_;
  const Incidence& incidence_;
  const Settings& settings_;
  GroupSearch groups_;
  CrossSections<double> scratch_;
};

}  // namespace scatterwave
