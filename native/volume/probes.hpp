// Fields at points on or close to a grid, and of sources there. Both use one windowed sinc, so reciprocity holds.
#pragma once

#include <optional>

#include "volume/convolution.hpp"

namespace scatterwave::volume {

class Probes {
 public:
  // `places` are all the points and sources. With `filters`, those clear of interfaces do not see the series ring.
  Probes(const Medium& medium, Convolution& inner, double k, std::span<const Vector> places, double digits,
         bool filters, const RunControl& run);

  // Elsewhere a plain sum over the grid is right.
  [[nodiscard]] bool covers(const Vector& x) const;
  // G∗q at points that it covers.
  Values fieldsOf(const Values& q, std::span<const Vector> points);
  // On the grid, G from a source that it covers, as far as the grid resolves that.
  Values fromSource(const Vector& source);

 private:
  struct Footprint {
    Counts first{};
    std::array<std::vector<double>, 3> weights{{{1}, {1}, {1}}};
  };

  Convolution& outer() { return wider_ ? *wider_ : inner_; }
  [[nodiscard]] Footprint footprintAt(const Vector& x) const;
  // Between the two grids, which share their origin.
  [[nodiscard]] static Block moved(const Values& values, const Grid& from, const Grid& to);

  const Medium& medium_;
  Convolution& inner_;
  int reach_;  // in steps
  bool filters_;
  const RunControl& run_;
  Grid grid_;  // wide enough for every footprint
  std::optional<Reservation> room_;
  std::optional<Convolution> wider_;
};

}  // namespace scatterwave::volume
