#include "tmatrix/mie.hpp"

#include "special/riccati_bessel.hpp"

namespace scatterwave {
namespace {

// k²C over 2π.
struct Sums {
  double scattering = 0;
  double absorption = 0;
  double omitted = 0;  // bounds what the terms beyond `order` add to either
};

// Each coefficient is p/(p + iu), with p = ψ_{n+1} − Gψ_n and u = χ_{n+1} − Gχ_n at x. With R = ψ_{n+1}(sx)/ψ_n(sx),
// G is sR for b_n and R/s + (n+1)(1 − 1/s²)/x for a_n. Unlike the form with derivatives, this does not cancel at
// small x, and the Wronskian gives absorption without a subtraction: Re a − |a|² = Im G/|p + iu|².
template <class Real>
Sums sumSeries(const Optics& optics, int order, int lastOrder) {
  using C = Complex<Real>;
  const Real x = roundedTo<Real>(optics.size), inverseX = reciprocal(x);
  const C s = roundedTo<Real>(optics.index), inverseS = reciprocal(s), inverseInside = inverseS * inverseX;
  const C contrast = contrastOf(s) * inverseS * inverseInside;
  Table<Real> outside(lastOrder + 2, 1);
  Table<C> inside(lastOrder + 2, 1);
  psiRatios<Real>({&inverseX, 1}, recurrenceStart({leading(x), 0}, lastOrder + 1, kRoundoff<Real>), outside);
  psiRatios<C>({&inverseInside, 1}, recurrenceStart(leading(s) * leading(x), lastOrder + 1, kRoundoff<Real>), inside);

  const SineCosine<Real> trig = sineCosine(x);
  Real psi = psiZero(trig, *outside[0]) * *outside[1];
  Real chiBelow = -trig.cosine, chi = nextChi(0, inverseX, chiBelow, trig.sine);
  DoubleDouble scattering, absorption;
  double omitted = 0;
  for (int n = 1; n <= lastOrder; ++n) {
    const Real psiAbove = psi * *outside[n + 1], chiAbove = nextChi(n, inverseX, chi, chiBelow);
    const C& ratio = *inside[n + 1];
    for (const C& g : {s * ratio, mulAdd(ratio, inverseS, contrast * (n + 1.0))}) {
      const C p = C{psiAbove} - g * psi, u = C{chiAbove} - g * chi;
      const Complex<double> inverse = safeReciprocal(leading(p + timesI(u)));
      const double scattered = (2 * n + 1) * squaredModulus(leading(p) * inverse);
      const double absorbed = (2 * n + 1) * leading(g.im) * squaredModulus(inverse);
      if (n <= order) {
        scattering = scattering + scattered;
        absorption = absorption + absorbed;
      } else {
        omitted += scattered + std::abs(absorbed);
      }
    }
    psi = psiAbove;
    chiBelow = chi;
    chi = chiAbove;
  }
  return {leading(scattering), leading(absorption), omitted};
}

template <class Real>
double estimateError(const Optics& optics, const Sums& sums, int order, int lastOrder) {
  const Sums other = sumSeries<Real>(optics.nudged(kParts<Real>), order, lastOrder);
  const double scatteringChange = std::abs(other.scattering - sums.scattering);
  const double absorptionChange = std::abs(other.absorption - sums.absorption);
  const double change = std::max(scatteringChange / sums.scattering,
                                 (scatteringChange + absorptionChange) / std::abs(sums.scattering + sums.absorption));
  // One difference can be small by luck, so add what the subtraction in p and the long recurrences typically cost.
  const double typical = kRoundoff<Real> * 8 * (1 / magnitude(optics.index + -1.0) + std::sqrt(lastOrder));
  const double error = 4 * change + typical + sums.omitted / sums.scattering + kResultRounding;
  return std::isnan(error) ? std::numeric_limits<double>::infinity() : error;
}

}  // namespace

Report solveSphere(const Optics& optics, const Settings& settings, CrossSections<double>& total,
                   const RunControl& run) {
  // Past this degree even a resonance is narrower than the spacing of doubles.
  const int complete = orderOfDecay(leading(optics.size), 2, 1e-34);
  Report report{.order = settings.order == kAutomatic ? complete : settings.order};
  const int order = std::min(report.order, complete), lastOrder = complete + 1;
  Sums sums;
  if (!optics.transparent()) {
    bool extended = settings.parts > 1;
    if (!extended) {
      sums = sumSeries<double>(optics, order, lastOrder);
      if (settings.tolerance > 0) report.error = estimateError<double>(optics, sums, order, lastOrder);
      extended = settings.parts == kAutomatic && report.error > settings.tolerance;
    }
    run.poll();
    if (extended) {
      sums = sumSeries<DoubleDouble>(optics, order, lastOrder);
      if (settings.tolerance > 0) report.error = estimateError<DoubleDouble>(optics, sums, order, lastOrder);
      report.parts = 2;
    }
  }
  if (report.error > settings.tolerance) report.obstacle = order < complete ? Obstacle::Fixed : Obstacle::Rounding;
  std::ranges::fill(total.extinction, 2 * kPi * (sums.scattering + sums.absorption));
  std::ranges::fill(total.scattering, 2 * kPi * sums.scattering);
  return report;
}

}  // namespace scatterwave
