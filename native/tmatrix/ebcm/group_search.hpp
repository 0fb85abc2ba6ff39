// Finds the resolution and the precision at which one group of azimuthal orders meets its share of the tolerance.
#pragma once

#include "tmatrix/ebcm/evidence.hpp"

namespace scatterwave {

// What the groups before this one have summed to.
struct Earlier {
  const CrossSections<double>& sections;
  PerOutput error;
  int groups = 0;
};

// The best attempt at a group.
struct Group {
  Attempt attempt;
  int besselOrder = 0;
  CrossSections<Pack> sections;
  PerOutput error;
  Obstacle obstacle = Obstacle::None;
  GroupMatrix t, shadow;  // only if the goal is the whole matrix
};

class GroupSearch {
 public:
  GroupSearch(const Shape& shape, const Incidence& incidence, const Settings& settings);

  // The result lasts until the next call.
  Group& converge(const Optics& optics, const FirstGuess& guess, Attempt attempt, const Earlier& earlier,
                  const RunControl& run);

 private:
  // The sources of error, in units of the error allowed.
  struct Diagnosis {
    double truncation = 0, rate = 0, rows = 0, identities = 0, noise = 0;
    bool garbage = false;  // the noise is as large as the result
  };

  void keep(const Attempt& attempt, int besselOrder, const PerOutput& error, const Evidence& evidence);
  PerOutput allowance(const Earlier& earlier, PerOutput& sizes);
  bool hopeless(const Optics& optics, const RunControl& run);
  [[nodiscard]] bool raiseOrders(const FirstGuess& guess, const Diagnosis& found, Attempt& attempt) const;

  const Shape& shape_;
  const Settings& settings_;
  Examiner examiner_;
  Group group_;
  CrossSections<double> scratch_;
};

}  // namespace scatterwave
