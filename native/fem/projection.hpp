// The matrix C of the integrals of each harmonic with each polynomial on the rim. The map is C Z Cᵀ, and is never
// formed.
#pragma once

#include "elements/form.hpp"
#include "fem/discretisation.hpp"

namespace scatterwave::fem {

class Projection {
 public:
  Projection(const Discretisation& d, const boundary::Harmonics& harmonics, const RunControl& run);

  // Cᵀ times each column, and C times each. Columns follow each other.
  [[nodiscard]] Values coefficientsOf(const Values& fields) const;
  [[nodiscard]] Values spread(const Values& coefficients) const;

 private:
  // The harmonics, fastest, for some nodes: their projections on one face, or else their values.
  struct Block {
    std::vector<int> nodes;
    std::vector<double> table;
    std::vector<Vector> directions;  // in place of the table
  };

  [[nodiscard]] ConstView tableOf(const Block& block, std::vector<double>& scratch) const;
  [[nodiscard]] Values weighted(const Values& fields) const;

  const boundary::Harmonics& harmonics_;
  const RunControl& run_;
  std::size_t size_;
  Reservation room_;
  std::vector<Block> blocks_;
  std::optional<elements::Form<Entry>> mass_;
};

}  // namespace scatterwave::fem
