#include "surface/ring.hpp"

#include "special/gauss_legendre.hpp"

namespace scatterwave {

// ∫ Y_l(ŷ)/|x̂ − ŷ| = 4π Y_l(x̂)/(2l+1), so the singular weights are the smooth ones times Σ P_l(cosΘ). A kernel is
// given whole, and so they also take the factor |x̂ − ŷ| = 2 sin(Θ/2).
InnerRule::InnerRule(int degree) : thetas{0}, singularWeights{0}, smoothWeights{0}, quadrant(degree / 2 + 1) {
  const QuadratureRule<double> rule = polarRule(degree + 1);
  for (int t = 0; t <= degree; ++t) {
    const double x = std::cos(rule.nodes[t]), weight = rule.weights[t] * kPi / (2 * quadrant);
    double total = 0, legendre = 1, below = 0;
    for (int l = 0; l <= degree; ++l) {
      total += legendre;
      below = std::exchange(legendre, ((2 * l + 1) * x * legendre - l * below) / (l + 1));
    }
    thetas.push_back(rule.nodes[t]);
    singularWeights.push_back(weight * total * 2 * std::sin(rule.nodes[t] / 2));
    smoothWeights.push_back(weight);
  }
}

Azimuth azimuthOf(const MappedSurface& surface, double phi) {
  Azimuth functions{1};
  for (int order = 1; order <= surface.order(); ++order)
    functions.insert(functions.end(), {std::cos(order * phi), std::sin(order * phi)});
  return functions;
}

Site siteAt(const MappedSurface& surface, double theta, double phi) {
  const auto [point, u, v] = surface.patch(theta, phi);
  const Direction sphere = directionAt(theta, phi);
  return {{splat(point), splat(u), splat(v)}, splat(sphere.radial), splat(sphere.theta), splat(sphere.phi)};
}

Ring::Ring(const MappedSurface& surface, const InnerRule& rule, bool keepsSphere)
    : surface_(surface),
      packs_(packsFor(rule.quadrant)),
      keepsSphere_(keepsSphere),
      terms_(4UL * packs_ * surface.width()),
      sphere_(keepsSphere ? 4 * packs_ : 0),
      coefficients_(2UL * surface.width()),
      values_(6UL * surface.width()) {
  for (int pack = 0; pack < packs_; ++pack) {
    Pack phi{};
    for (int i = 0; i < kLanes; ++i) phi[i] = rule.azimuth(std::min(pack * kLanes + i, rule.quadrant - 1));
    azimuths_.push_back(sineCosine(phi));
  }
}

void Ring::move(double targetTheta, double ringTheta) {
  const auto [tiltSine, tiltCosine] = sineCosine(targetTheta);
  const auto [ringSine, ringCosine] = sineCosine(ringTheta);
  const auto tilted = [c = tiltCosine, s = tiltSine](const Vectors& a) {
    return Vectors{a.x * c + a.z * s, a.y, a.z * c - a.x * s};
  };
  for (int half = 0; half < 2; ++half) {
    for (int pack = 0; pack < packs_; ++pack) {
      const Pack cosine = half == 0 ? azimuths_[pack].cosine : -azimuths_[pack].cosine;
      Pack fromAxis{};
      // The points at ±φ have the same polar angle.
      for (int side = 0; side < 2; ++side) {
        const Pack sine = side == 0 ? azimuths_[pack].sine : -azimuths_[pack].sine;
        const PatchOf<Pack> sphere{tilted({cosine * ringSine, sine * ringSine, splat(ringCosine)}),
                                   tilted({cosine * ringCosine, sine * ringCosine, splat(-ringSine)}),
                                   tilted({-sine, cosine, Pack{}})};
        if (side == 0) fromAxis = squareRoot(sphere.point.x * sphere.point.x + sphere.point.y * sphere.point.y);
        for (int i = 0; side == 0 && i < kLanes; ++i) {
          surface_.coefficientsAt(std::atan2(fromAxis[i], sphere.point.z[i]), values_);
          for (std::size_t f = 0; f < coefficients_.size(); ++f)
            setLane(coefficients_[f], i, {values_[3 * f], values_[3 * f + 1], values_[3 * f + 2]});
        }
        place((2UL * half + side) * packs_ + pack, sphere, fromAxis);
      }
    }
  }
}

// A term a cos μφ + b sin μφ at the point's own azimuth plus the target's is such a term in the target's alone.
void Ring::place(std::size_t at, const PatchOf<Pack>& sphere, const Pack& sine) {
  if (keepsSphere_) sphere_[at] = sphere;
  const int width = surface_.width();
  const Pack inverse = 1.0 / sine;
  const Complex<Pack> azimuth{sphere.point.x * inverse, sphere.point.y * inverse};
  // The ring's first tangent is cosχ θ̂ + sinχ φ̂ of the unturned sphere.
  const Pack cosChi = sphere.v.y * azimuth.re - sphere.v.x * azimuth.im,
             sinChi = sphere.u.y * azimuth.re - sphere.u.x * azimuth.im;
  const auto term = [&](const Vectors& point, const Vectors& alongTheta, const Vectors& alongPhi) {
    return PatchOf<Pack>{point, mulAdd(alongTheta, cosChi, alongPhi * sinChi),
                         mulAdd(alongPhi, cosChi, alongTheta * -sinChi)};
  };
  PatchOf<Pack>* terms = &terms_[at * width];
  const Vectors *q = coefficients_.data(), *slope = q + width;
  terms[0] = term(q[0], slope[0], {});
  Complex<Pack> turn{splat(1), Pack{}};
  for (int i = 1; i < width; i += 2) {
    turn = turn * azimuth;
    const auto even = [&](const Vectors* c) { return mulAdd(c[i], turn.re, c[i + 1] * turn.im); };
    const auto odd = [&](const Vectors* c) { return mulAdd(c[i + 1], turn.re, c[i] * -turn.im); };
    const Pack rate = inverse * (0.5 * (i + 1));
    terms[i] = term(even(q), even(slope), odd(q) * rate);
    terms[i + 1] = term(odd(q), odd(slope), even(q) * -rate);
  }
}

}  // namespace scatterwave
