// Nyström's method on curves, with Kress's (1995) weights for the logarithm and for the finite part. No matrix is
// stored, so the memory grows only like the number of nodes.
#pragma once

#include "curves/curve.hpp"
#include "layers/layers.hpp"

namespace scatterwave {

class CurveBoundary final : public Boundary {
 public:
  explicit CurveBoundary(std::vector<Curve> curves);

  [[nodiscard]] int dimension() const override { return 2; }
  [[nodiscard]] const Nodes& nodes() const override { return nodes_; }
  [[nodiscard]] Operators operators(const Needs& needs, const RunControl& run) const override;
  [[nodiscard]] Values radiate(double wavenumber, const Sheets& sheets, std::span<const Vector> points,
                               const RunControl& run) const override;
  // A point within `clearance` of a curve touches it.
  [[nodiscard]] std::vector<Place> locate(std::span<const Vector> points, double clearance,
                                          const RunControl& run) const;
  // A density on the same curves with other numbers of nodes. Empty if a curve has corners.
  [[nodiscard]] Values interpolate(std::span<const Entry> density, const CurveBoundary& from,
                                   const RunControl& run) const;

 private:
  std::vector<Curve> curves_;
  std::vector<std::size_t> starts_{0};  // of each curve's nodes, and their end
  Nodes nodes_;
};

inline Vector vectorOf(const Entry& z) { return {z.real(), z.imag(), 0}; }
inline Vector normalOf(const Entry& velocity) { return vectorOf(velocity * Entry(0, -1 / std::abs(velocity))); }

}  // namespace scatterwave
