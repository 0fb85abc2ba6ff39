// Solves a group of azimuthal orders at one resolution, and gathers the evidence for its error.
#pragma once

#include "tmatrix/cross_sections.hpp"
#include "tmatrix/first_guess.hpp"

namespace scatterwave {

struct Attempt {
  int firstM = 0;
  int order = 0;
  int outputOrder = 0;
  int nodes = 0;
  bool extended = false;  // in double-double
};

// Each is the change in the outputs under something that would leave the exact T-matrix unchanged.
struct Evidence {
  PerOutput lastStep;    // cutting Q by one step in N
  PerOutput stepBefore;  // and by one more
  PerOutput outerRows;   // dropping the two highest degrees of T
  PerOutput identities;  // transposing T (reciprocity); and any energy made or, without loss, lost
};

class Examiner {
 public:
  static constexpr int kStep = 2;  // in N: the two parities converge separately

  Examiner(const Spheroid& shape, const Incidence& incidence, const Settings& settings);

  // Fills in the response and its cross sections, and returns the N_B used.
  int solve(const Optics& optics, const FirstGuess& guess, const Attempt& attempt, const RunControl& run);
  // These two examine the last solve.
  Evidence evidence(const Optics& optics);
  // Solves again on other nodes and with other roundings: the difference covers both quadrature and rounding.
  PerOutput noise(const Optics& optics, const FirstGuess& guess, const Attempt& attempt, const RunControl& run);

  [[nodiscard]] const CrossSections<Pack>& sections() const { return sections_; }

 private:
  void run(const Optics& optics, const Attempt& attempt, int besselOrder, std::span<const int> cuts,
           std::span<Response> responses, const RunControl& run);
  PerOutput energyImbalance(const Optics& optics) const;

  const Settings& settings_;
  Ebcm<double> plain_;
  Ebcm<DoubleDouble> extended_;
  CrossSectionGauge gauge_;
  Response history_[3];  // with Q cut at N − 2 steps, N − 1 step and N
  Response variant_;
  CrossSections<Pack> sections_;
};

}  // namespace scatterwave
