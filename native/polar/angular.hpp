// Products with V = k² m on each circle of nodes. V has the modes to 2M and more than 4M points, so the modes to M of
// the product are exact.
#pragma once

#include "core/fft.hpp"
#include "core/table.hpp"
#include "media/task.hpp"
#include "polar/rings.hpp"

namespace scatterwave::volume {

class AngularProduct {
 public:
  // `radii` has as many nodes for each ring.
  AngularProduct(const Task& task, const std::vector<Ring>& rings, std::span<const double> radii, int modes,
                 const RunControl& run);

  // Of modes from −M to M, with the nodes fastest.
  [[nodiscard]] Values times(const Values& v) const;
  // On each circle.
  [[nodiscard]] const Values& means() const { return means_; }
  // The share of ∫ |V|² dr that those leave out.
  [[nodiscard]] double asymmetry(std::span<const double> weights) const;

 private:
  [[nodiscard]] Values potentialOn(const Task& task, const Ring& ring, double radius) const;
  // From coefficient(l, Σ weight exp(−ilθ)) over the crossings.
  [[nodiscard]] Values seriesOf(std::span<const Crossing> crossings,
                                const std::function<Entry(const Crossing&)>& weight,
                                const std::function<Entry(int, const Entry&)>& coefficient) const;

  int modes_;
  Fft fft_;
  const RunControl& run_;
  Table<Entry> samples_;
  Values means_;
};

}  // namespace scatterwave::volume
