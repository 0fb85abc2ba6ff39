// The extended boundary condition method at one given resolution.
#pragma once

#include <memory>
#include <span>

#include "core/run_control.hpp"
#include "tmatrix/ebcm/first_guess.hpp"
#include "tmatrix/modes.hpp"
#include "tmatrix/plane_wave.hpp"

namespace scatterwave {

struct Resolution : Attempt {
  int besselOrder = 0;  // N_B, the highest degree in the expansion of the stable integrands
};

// Holds the working memory and the shape's tables between solves. One thread uses it at a time.
class Ebcm {
 public:
  Ebcm(const Shape& shape, const Settings& settings);
  ~Ebcm();
  Ebcm(const Ebcm&) = delete;
  Ebcm& operator=(const Ebcm&) = delete;

  // Sets results[i] to the T-matrix of a group of azimuthal orders with Q cut at the degree cuts[i].
  // The cuts ascend to resolution.order.
  void solve(const Optics& optics, const Resolution& resolution, std::span<const int> cuts,
             std::span<GroupMatrix* const> results, const RunControl& run);

  // Q⁻¹v for the vectors v of plane waves, in the rows of a PlaneWaveTable: the coefficients of the field inside.
  Table<Complex<Pack>> solveInside(const Optics& optics, const Resolution& resolution, const Incidence& incidence,
                                   const RunControl& run);

 private:
  struct Workspaces;
  std::unique_ptr<Workspaces> workspaces_;
};

// Of the linear systems and the tables of one solve.
double workspaceBytes(const Shape& shape, const Attempt& attempt);

}  // namespace scatterwave
