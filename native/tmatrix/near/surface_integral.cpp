#include "tmatrix/near/surface_integral.hpp"

#include "special/elementary.hpp"

namespace scatterwave {
namespace {

// A panel serves a point this many of its lengths away, where each Gauss node gains a factor of exp(2).
constexpr double kSeparation = 0.6;

double widest(const Meridian& meridian) {
  double rho = 0;
  for (int j = 1; j < 16; ++j) rho = std::max(rho, meridian.at(j / 16.0).rho);
  return rho;
}

}  // namespace

SurfaceIntegral::SurfaceIntegral(const Meridian& meridian, const InsideField& inside, int basePanels, double demand)
    : meridian_(meridian),
      inside_(inside),
      basePanels_(basePanels),
      rule_(gaussLegendreOn(0, 1, static_cast<int>(demand / 2) + 2)),
      azimuth_(inside.groups(), inside.highestAbove(std::exp(-demand)) + 1 + widest(meridian), demand) {}

void SurfaceIntegral::addPanel(double from, double to) {
  Panel& panel = panels_.emplace_back(Panel{from, to, {}});
  for (std::size_t j = 0; j < rule_.nodes.size(); ++j) {
    const MeridianPoint& ring = panel.rings.emplace_back(meridian_.at(from + (to - from) * rule_.nodes[j]));
    // The greatest speed, not the mean: at a sharp tip the parameter squeezes lengths, and distances with them.
    panel.length = std::max(panel.length, (to - from) * std::hypot(ring.normalRho, ring.normalZ));
  }
}

void SurfaceIntegral::fillCurrents(Panel& panel) {
  pollCurrentRun();
  Table<InsideField::Fields> fields;
  inside_.evaluate(panel.rings, true, fields);
  panel.currents.reshape(fields.rows(), fields.columns());
  const Complex<Pack> permittivity = splat(inside_.index() * inside_.index());
  for (int j = 0; j < fields.rows(); ++j) {
    const MeridianPoint& ring = panel.rings[j];
    const double weight = ring.rho * rule_.weights[j] * (panel.to - panel.from) / (4 * kPi);
    const double nRho = ring.normalRho * weight, nZ = ring.normalZ * weight;
    const auto crossed = [&](const ModalField& f) {
      return ModalField{f[1] * -nZ, f[0] * nZ - f[2] * nRho, f[1] * nRho};
    };
    for (int part = 0; part < fields.columns(); ++part) {
      const auto& [e, h] = fields[j][part];
      panel.currents[j][part] = {crossed(h), crossed(e), (e[0] * nRho + e[2] * nZ) * permittivity};
    }
  }
}

void SurfaceIntegral::evaluate(double rho, double z, ModalField* parts) {
  constexpr std::size_t kKeptBytes = 32 << 20;
  if (panels_.size() * rule_.nodes.size() * inside_.parts() * sizeof(Currents) > kKeptBytes) {
    panels_.resize(basePanels_);
    for (Panel& panel : panels_) panel.halves = -1;
  }
  while (static_cast<int>(panels_.size()) < basePanels_) {
    const auto index = static_cast<double>(panels_.size());
    addPanel(index / basePanels_, (index + 1) / basePanels_);
  }
  std::fill_n(parts, inside_.parts(), ModalField{});
  for (int index = 0; index < basePanels_; ++index) visit(index, rho, z, parts);
}

void SurfaceIntegral::visit(int index, double rho, double z, ModalField* parts) {
  Panel& panel = panels_[index];
  const double reach = std::pow(kSeparation * panel.length, 2);
  const bool close = std::ranges::any_of(panel.rings, [&](const MeridianPoint& ring) {
    return (ring.rho - rho) * (ring.rho - rho) + (ring.z - z) * (ring.z - z) < reach;
  });
  if (close && panel.to - panel.from > 1e-15) {
    if (panel.halves < 0) {
      panel.halves = static_cast<int>(panels_.size());
      addPanel(panel.from, (panel.from + panel.to) / 2);
      addPanel((panel.from + panel.to) / 2, panel.to);
    }
    visit(panel.halves, rho, z, parts);
    visit(panel.halves + 1, rho, z, parts);
    return;
  }
  if (panel.currents.rows() == 0) fillCurrents(panel);
  for (int j = 0; j < panel.currents.rows(); ++j) addRing(panel.rings[j], panel.currents[j], rho, z, parts);
}

// The point is at azimuth 0 and the source at ψ. With u = 1 − cosψ, the source's own unit vectors give
// r′ − r = (Δρ + ρu, ρ sinψ, Δz) and R² = Δρ² + Δz² + 2ρρ′u. Turned back to the point's frame, every term of the
// integrand is G or G′/R times one of 1, u and sinψ: six moments for each m.
void SurfaceIntegral::addRing(const MeridianPoint& ring, const Currents* currents, double rho, double z,
                              ModalField* parts) {
  using C = Complex<Pack>;
  const double dRho = ring.rho - rho, dZ = ring.z - z, gap = dRho * dRho + dZ * dZ, product = rho * ring.rho;
  const AzimuthRule& rule = azimuth_.near(gap / product);
  kernels_.resize(std::max(kernels_.size(), rule.versine.size()));
  for (std::size_t v = 0; v < rule.versine.size(); ++v) {
    const Pack distance = squareRoot(gap + 2 * product * rule.versine[v]), inverse = 1 / distance;
    const auto [sine, cosine] = sineCosine(distance);
    const C green = C{cosine, sine} * inverse;
    kernels_[v] = {green, green * C{-inverse * inverse, inverse}};
  }

  for (int group = 0, part = 0; group < inside_.groups(); ++group) {
    C plain[2], bent[2], odd[2];
    for (int j = 0; j < rule.count; ++j) {
      const AzimuthRule::Weights& weights = rule.weights[group][j];
#pragma GCC unroll 2
      for (int i = 0; i < 2; ++i) {
        const C kernel = splat(lane(kernels_[j / kLanes][i], j % kLanes));
        plain[i] = mulAdd(kernel, weights.plain, plain[i]);
        bent[i] = mulAdd(kernel, weights.bent, bent[i]);
        odd[i] = mulAdd(kernel, weights.odd, odd[i]);
      }
    }
    // Moments of iG times 1, cosψ and sinψ; and of G′/R times 1, cosψ, ρu and sinψ.
    const C j1 = timesI(plain[0]), jCosine = timesI(plain[0] - bent[0]), jSine = -odd[0];
    const C g1 = plain[1], gCosine = plain[1] - bent[1], gBent = bent[1] * rho, gSine = timesI(odd[1]);
    for (int channel = 0; channel < inside_.channels(); ++channel, ++part) {
      const auto& [j, k, charge] = currents[part];
      const C a = k[1] * dZ + charge * dRho, b = k[2] * dRho - k[0] * dZ;
      ModalField& e = parts[part];
      e[0] = e[0] + j[0] * jCosine - j[1] * jSine + a * gCosine - charge * gBent - (b + k[2] * rho) * gSine;
      e[1] = e[1] + j[0] * jSine + j[1] * jCosine + b * gCosine - k[2] * gBent + (a + charge * rho) * gSine;
      e[2] = e[2] + j[2] * j1 + (charge * dZ - k[1] * dRho) * g1 - k[1] * gBent + k[0] * rho * gSine;
    }
  }
}

}  // namespace scatterwave
