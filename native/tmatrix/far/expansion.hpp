// The scattering matrix of randomly oriented particles, and its expansion in generalised spherical functions:
//   F11 = Σ α1 dˢ₀₀,  F22 ± F33 = Σ (α2 ± α3) dˢ₂,±₂,  F44 = Σ α4 dˢ₀₀,  F12 = −Σ β1 dˢ₀₂,  F34 = −Σ β2 dˢ₀₂
// (Mishchenko, Travis and Lacis 2002). Everything here is multiplied by k²C_sca, which makes it add over particles.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "special/gauss_legendre.hpp"
#include "special/wigner.hpp"
#include "tmatrix/request.hpp"

namespace scatterwave {

// F11, F22, F33, F44, F12, F34 at an angle; or α1, α2, α3, α4, β1, β2 of a degree.
using Six = std::array<double, 6>;

// Those elements, times k²C_sca/4π, from an amplitude matrix kS that refers to the plane of scattering.
template <class T>
SCATTERWAVE_INLINE std::array<T, 6> scatteringElements(const Complex<T>& s11, const Complex<T>& s12,
                                                       const Complex<T>& s21, const Complex<T>& s22) {
  const T a = squaredModulus(s11), b = squaredModulus(s12), c = squaredModulus(s21), d = squaredModulus(s22);
  const Complex<T> direct = s11 * conjugate(s22), crossed = s21 * conjugate(s12);
  return {(a + b + c + d) * 0.5,  (a - b - c + d) * 0.5, direct.re + crossed.re,
          direct.re - crossed.re, (a - b + c - d) * 0.5, direct.im + crossed.im};
}

// The angles, in radians, at which a matrix of degree `highest` is projected exactly, and their weights in cosθ.
QuadratureRule<double> projectionRule(int highest);

// The coefficients of each degree below the rule's length, from the elements at its angles.
std::vector<Six> project(const QuadratureRule<double>& rule, std::span<const Six> elements);

std::vector<Six> sumExpansion(std::span<const Six> coefficients, std::span<const double> degrees);

void append(std::span<const Six> list, std::vector<double>& values);

// Makes `answer` whatever the request wants of random orientation, with the errors of summing the series.
void answerFromExpansion(std::span<const Six> expansion, const Request& request, Answer& answer);

}  // namespace scatterwave
