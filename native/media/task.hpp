// What both solvers of u + k² G∗(m u) = u_inc are told, and how they file their answers.
#pragma once

#include "core/krylov.hpp"
#include "media/medium.hpp"
#include "waves/request.hpp"

namespace scatterwave::volume {

struct Task {
  Medium medium;
  double wavenumber;
  bool corrected;  // by the missing layer at each jump
  bool absorbs;
  std::optional<bool> preconditioned;  // or as the solver judges
  Krylov::Settings krylov;
  WaveRequest request;
};

struct Summary {
  std::size_t unknowns;
  Krylov::Report krylov;
  bool preconditioned;
  double unseen = 0;  // a relative error from detail that the resolution is too coarse to notice
};

}  // namespace scatterwave::volume
