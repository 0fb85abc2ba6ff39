// The extended boundary condition method at one given resolution.
#pragma once

#include <memory>
#include <span>

#include "core/run_control.hpp"
#include "geometry/generatrix.hpp"
#include "tmatrix/modes.hpp"
#include "tmatrix/settings.hpp"

namespace scatterwave {

struct Resolution {
  int order = 0;        // N, the highest degree in Q
  int outputOrder = 0;  // the highest degree kept in T, at most N
  int besselOrder = 0;  // N_B, the highest degree in the expansion of the stable integrands
  int nodes = 0;
};

// Holds the working memory and the shape's tables between solves. One thread uses it at a time.
template <class Real>
class Ebcm {
 public:
  Ebcm(const Spheroid& shape, Integrands integrands);
  ~Ebcm();
  Ebcm(const Ebcm&) = delete;
  Ebcm& operator=(const Ebcm&) = delete;

  // Sets results[i] to the T-matrix of a group of azimuthal orders with Q cut at the degree cuts[i].
  // The cuts ascend to resolution.order.
  void solve(const Optics& optics, int firstM, const Resolution& resolution, std::span<const int> cuts,
             std::span<GroupMatrix* const> results, const RunControl& run);

  // About the bytes that such a solve takes.
  static double memory(const Resolution& resolution);

 private:
  struct Workspace;
  std::unique_ptr<Workspace> work_;
};

}  // namespace scatterwave
