// GMRES that keeps its search space for the next right-hand side, so that each of many costs ever less.
// It is the adaptive simpler form of Jiránek, Rozložník and Gutknecht (2008): A Z = C R, with C orthonormal.
#pragma once

#include <functional>
#include <list>

#include "core/dense.hpp"

namespace scatterwave {

using Values = std::vector<Entry>;

// Faster than the constructor, for a long list.
Values zeros(std::size_t size);
double normOf(const Values& v);

class Gmres {
 public:
  struct Outcome {
    Values solution;
    int iterations = 0;
    double residual = 0;  // relative; above the aim if it stalled
  };

  // The search space takes its memory from the run's, and starts afresh when that or `mostVectors` is used up.
  Gmres(std::function<Values(const Values&)> apply, std::size_t mostVectors, const RunControl& run)
      : apply_(std::move(apply)), mostVectors_(mostVectors), run_(run) {}

  // An empty guess is zero.
  Outcome solve(const Values& b, Values guess, double aim, int mostIterations);

 private:
  // Takes from `v` its parts along C, and returns them.
  Values project(Values& v) const;
  bool makeRoom(std::size_t size);
  // Adds Z R⁻¹ y to x, and returns the size of the terms that may have cancelled in A x.
  double addSolution(Values y, Values& x) const;

  std::function<Values(const Values&)> apply_;
  std::size_t mostVectors_;
  const RunControl& run_;
  std::vector<Values> z_, c_, r_;
  std::list<Reservation> room_;
};

}  // namespace scatterwave
