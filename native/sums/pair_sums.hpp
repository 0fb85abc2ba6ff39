// Plain sums of some sources at the targets of one cell.
#pragma once

#include "layers/pair.hpp"

namespace scatterwave {

// The Green function: exp(ikr)/4πr if the wavenumber is positive, and otherwise exp(−Kr)/4πr.
struct Medium {
  double wavenumber = 0, decay = 0;

  template <class Use>
  auto with(Use use) const {
    return wavenumber > 0 ? use(Oscillating{wavenumber}) : use(Decaying{decay});
  }
  // G and G′/r; both 0 at the source itself.
  [[nodiscard]] std::array<Entry, 2> at(double r) const;
};

struct PairSums {
  using Parts = std::span<const std::span<const Source>>;

  Medium medium;
  double side = 0;       // of a cell
  double exclusion = 0;  // sources so near a target are left out
  // Floats then take the pairs that are not close. The sources must lie within a few cells.
  bool inFloats = false;

  // For sums whose error may be exp(−digits).
  static PairSums to(double digits, const Medium& medium, double side, double exclusion);
  // The time of a pair, against one in doubles.
  [[nodiscard]] double cost() const { return inFloats ? 0.35 : 1; }

  [[nodiscard]] std::vector<TracePack> operator()(Parts parts, const Vector& centre, std::span<const Targets> targets,
                                                  bool flux, const RunControl& run) const;
};

}  // namespace scatterwave
