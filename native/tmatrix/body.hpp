// Everything that is asked of one body of revolution, to a tolerance.
#pragma once

#include "tmatrix/ebcm/search.hpp"
#include "tmatrix/far/orientation_average.hpp"

namespace scatterwave {

// A T-matrix that outlives its solve.
struct Kept {
  Report report;
  ShadowedMatrix matrix;
};

// One thread uses it at a time. It reuses its tables from one solve to the next, but its answers do not depend on that.
class BodySolver {
 public:
  // With `keepsMatrix`, the whole T-matrix meets the tolerance even if the outputs do not need that.
  BodySolver(const Request& request, const Settings& settings, bool keepsMatrix);

  // `kept` may hold an earlier solve of the same body, which is used if it is accurate enough. It ends with this one's.
  Report solve(const Shape& shape, const Optics& optics, double wavenumber, Kept& kept, Answer& answer,
               const RunControl& run);

 private:
  Report solveFarField(const Optics& optics, Kept& kept, Answer& answer, const RunControl& run);
  void evaluate(const Kept& kept, Answer& answer, const RunControl& run);

  const Request& request_;
  const Settings& settings_;
  Settings searchSettings_;
  Incidence incidence_;  // empty if the search is for the whole matrix
  OrientationAverage average_;
  std::unique_ptr<Shape> shape_;
  std::unique_ptr<Search> search_;
  CrossSections<double> sections_;
  Answer part_;
};

}  // namespace scatterwave
