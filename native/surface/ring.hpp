// The singular quadrature of Ganesh and Graham (2004): the sphere is turned to put the target at its pole, and the
// rule is made of rings about that pole.
#pragma once

#include "surface/equation.hpp"

namespace scatterwave {

// It is exact for harmonics up to `degree`: times 1/|x̂ − ŷ| with the singular weights, and alone with the smooth.
struct InnerRule {
  // Ring 0 is the pole itself and has no weight: it carries the jump.
  std::vector<double> thetas, singularWeights, smoothWeights;
  // A ring has four quadrants of this many points: at φ = (i + ½)π/2Q, and at −φ, π − φ and φ − π.
  int quadrant;

  explicit InnerRule(int degree);
  [[nodiscard]] double azimuth(int i) const { return (i + 0.5) * kPi / (2 * quadrant); }
};

// A target's azimuth, as the functions 1, cos φ, sin φ, cos 2φ, ... of it.
using Azimuth = std::vector<double>;
Azimuth azimuthOf(const MappedSurface& surface, double phi);

Site siteAt(const MappedSurface& surface, double theta, double phi);

// One ring about each target of a latitude. They differ only by a turn about z, so the surface's tables are read once.
class Ring {
 public:
  Ring(const MappedSurface& surface, const InnerRule& rule, bool keepsSphere);

  void move(double targetTheta, double ringTheta);
  [[nodiscard]] int packs() const { return packs_; }

  // Spare lanes of a quadrant's last pack repeat a point.
  template <bool kWithSphere>
  [[nodiscard]] SCATTERWAVE_INLINE Site site(int quadrant, int pack, const Azimuth& azimuth) const {
    const std::size_t at = 1UL * quadrant * packs_ + pack;
    const PatchOf<Pack>* terms = &terms_[at * azimuth.size()];
    Site site{terms[0], {}, {}, {}};
    for (std::size_t f = 1; f < azimuth.size(); ++f) {
      const Pack factor = splat(azimuth[f]);
      site.point = mulAdd(terms[f].point, factor, site.point);
      site.u = mulAdd(terms[f].u, factor, site.u);
      site.v = mulAdd(terms[f].v, factor, site.v);
    }
    if constexpr (kWithSphere) {
      const auto turned = [&azimuth](const Vectors& a) {
        return Vectors{a.x * azimuth[1] - a.y * azimuth[2], a.y * azimuth[1] + a.x * azimuth[2], a.z};
      };
      site.radial = turned(sphere_[at].point);
      site.first = turned(sphere_[at].u);
      site.second = turned(sphere_[at].v);
    }
    return site;
  }

 private:
  void place(std::size_t at, const PatchOf<Pack>& sphere, const Pack& sine);

  const MappedSurface& surface_;
  int packs_;
  bool keepsSphere_;
  std::vector<SineCosine<Pack>> azimuths_;
  std::vector<PatchOf<Pack>> terms_, sphere_;
  std::vector<Vectors> coefficients_;
  std::vector<double> values_;
};

}  // namespace scatterwave
