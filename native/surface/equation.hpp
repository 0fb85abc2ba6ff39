// The boundary integral equations, as kernels between a target x and a source y. Φ = exp(ikr)/4πr, normals point out
// of the body, and S, K, K′ and T are the single layer, the double layer and their normal derivatives on the surface.
#pragma once

#include <cstdint>
#include <utility>

#include "geometry/surface.hpp"
#include "waves/green.hpp"

namespace scatterwave {

enum class Formulation : std::uint8_t {
  SoftCombined,       // u = (D − iηS)φ:  (½ + K − iηS)φ = −u_inc
  SoftDirect,         // u = −Sφ:  (½ + K′ − iηS)φ = ∂u_inc/∂n − iηu_inc
  ImpedanceCombined,  // u = (D − iηS)φ in ∂u/∂n + iμu, with T in Maue's weak form
  ImpedanceDirect,    // u = (D + iμS)φ:  (½ − K − iμS)φ = u_inc; singular at interior Dirichlet eigenvalues
  ConductorCombined,  // E = ikSa + (i/k)∇S div a − η curl S(n × a), tested on the tangents
  ConductorMagnetic,  // E = curl Sm, in n × E; singular at interior Maxwell eigenvalues
};

struct Equation {
  Formulation formulation;
  double wavenumber, coupling;
  Complex<double> impedance;

  [[nodiscard]] bool electromagnetic() const { return formulation >= Formulation::ConductorCombined; }
  [[nodiscard]] bool hasVectorKernel() const {
    return electromagnetic() || formulation == Formulation::ImpedanceCombined;
  }
  [[nodiscard]] bool hasScalarKernel() const { return formulation != Formulation::ConductorMagnetic; }
};

// A patch together with the point of the sphere and the two tangents that it comes from.
struct Site : PatchOf<Pack> {
  Vectors radial, first, second;
};

using Pair = std::array<Vectors, 2>;

// The sphere's tangents, turned by the rotation that takes its normal to the surface's (Ganesh and Hawkins 2008).
SCATTERWAVE_INLINE Pair turnedTangents(const Site& site, const Vectors& normal) {
  const Vectors between = (site.radial + normal) * (1.0 / (1.0 + dot(normal, site.radial)));
  return {site.first - between * dot(normal, site.first), site.second - between * dot(normal, site.second)};
}

// What the two components of a tangential unknown stand for at a site, per unit area of the sphere.
template <Formulation kFormulation>
struct Currents {
  Vectors normal;  // of unit length
  Pack area;
  Pair test, electric, magnetic;

  SCATTERWAVE_INLINE Currents(const Site& site, double coupling)
      : normal(cross(site.u, site.v)), area(squareRoot(dot(normal, normal))) {
    normal = normal * (1.0 / area);
    if constexpr (kFormulation == Formulation::ConductorMagnetic) {
      const Pair turned = turnedTangents(site, normal);
      test = {cross(turned[0], normal), cross(turned[1], normal)};
      magnetic = {turned[0] * area, turned[1] * area};
    } else if constexpr (kFormulation == Formulation::ConductorCombined) {
      // Piola's map, under which the surface divergence is that on the sphere.
      test = electric = {site.u, site.v};
      magnetic = {cross(site.u, normal) * coupling, cross(site.v, normal) * coupling};
    } else {
      // n × ∇φ, from the sphere's gradient.
      test = electric = {site.v, site.u * -1.0};
    }
  }
};

// The entries of a kernel: [2 × source component + target component] between tangential fields, then between scalars.
using Entries = std::array<Complex<Pack>, 5>;
inline constexpr int kScalarEntry = 4;

template <Formulation kFormulation>
class LayerKernel {
 public:
  static constexpr bool kAcoustic = kFormulation < Formulation::ConductorCombined;
  static constexpr bool kWeak = kFormulation == Formulation::ImpedanceCombined;

  LayerKernel(const Equation& equation, const Site& target)
      : k_(equation.wavenumber),
        eta_(equation.coupling),
        mu_(equation.impedance),
        x_(target.point),
        at_(target, eta_) {}

  SCATTERWAVE_INLINE Entries operator()(const Site& source, double singularWeight, double smoothWeight) const {
    const Vectors gap = x_ - source.point;
    const Green green(gap, k_, singularWeight, smoothWeight);
    const Currents<kFormulation> from(source, eta_);
    Entries entries{};
    if constexpr (kAcoustic) entries[kScalarEntry] = acoustic(green, gap, from);
    if constexpr (kFormulation == Formulation::ConductorCombined)
      entries[kScalarEntry] = timesI(green.value) * (-1 / k_);
    const Pair across{cross(at_.test[0], gap), cross(at_.test[1], gap)};
#pragma GCC unroll 4
    for (int e = 0; e < 4; ++e) {
      const Pack parallel = dot(at_.test[e % 2], from.electric[e / 2]);
      if constexpr (kWeak) entries[e] = green.value * -parallel;
      if constexpr (!kAcoustic) entries[e] = green.slope * dot(across[e % 2], from.magnetic[e / 2]);
      if constexpr (kFormulation == Formulation::ConductorCombined)
        entries[e] = mulAdd(timesI(green.value), parallel * k_, entries[e]);
    }
    return entries;
  }

  // The jump of the layer potentials, which multiplies the density at the target itself.
  [[nodiscard]] Entries jump() const {
    Entries entries{};
    if constexpr (kWeak) {
      entries[kScalarEntry] = timesI(splat(mu_ + eta_)) * (at_.area * 0.5);
    } else if constexpr (kAcoustic) {
      entries[kScalarEntry].re = splat(0.5);
    } else {
      for (int e = 0; e < 4; ++e)
        entries[e].re = dot(at_.test[e % 2], cross(at_.magnetic[e / 2], at_.normal)) * 0.5 / at_.area;
    }
    return entries;
  }

 private:
  SCATTERWAVE_INLINE Complex<Pack> acoustic(const Green& green, const Vectors& gap,
                                            const Currents<kFormulation>& from) const {
    const Complex<Pack> single = green.value * from.area, iMu = timesI(splat(mu_));
    const Complex<Pack> ofSource = green.slope * (dot(gap, from.normal) * -from.area),
                        ofTarget = green.slope * (dot(gap, at_.normal) * from.area);
    if constexpr (kFormulation == Formulation::SoftCombined) return ofSource - timesI(single) * eta_;
    if constexpr (kFormulation == Formulation::SoftDirect) return ofTarget - timesI(single) * eta_;
    if constexpr (kFormulation == Formulation::ImpedanceDirect) return -(ofSource + single * iMu);
    // ⟨Tφ, ψ⟩ = ∬ Φ (k² n·n′ φψ − (n × ∇φ)·(n′ × ∇ψ)), whose second term is the vector kernel.
    const Complex<Pack> normals = single * (dot(at_.normal, from.normal) * (k_ * k_));
    return (normals - timesI(ofTarget) * eta_ + iMu * (ofSource - timesI(single) * eta_)) * at_.area;
  }

  double k_, eta_;
  Complex<double> mu_;
  Vectors x_;
  Currents<kFormulation> at_;
};

// Calls use.template operator()<formulation>().
template <class Use>
void withFormulation(Formulation formulation, Use use) {
  [&]<int... kIndex>(std::integer_sequence<int, kIndex...>) {
    ((static_cast<int>(formulation) == kIndex ? use.template operator()<static_cast<Formulation>(kIndex)>() : void()),
     ...);
  }
  (std::make_integer_sequence<int, 6>{});
}

}  // namespace scatterwave
