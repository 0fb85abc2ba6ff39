// The radial function of one layer of a sphere, carried only as ratios, so that no thickness or loss overflows it.
//
// In a layer f_n = αψ_n + βξ_n. With R = ψ_{n+1}/ψ_n, H = ξ_{n+1}/ξ_n and ρ = f_{n+1}/f_n at its inner face,
//   f_n(z) ∝ ψ_n(z) [(ρ − H) + (R − ρ) Q_n(z)],   Q_n(z) = (ξ_n/ψ_n)(z) / (ξ_n/ψ_n)(inner face),
// and Q only shrinks outwards (compare Yang 2003).
#pragma once

#include <vector>

#include "special/riccati_bessel.hpp"

namespace scatterwave {

// exp(−t) for t ≥ 0.
template <class Real>
Real decayed(const Real& t) {
  if (leading(t) > 600) return Real{};
  const auto [sinh, cosh] = hyperbolicSineCosine(t);
  return reciprocal(sinh + cosh);
}

// R_n and H_n at one complex argument, for n = 0..order.
template <class Real>
struct Ratios {
  using C = Complex<Real>;

  C z;
  Real depth;        // |Im z|
  C psiZeroDamped;   // ψ_0 exp(−depth)
  Table<C> psi;      // ψ_n/ψ_{n−1}
  std::vector<C> h;  // empty unless `outgoing`

  Ratios(const C& argument, int order, bool outgoing)
      : z(argument), depth(leading(z.im) < 0 ? -z.im : z.im), psi(order + 2, 1) {
    const C inverse = reciprocal(z);
    psiRatios<C>({&inverse, 1}, recurrenceStart(leading(z), order + 1, kRoundoff<Real>), psi);
    // Beyond this depth the damped sine no longer changes, even in extended precision.
    constexpr double kDeep = 40;
    const Real shallow = leading(depth) < kDeep ? depth : Real{kDeep};
    psiZeroDamped = psiZero(sineCosine(C{z.re, leading(z.im) < 0 ? -shallow : shallow}), *psi[0]) * decayed(shallow);
    if (!outgoing) return;
    C ratio{Real{}, Real{-1}};  // ξ_0/ξ_{−1}
    for (int n = 0; n <= order; ++n) h.push_back(ratio = inverse * (2.0 * n + 1) - reciprocal(ratio));
  }

  [[nodiscard]] const C& r(int n) const { return *psi[n + 1]; }
};

// ψ_0(inner)/ψ_0(outer), for two arguments in one layer.
template <class Real>
Complex<Real> psiZeroRatio(const Ratios<Real>& inner, const Ratios<Real>& outer) {
  return inner.psiZeroDamped * reciprocal(outer.psiZeroDamped) * decayed(outer.depth - inner.depth);
}

// Q_n at `outer`, for each n.
template <class Real>
std::vector<Complex<Real>> outgoingShares(const Ratios<Real>& inner, const Ratios<Real>& outer) {
  // ξ_0 = −i exp(iz), whose growth under gain exactly offsets that of ψ_0.
  const auto [sine, cosine] = sineCosine(outer.z.re - inner.z.re);
  const Real fading = leading(outer.z.im) > 0 ? decayed((outer.depth - inner.depth) * 2.0) : Real{1};
  std::vector<Complex<Real>> q{inner.psiZeroDamped * reciprocal(outer.psiZeroDamped) * Complex<Real>{cosine, sine} *
                               fading};
  for (int n = 0; n + 1 < static_cast<int>(inner.h.size()); ++n) {
    q.push_back(q.back() * (inner.r(n) * outer.h[n]) * reciprocal(outer.r(n) * inner.h[n]));
  }
  return q;
}

template <class Real>
struct InLayer {
  Complex<Real> bracket;  // f_n/ψ_n, up to a constant
  Complex<Real> ratio;    // f_{n+1}/f_n
};

// The function that has the ratio `rho` at `inner`, seen at `outer`.
template <class Real>
InLayer<Real> carry(const Complex<Real>& rho, const Ratios<Real>& inner, const Ratios<Real>& outer,
                    const Complex<Real>& q, int n) {
  const Complex<Real> regular = rho - inner.h[n], outgoing = (inner.r(n) - rho) * q, bracket = regular + outgoing;
  return {bracket, mulAdd(regular, outer.r(n), outgoing * outer.h[n]) * reciprocal(bracket)};
}

}  // namespace scatterwave
