// With z = sx and the angular functions times A_n, a wave's coefficients c = −is Q⁻¹v give
//   E = 2 Σ i^(n−1) exp(imφ) {c_M (ψ/z)(iπθ̂ − τφ̂) + c_E [n(n+1)(ψ/z²) d r̂ + (ψ′/z)(τθ̂ + iπφ̂)]},
// and curl E/ik is −is times the same with c_M and c_E swapped.
#include "tmatrix/near/inside_field.hpp"

#include "special/riccati_bessel.hpp"

namespace scatterwave {
namespace {

using C = Complex<double>;

struct Radial {
  Complex<Pack> overZ, slopeOverZ, radial;
};

SCATTERWAVE_INLINE void addMode(const Complex<Pack>& magnetic, const Complex<Pack>& electric, const Radial& f,
                                const Angular<Pack>& angular, ModalField& spherical) {
  const Complex<Pack> m = magnetic * f.overZ, e = electric * f.slopeOverZ;
  spherical[0] = mulAdd(electric * f.radial, angular.d, spherical[0]);
  spherical[1] = mulAdd(timesI(m), angular.pi, mulAdd(e, angular.tau, spherical[1]));
  spherical[2] = mulSub(m, angular.tau, mulAdd(timesI(e), angular.pi, spherical[2]));
}

ModalField inCylindrical(const ModalField& e, double cosine, double sine) {
  return {e[0] * sine + e[1] * cosine, e[2], e[0] * cosine - e[1] * sine};
}

}  // namespace

InsideField::InsideField(Ebcm& ebcm, const Ladder& ladder, const Optics& optics, const Meridian& meridian,
                         const Incidence& incidence, std::span<const Channel> channels, const Settings& settings,
                         const RunControl& run)
    : index_(leading(optics.index)), order_(ladder.resolution(0).order), channels_(static_cast<int>(channels.size())) {
  std::array<MeridianPoint, 16> probes;
  for (int j = 0; j < 16; ++j) probes[j] = meridian.at((j + 0.5) / 16);
  const int highestM = settings.azimuthalOrder == kAutomatic ? order_ : settings.azimuthalOrder;
  std::vector<Group> solved;
  Table<Fields> fields;
  for (int firstM = 0; firstM <= order_; firstM += kLanes) {
    const Table<Complex<Pack>> inside = ebcm.solveInside(optics, ladder.resolution(firstM), incidence, run);
    const Modes modes{firstM, meridian.mirror()};
    groups_.assign(1, {firstM, {order_ + 1, channels_}});
    Table<std::array<Complex<Pack>, 2>>& coefficients = groups_[0].coefficients;
    for (int n = modes.firstDegree(); n <= order_; ++n) {
      for (int c = 0; c < channels_; ++c) {
        const auto [wave, polarization] = channels[c];
        const Complex<Pack> factor = splat(timesPowerOfI(index_ * 2.0, n + (polarization == kPhi ? 1 : 2)));
        for (const bool electric : {false, true}) {
          coefficients[n][c][electric ? 1 : 0] =
              inside[waveRow(wave, polarization, modes.system(n, electric))][modes.index(n, electric)] * factor;
        }
      }
    }

    evaluate(probes, false, fields);
    Pack strength{};
    for (int i = 0; i < fields.rows() * channels_; ++i) {
      const Pack size = magnitude(fields[0][i].e[0]) + magnitude(fields[0][i].e[1]) + magnitude(fields[0][i].e[2]);
      strength = select(strength > size, strength, size);
    }
    for (int i = 0; i < kLanes; ++i) strengths_.push_back(strength[i]);
    const Mask kept = countingFrom(firstM) <= highestM;
    for (int i = 0; i < coefficients.rows() * channels_; ++i) {
      for (Complex<Pack>& coefficient : coefficients[0][i]) coefficient = select(kept, coefficient, Complex<Pack>{});
    }
    if (firstM <= highestM) solved.push_back(std::move(groups_[0]));

    // A wave near the axis has a strong m = 1 beside a weak m = 0, so look no sooner than at m = 2.
    const double last = strengths_.back() / *std::ranges::max_element(strengths_);
    if (firstM + kLanes > 2 && !(last > 0.02 * settings.target())) break;
  }
  groups_ = std::move(solved);
  const int known = static_cast<int>(strengths_.size());
  for (int m = std::min(highestM + 1, known - 1); m < known; ++m) omitted_ += 2 * strengths_[m];
  omitted_ /= *std::ranges::max_element(strengths_);
  strengths_.resize(std::min(known, highestM + 1));
}

int InsideField::highestAbove(double share) const {
  const double least = share * *std::ranges::max_element(strengths_);
  int m = static_cast<int>(strengths_.size()) - 1;
  while (m > 0 && strengths_[m] < least) --m;
  return m;
}

void InsideField::evaluate(std::span<const MeridianPoint> points, bool withH, Table<Fields>& fields) const {
  const int count = static_cast<int>(points.size());
  std::vector<double> cosines(count), sines(count);
  std::vector<C> z(count), inverse(count);
  double farthest = 0;
  for (int j = 0; j < count; ++j) {
    const double r = std::hypot(points[j].rho, points[j].z);
    cosines[j] = r > 0 ? points[j].z / r : 1;
    sines[j] = r > 0 ? points[j].rho / r : 0;
    z[j] = index_ * std::max(r, 1e-40);
    inverse[j] = reciprocal(z[j]);
    farthest = std::max(farthest, r);
  }
  Table<C> psi(order_ + 1, count);
  psiRatios<C>(inverse, recurrenceStart(index_ * farthest, order_, kRoundoff<double>), psi);
  for (int j = 0; j < count; ++j) psi[0][j] = psiZero(sineCosine(z[j]), psi[0][j]);
  for (int n = 1; n <= order_; ++n) {
    for (int j = 0; j < count; ++j) psi[n][j] = psi[n][j] * psi[n - 1][j];
  }

  fields.reshape(count, parts());
  std::fill_n(fields[0], count * parts(), Fields{});
  for (int g = 0; g < groups(); ++g) {
    angularFunctions<double>(groups_[g].firstM, order_, cosines, sines,
                             [&](int n, int j, const Angular<Pack>& angular) {
                               const C overZ = psi[n][j] * inverse[j];
                               const Radial f{splat(overZ), splat((psi[n - 1][j] - overZ * n) * inverse[j]),
                                              splat(overZ * inverse[j] * (n * (n + 1.0)))};
                               for (int c = 0; c < channels_; ++c) {
                                 const auto& [magnetic, electric] = groups_[g].coefficients[n][c];
                                 Fields& sum = fields[j][g * channels_ + c];
                                 addMode(magnetic, electric, f, angular, sum.e);
                                 if (withH) addMode(electric, magnetic, f, angular, sum.h);
                               }
                             });
  }
  const Complex<Pack> toH = splat(-timesI(index_));
  for (int j = 0; j < count; ++j) {
    for (int part = 0; part < parts(); ++part) {
      auto& [e, h] = fields[j][part];
      e = inCylindrical(e, cosines[j], sines[j]);
      if (withH) h = inCylindrical({h[0] * toH, h[1] * toH, h[2] * toH}, cosines[j], sines[j]);
    }
  }
}

}  // namespace scatterwave
