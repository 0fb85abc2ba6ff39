// Solves a group of azimuthal orders at one resolution, and gathers the evidence for its error.
#pragma once

#include "tmatrix/ebcm/cross_sections.hpp"
#include "tmatrix/ebcm/ebcm.hpp"
#include "tmatrix/ebcm/first_guess.hpp"

namespace scatterwave {

// Each error comes from the change in the outputs under something that would leave the exact T-matrix unchanged.
struct Evidence {
  PerOutput truncation;  // from cutting Q by one step in N, and by two
  PerOutput outerRows;   // from dropping the two highest degrees of T
  PerOutput identities;  // from transposing T (reciprocity), and from energy made or, without loss, lost
  double rate = 0;       // the change in the last step over that in the one before
  // What multiplies the last step, and the dropped degrees, to give those errors.
  double stepWeight = 0, rowWeight = 0;
};

class Examiner {
 public:
  Examiner(const Shape& shape, const Incidence& incidence, const Settings& settings);

  // Returns the N_B used. The other members examine the last solve.
  int solve(const Optics& optics, const FirstGuess& guess, const Attempt& attempt, const RunControl& run);
  [[nodiscard]] const CrossSections<Pack>& sections() const { return sections_; }
  // `scale` says how to weigh the outputs against each other.
  Evidence evidence(const Optics& optics, const FirstGuess& guess, const PerOutput& scale);
  // Solves again on other nodes and with other roundings: the difference covers both quadrature and rounding.
  PerOutput noise(const Optics& optics, const FirstGuess& guess, const Attempt& attempt, const RunControl& run);
  // After `noise`: the T-matrix, and the same displaced by all of its estimated errors.
  void copyMatrices(const Evidence& evidence, GroupMatrix& t, GroupMatrix& shadow) const;

 private:
  void solveCheck(const Optics& optics, const FirstGuess& guess, const Attempt& attempt, Ebcm& ebcm,
                  const RunControl& run);
  [[nodiscard]] PerOutput energyImbalance(const Optics& optics) const;

  const Settings& settings_;
  bool spheroid_;
  Ebcm ebcm_;
  Ebcm besideEbcm_;  // for a check on another thread
  CrossSectionGauge gauge_;
  Response history_[3];  // with Q cut at N − 2 steps, N − 1 step and N
  Response variant_, check_;
  bool checkDone_ = false;
  int order_ = 0;
  int checked_ = 0;  // which of the history the check repeated
  CrossSections<Pack> sections_;
};

}  // namespace scatterwave
