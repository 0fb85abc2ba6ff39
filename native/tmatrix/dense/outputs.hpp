// The far field of a dense T-matrix. Each function uses it up to degree `order`, and its errors are those of rounding.
#pragma once

#include "tmatrix/dense/matrix.hpp"
#include "tmatrix/request.hpp"

namespace scatterwave {

// The mean cross sections, those of each wave, and every pair of directions. Directions are in the particle's frame.
void addFixedOrientation(const DenseMatrix& t, int order, const Request& request, Answer& answer,
                         const RunControl& run);

// The scattering matrix, its expansion, the asymmetry and backscatter. It returns, for each of the request's angles,
// the sixteen products that `accumulate` keeps: without a mirror plane, six elements do not tell all.
std::vector<double> addRandomOrientation(const DenseMatrix& t, int order, const Request& request, Answer& answer,
                                         const RunControl& run);

// [[S11, S12], [S21, S22]] from the amplitudes f[2 type′ + type] between the unit vectors (θ̂ + iλφ̂)/√2.
template <class T>
std::array<Complex<T>, 4> linearAmplitude(const std::array<Complex<T>, 4>& f) {
  const Complex<T> keep = f[0] + f[3], flip = f[1] + f[2], keepOdd = f[0] - f[3], flipOdd = f[1] - f[2];
  return {(keep + flip) * 0.5, timesI(flipOdd - keepOdd) * 0.5, timesI(keepOdd + flipOdd) * 0.5, (keep - flip) * 0.5};
}

}  // namespace scatterwave
