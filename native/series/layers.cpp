#include "series/layers.hpp"

namespace scatterwave {
namespace {

using Plain = Scaled::Plain;

// The two quantities that are continuous across an interface: u and ∂u/∂r, or the tangential E and H.
Radial traceOf(Family family, const Radial& z, Plain x, Plain k) {
  if (family == Family::Sound) return {z.value, z.derivative * k};
  const Scaled riccati = z.derivative + z.value / x;
  return family == Family::Magnetic ? Radial{z.value, riccati * k} : Radial{riccati, z.value * k};
}

struct Side {
  Plain k;
  RadialWaves waves;

  [[nodiscard]] Radial trace(Family family, const Mixture& field, int l) const {
    return traceOf(family, field.at(waves, l), waves.x, k);
  }
  [[nodiscard]] Mixture withTrace(Family family, const Radial& wanted, int l) const {
    const Radial j = trace(family, {1, 0}, l), h = trace(family, {0, 1}, l);
    const Scaled determinant = j.value * h.derivative - j.derivative * h.value;
    return {(wanted.value * h.derivative - wanted.derivative * h.value) / determinant,
            (j.value * wanted.derivative - j.derivative * wanted.value) / determinant};
  }
};

}  // namespace

RadialWaves::RadialWaves(int dimension, Plain wavenumber, double r, int order, bool withRegular)
    : x(wavenumber * std::max(r, 1e-40 / std::abs(wavenumber))), outgoing(outgoingRadial(dimension, x, order)) {
  if (withRegular) regular = regularRadial(dimension, x, outgoing);
}

RadialModes::RadialModes(const Onion& onion, Family family, int order)
    : regions_(onion.background() + 1), inner_((order + 1UL) * regions_, {1, 0}), outer_(inner_.size(), {0, 1}) {
  const auto side = [&](int region, double r) {
    return Side{onion.wavenumberIn(region), RadialWaves(onion.dimension, onion.wavenumberIn(region), r, order)};
  };
  if (onion.core != Core::None) {
    const Side core = side(0, onion.coreRadius);
    const Radial allowed = onion.core == Core::Impedance ? Radial{1, Plain(0, -1) * onion.impedance} : Radial{0, 1};
    for (int l = 0; l <= order; ++l) inner_[1UL * l * regions_] = core.withTrace(family, allowed, l);
  }
  for (const bool outwards : {true, false}) {
    std::vector<Mixture>& fields = outwards ? inner_ : outer_;
    for (int step = 0; step < onion.background(); ++step) {
      const int from = outwards ? step : onion.background() - step, to = outwards ? from + 1 : from - 1;
      const double r = onion.radii[std::min(from, to)];
      const Side before = side(from, r), after = side(to, r);
      for (std::size_t l = 0; l <= static_cast<std::size_t>(order); ++l)
        fields[l * regions_ + to] = after.withTrace(
            family, before.trace(family, fields[l * regions_ + from], static_cast<int>(l)), static_cast<int>(l));
    }
  }
}

Mixture RadialModes::response(int l, int region) const {
  const Mixture &own = inner_[1UL * l * regions_ + region], &outside = inner_[(l + 1UL) * regions_ - 1];
  return {region == regions_ - 1 ? 0 : own.regular / outside.regular, own.outgoing / outside.regular};
}

// The radial Green function is f(r<) g(r>) over their Wronskian, which is that of j and h times a determinant.
Mixture RadialModes::response(int l, int region, int home, const RadialWaves& at) const {
  const Mixture *f = &inner_[1UL * l * regions_], *g = &outer_[1UL * l * regions_];
  const Scaled determinant = f[home].regular * g[home].outgoing - f[home].outgoing * g[home].regular;
  const Scaled inwards = g[home].at(at, l).value / determinant, outwards = f[home].at(at, l).value / determinant;
  if (region == home) return {g[home].regular * outwards, f[home].outgoing * inwards};
  const Mixture& field = region < home ? f[region] : g[region];
  const Scaled& factor = region < home ? inwards : outwards;
  return {field.regular * factor, field.outgoing * factor};
}

}  // namespace scatterwave
