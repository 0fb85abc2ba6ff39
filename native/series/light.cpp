// About the wave's axis, with π_l = P_l′(cosθ), τ_l = d(π_l sinθ)/dθ, z̃ = (xz)′/x, and c(φ) a wave of order 1,
//   M[c] = z (c′ π θ̂ − c τ φ̂),   N[c] = l(l+1) (z/x) c π sinθ r̂ + z̃ (c τ θ̂ + c′ π φ̂).
// Let c = p·(cosφ, sinφ) for the part of a polarisation or a moment p across the axis, and w = (2l+1)/(l(l+1)). Then
//   p exp(ikz) = Σ iˡ w (M[−c′] − i N[c]),
//   (1 + ∇∇/k²) p exp(ikR)/R = ik Σ w (z(x′) M[−c′] + z̃(x′) N[c]) + ik p_z Σ (2l+1) (z(x′)/x′) N₀,
// where x′ belongs to the source, and M₀ and N₀ have c = 1 and P_l. A curl turns M into kN and N into kM.
#include "series/series.hpp"

namespace scatterwave {
namespace {

using Plain = Scaled::Plain;
using Components = std::array<Plain, 3>;  // along r̂, θ̂ and φ̂

// Terms that share their c(φ) and their kind of wave.
struct Part {
  enum Azimuth : std::uint8_t { kAlong, kAcross, kAxial };  // c, −c′, or 1

  bool electric;
  Azimuth azimuth;
  std::vector<Scaled> coefficients;
};

class LightExpansion final : public PartialWaves {
 public:
  LightExpansion(const Onion& onion, std::span<const RadialModes> modes, const Incident& wave, int order)
      : onion_(onion), modes_(modes), wave_(wave), order_(order) {
    const Vector axis = unitAlong(wave.place);
    frame_ = directionAt(std::atan2(std::hypot(axis.x, axis.y), axis.z), std::atan2(axis.y, axis.x));
    const auto along = [&p = wave.strength](const Vector& e) { return plainOf(p[0] * e.x + p[1] * e.y + p[2] * e.z); };
    across_ = {along(frame_.theta), along(frame_.phi)};

    const double k = onion.wavenumber;
    const bool plane = wave.type == Incident::kPlane, curled = wave.type == Incident::kMagneticDipole;
    const RadialWaves source(3, k, plane ? 1 / k : length(wave.place), plane ? 0 : order);
    const Plain strength = curled ? Plain(0, k * k) : -k * k;
    parts_ = {{curled, Part::kAcross, {0}}, {!curled, Part::kAlong, {0}}, {!curled, Part::kAxial, {0}}};
    for (int l = 1; l <= order; ++l) {
      const double w = (2 * l + 1) / (l * (l + 1.0));
      const Radial z = plane ? Radial{} : (wave.inside ? source.regular : source.outgoing)[l];
      parts_[0].coefficients.push_back(plane ? w * powerOfI(l) : z.value * (strength * w));
      parts_[1].coefficients.push_back(plane ? w * powerOfI(l - 1)
                                             : (z.derivative + z.value / source.x) * (strength * w));
      parts_[2].coefficients.push_back(z.value / source.x * (strength * along(axis) * (2.0 * l + 1)));
    }
    if (plane) parts_.pop_back();
    for (const Part& part : parts_) {
      std::vector<Plain>& terms = farTerms_.emplace_back(1);
      for (int l = 1; l <= order; ++l)
        terms.push_back((part.coefficients[l] * response(part, l, onion.background()).outgoing).plain() * powerOfI(-l));
    }
  }

  // h_l ~ (−i)^(l+1) exp(ix)/x.
  [[nodiscard]] Field far(const Vector& direction) const override {
    return sum(direction, false, [&](std::size_t p, int l) {
      const Plain term = farTerms_[p][l] / onion_.wavenumber;
      return Components{term * Plain(0, -1), term, 0};
    });
  }

  [[nodiscard]] Field near(const Vector& x) const override {
    const int region = wave_.inside ? onion_.background() : onion_.regionAt(length(x));
    const Field field = seriesAt(x, region, false), other = region < onion_.background() ? incident(x) : Field{};
    return {field[0] - other[0], field[1] - other[1], field[2] - other[2]};
  }

  [[nodiscard]] Field incident(const Vector& x) const override { return wave_.at(x, onion_.wavenumber, true); }

  [[nodiscard]] Field density(const Vector& direction) const override {
    const Vector x = direction * onion_.coreRadius;
    const Complex<double> factor = complexOf(onion_.wavenumberIn(0) / Plain(0, onion_.wavenumber));
    Fields magnetic = times(splat(seriesAt(x, 0, true)), splat(factor));
    if (onion_.background() == 0) magnetic = magnetic + wave_.light(splat(x), onion_.wavenumber).magnetic;
    return lane(cross(splat(direction), magnetic), 0);
  }

  [[nodiscard]] std::array<double, 2> powers() const override {
    const double unit =
        2 * kPi * (std::norm(across_[0]) + std::norm(across_[1])) / (onion_.wavenumber * onion_.wavenumber);
    double scattering = 0, extinction = 0;
    for (const Part& part : parts_) {
      for (int l = 1; l <= order_; ++l) {
        const Plain t = response(part, l, onion_.background()).outgoing.plain();
        scattering += unit * (2 * l + 1) * std::norm(t);
        extinction -= unit * (2 * l + 1) * t.real();
      }
    }
    return {scattering, extinction - scattering};
  }

 private:
  // From within the conductor, the boundary condition leaves just minus each outgoing wave.
  [[nodiscard]] Mixture response(const Part& part, int l, int region) const {
    return wave_.inside ? Mixture{0, -1} : modes_[part.electric ? 1 : 0].response(l, region);
  }

  [[nodiscard]] Field seriesAt(const Vector& x, int region, bool curled) const {
    const RadialWaves waves(3, onion_.wavenumberIn(region), length(x), order_, region < onion_.background());
    return sum(unitAlong(x), curled, [&](std::size_t p, int l) {
      const Radial z = response(parts_[p], l, region).at(waves, l);
      const Scaled &c = parts_[p].coefficients[l], over = z.value / waves.x;
      return Components{(c * z.value).plain(), (c * (z.derivative + over)).plain(), (c * over).plain()};
    });
  }

  // radial(part, l) gives z, z̃ and z/x, times the coefficient.
  template <class RadialOf>
  [[nodiscard]] Field sum(const Vector& direction, bool curled, RadialOf radial) const {
    const double x = dot(direction, frame_.theta), y = dot(direction, frame_.phi),
                 cosine = dot(direction, frame_.radial);
    const double sine = std::hypot(x, y), phi = std::atan2(y, x);
    const Plain c = across_[0] * std::cos(phi) + across_[1] * std::sin(phi),
                slope = across_[1] * std::cos(phi) - across_[0] * std::sin(phi);
    Components total{};
    double legendre = cosine, legendreBelow = 1, pi = 1, piBelow = 0;
    for (int l = 1; l <= order_; ++l) {
      const double degree = l * (l + 1.0), tau = degree * legendre - cosine * pi;
      for (std::size_t p = 0; p < parts_.size(); ++p) {
        const Part::Azimuth azimuth = parts_[p].azimuth;
        const Plain own = azimuth == Part::kAlong ? c : -slope, turned = azimuth == Part::kAlong ? slope : c;
        // The harmonic, and its gradient on the sphere.
        const Components y3 = azimuth == Part::kAxial ? Components{legendre, -sine * pi, 0}
                                                      : Components{own * pi * sine, own * tau, turned * pi};
        const auto [z, riccati, over] = radial(p, l);
        const Components term = parts_[p].electric != curled
                                    ? Components{degree * over * y3[0], riccati * y3[1], riccati * y3[2]}
                                    : Components{0, z * y3[2], -z * y3[1]};
        for (int i = 0; i < 3; ++i) total[i] += term[i];
      }
      piBelow = std::exchange(pi, piBelow + (2 * l + 1) * legendre);
      legendreBelow = std::exchange(legendre, ((2 * l + 1) * cosine * legendre - l * legendreBelow) / (l + 1));
    }
    const Vector outward = frame_.theta * std::cos(phi) + frame_.phi * std::sin(phi),
                 around = frame_.phi * std::cos(phi) - frame_.theta * std::sin(phi);
    return inCartesian({complexOf(total[0]), complexOf(total[1]), complexOf(total[2])}, direction,
                       outward * cosine - frame_.radial * sine, around);
  }

  const Onion& onion_;
  std::span<const RadialModes> modes_;
  const Incident& wave_;
  int order_;
  Direction frame_;
  std::array<Plain, 2> across_;
  std::vector<Part> parts_;
  std::vector<std::vector<Plain>> farTerms_;
};

}  // namespace

std::unique_ptr<PartialWaves> lightExpansion(const Onion& onion, std::span<const RadialModes> modes,
                                             const Incident& wave, int order) {
  return std::make_unique<LightExpansion>(onion, modes, wave, order);
}

}  // namespace scatterwave
