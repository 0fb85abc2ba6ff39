// Finds the resolution at which a body of revolution meets the tolerance, one group of azimuthal orders at a time.
#pragma once

#include "tmatrix/evidence.hpp"

namespace scatterwave {

// One thread uses it at a time. Its answer at a wavelength does not depend on what it solved before.
class Search {
 public:
  Search(const Spheroid& shape, const Incidence& incidence, const Settings& settings);

  Report solve(const Optics& optics, CrossSections<double>& total, const RunControl& run);

 private:
  // The best attempt so far at a group.
  struct Group {
    Attempt attempt;
    int besselOrder = 0;
    CrossSections<Pack> sections;
    PerOutput error;
    Obstacle obstacle = Obstacle::None;
  };
  // What the groups before this one have summed to.
  struct Earlier {
    const CrossSections<double>& sections;
    PerOutput error;
    int groups = 0;
  };

  [[nodiscard]] Attempt firstAttempt(const FirstGuess& guess) const;
  [[nodiscard]] Attempt withOrder(Attempt attempt, int order, const FirstGuess& guess) const;
  PerOutput allowance(const Earlier& earlier, PerOutput& sizes);
  void converge(const Optics& optics, const FirstGuess& guess, Attempt attempt, const Earlier& earlier,
                const RunControl& run);

  const Spheroid& shape_;
  const Incidence& incidence_;
  const Settings& settings_;
  double target_;
  Examiner examiner_;
  Group group_;
  CrossSections<double> scratch_;
};

}  // namespace scatterwave
