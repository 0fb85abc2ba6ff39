// With γ the angle from the wave's axis, and ε = 1 for l = 0 and 2 beyond:
//   exp(ikr cosγ) = Σ iˡ (2l+1) j_l P_l(cosγ)  = Σ iˡ ε J_l cos lγ,
//   exp(ikR)/R = ik Σ (2l+1) j_l(r<) h_l(r>) P_l(cosγ),   H_0(kR) = Σ ε J_l(r<) H_l(r>) cos lγ.
#include "series/series.hpp"

namespace scatterwave {
namespace {

using Plain = Scaled::Plain;

class SoundExpansion final : public PartialWaves {
 public:
  SoundExpansion(const Onion& onion, const RadialModes& modes, const Incident& wave, int order)
      : onion_(onion),
        wave_(wave),
        order_(order),
        axis_(unitAlong(wave.place)),
        isPlane_(wave.type == Incident::kPlane),
        home_(isPlane_ || wave.inside ? onion.background() : onion.regionAt(length(wave.place))),
        fields_(onion.background() + 1) {
    const Plain k = onion.wavenumberIn(home_);
    const RadialWaves source(onion.dimension, k, isPlane_ ? 1 / onion.wavenumber : length(wave.place),
                             isPlane_ ? 0 : order);
    for (int l = 0; l <= order; ++l) {
      const Plain factor = plainOf(wave.strength[0]) * weight(l) *
                           (isPlane_               ? powerOfI(l)
                            : onion.dimension == 3 ? Plain(0, 1) * k
                                                   : 1);
      for (int region = 0; region <= onion.background(); ++region) {
        // From within an obstacle, the boundary condition leaves just minus each outgoing wave.
        const Mixture field = isPlane_      ? modes.response(l, region)
                              : wave.inside ? Mixture{0, -source.regular[l].value}
                                            : modes.response(l, region, home_, source);
        fields_[region].push_back({field.regular * factor, field.outgoing * factor});
      }
      farTerms_.push_back(fields_.back().back().outgoing.plain() * powerOfI(-l));
    }
  }

  [[nodiscard]] Field far(const Vector& direction) const override {
    const double k = onion_.wavenumber;
    const Plain factor = onion_.dimension == 3 ? Plain(0, -1 / k) : Plain(1, -1) / std::sqrt(kPi * k);
    Plain value = factor * sum(direction, [&](int l) { return farTerms_[l]; });
    // The series of a source in a layer is the total field.
    if (home_ < onion_.background())
      value -= plainOf(wave_.strength[0]) * (onion_.dimension == 3 ? 1 : factor) *
               std::polar(1.0, -k * dot(direction, wave_.place));
    return {complexOf(value)};
  }

  [[nodiscard]] Field near(const Vector& x) const override {
    const int region = wave_.inside ? onion_.background() : onion_.regionAt(length(x));
    Plain value = seriesAt(x, region, &Radial::value);
    if (region < onion_.background() && region == home_) value += direct(x, onion_.wavenumberIn(region)).value.plain();
    if (region < onion_.background() || home_ < onion_.background())
      value -= direct(x, onion_.wavenumber).value.plain();
    return {complexOf(value)};
  }

  [[nodiscard]] Field incident(const Vector& x) const override {
    return {complexOf(direct(x, onion_.wavenumber).value.plain())};
  }

  [[nodiscard]] Field density(const Vector& direction) const override {
    const Vector x = direction * onion_.coreRadius;
    const Plain k = onion_.wavenumberIn(0);
    const bool soft = onion_.core == Core::Soft;
    const auto part = soft ? &Radial::derivative : &Radial::value;
    return {complexOf((seriesAt(x, 0, part) + (home_ == 0 ? (direct(x, k).*part).plain() : 0)) * (soft ? k : 1))};
  }

  [[nodiscard]] std::array<double, 2> powers() const override {
    const double k = onion_.wavenumber, unit = (onion_.dimension == 3 ? 4 * kPi / k : 4) / k;
    const Plain amplitude = plainOf(wave_.strength[0]);
    double scattering = 0, extinction = 0;
    for (int l = 0; l <= order_; ++l) {
      scattering += unit * std::norm(farTerms_[l]) / weight(l);
      extinction -= unit * (farTerms_[l] * std::conj(amplitude)).real();
    }
    return {scattering, extinction - scattering};
  }

 private:
  [[nodiscard]] double weight(int l) const { return onion_.dimension == 3 ? 2 * l + 1 : l == 0 ? 1 : 2; }

  // Σ term(l) P_l(cosγ), or with cos lγ.
  template <class Term>
  [[nodiscard]] Plain sum(const Vector& direction, Term term) const {
    const double cosine = dot(direction, axis_), angle = std::atan2(length(cross(direction, axis_)), cosine);
    // Legendre's recurrence on differences from the nearer pole (Reinsch's form) keeps its digits there.
    const double half = cosine > 0 ? std::sin(angle / 2) : std::cos(angle / 2), drop = -2 * half * half;
    Plain total = 0;
    double legendre = 1, step = 0;
    for (int l = 0; l <= order_; ++l) {
      total += term(l) * (onion_.dimension == 2      ? std::cos(l * angle)
                          : cosine > 0 || l % 2 == 0 ? legendre
                                                     : -legendre);
      step = ((2 * l + 1) * drop * legendre + l * step) / (l + 1);
      legendre += step;
    }
    return total;
  }

  [[nodiscard]] Plain seriesAt(const Vector& x, int region, Scaled Radial::*part) const {
    const RadialWaves waves(onion_.dimension, onion_.wavenumberIn(region), length(x), order_,
                            region < onion_.background());
    return sum(unitAlong(x), [&](int l) { return (fields_[region][l].at(waves, l).*part).plain(); });
  }

  // The wave in a uniform medium, and its derivative with respect to kr.
  [[nodiscard]] Radial direct(const Vector& x, Plain k) const {
    const Plain amplitude = plainOf(wave_.strength[0]);
    if (isPlane_) {
      const Scaled value = Scaled::exp(Plain(0, 1) * k * dot(axis_, x)) * amplitude;
      return {value, value * Plain(0, dot(axis_, unitAlong(x)))};
    }
    const Vector gap = x - wave_.place;
    const Radial h = outgoingRadial(onion_.dimension, k * length(gap), 0)[0];
    const Plain factor = amplitude * (onion_.dimension == 3 ? Plain(0, 1) * k : 1);
    return {h.value * factor, h.derivative * (factor * dot(unitAlong(gap), unitAlong(x)))};
  }

  const Onion& onion_;
  const Incident& wave_;
  int order_;
  Vector axis_;
  bool isPlane_;
  int home_;
  std::vector<std::vector<Mixture>> fields_;
  std::vector<Plain> farTerms_;
};

}  // namespace

std::unique_ptr<PartialWaves> soundExpansion(const Onion& onion, const RadialModes& modes, const Incident& wave,
                                             int order) {
  return std::make_unique<SoundExpansion>(onion, modes, wave, order);
}

}  // namespace scatterwave
