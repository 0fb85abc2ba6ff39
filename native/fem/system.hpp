// The complex symmetric matrix K₁ − C Z Cᵀ of one azimuthal order: K₁ has the cells, the walls and the local condition.
#pragma once

#include "core/frontal.hpp"
#include "fem/projection.hpp"

namespace scatterwave::fem {

class System {
 public:
  System(const Discretisation& d, int order, const RunControl& run);

  const Discretisation& d;
  const int order;
  const boundary::Harmonics harmonics;
  const Projection projection;
  const Values impedances;
  // On soft walls, and on the axis for orders above 0.
  const std::vector<bool> fixed;

  // Without a matrix. Fixed rows are zero.
  [[nodiscard]] Values apply(const Values& x) const;
  // −C Z Cᵀ x.
  [[nodiscard]] Values applyMap(const Values& x) const;

  [[nodiscard]] elements::Form<Entry> cellForm(Entry squaredWavenumber) const;
  [[nodiscard]] elements::Form<Entry> rimForm(boundary::Local local) const;
  // K₁ cell by cell, with another form in the cells or on the rim if one is given. They must outlive it.
  [[nodiscard]] Pieces pieces(const elements::Form<Entry>* cells, const elements::Form<Entry>* rim) const;

 private:
  const RunControl& run_;
  elements::Form<Entry> cells_, walls_, rim_;
};

}  // namespace scatterwave::fem
