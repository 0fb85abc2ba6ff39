// The radial problem of concentric spheres or circles, mode by mode.
#pragma once

#include <cstdint>
#include <span>

#include "special/radial.hpp"

namespace scatterwave {

enum class Core : std::uint8_t { None, Soft, Impedance, Conductor };
enum class Family : std::uint8_t { Sound, Magnetic, Electric };

// The regions run outwards. Each but the last, which is the background, has an outer radius and an index.
struct Onion {
  int dimension = 3;
  double wavenumber = 1;
  Core core = Core::None;
  double coreRadius = 0;
  Scaled::Plain impedance;
  std::vector<double> radii;
  std::vector<Scaled::Plain> indices;

  [[nodiscard]] int background() const { return static_cast<int>(radii.size()); }
  [[nodiscard]] Scaled::Plain wavenumberIn(int region) const {
    return region < background() ? wavenumber * indices[region] : wavenumber;
  }
  [[nodiscard]] int regionAt(double r) const {
    return static_cast<int>(std::ranges::upper_bound(radii, r) - radii.begin());
  }
};

// Both radial functions at one radius. At the centre they are taken so near it that no digit can tell.
struct RadialWaves {
  Scaled::Plain x;
  std::vector<Radial> outgoing, regular;

  RadialWaves(int dimension, Scaled::Plain wavenumber, double r, int order, bool withRegular = true);
};

// The amounts of the two radial functions in a field.
struct Mixture {
  Scaled regular, outgoing;

  [[nodiscard]] Radial at(const RadialWaves& waves, int l) const {
    const Radial out{outgoing * waves.outgoing[l].value, outgoing * waves.outgoing[l].derivative};
    if (waves.regular.empty()) return out;
    return {out.value + regular * waves.regular[l].value, out.derivative + regular * waves.regular[l].derivative};
  }
};

// In each region: the solution that the core allows, and the one that only goes out at infinity.
class RadialModes {
 public:
  RadialModes(const Onion& onion, Family family, int order);

  // The field in a region when the background has the regular wave with coefficient 1. There, only what is scattered.
  [[nodiscard]] Mixture response(int l, int region) const;
  // The same for the source j(r<) h(r>) in `home`, whose radial functions are `at`. There, without the source itself.
  [[nodiscard]] Mixture response(int l, int region, int home, const RadialWaves& at) const;

 private:
  int regions_;
  std::vector<Mixture> inner_, outer_;  // by order and region
};

}  // namespace scatterwave
