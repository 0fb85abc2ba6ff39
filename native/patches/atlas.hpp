// Bruno and Kunyansky's (2001) discretisation: the trapezoid rule on overlapping charts, for densities times a
// partition of unity.
#pragma once

#include "patches/chart.hpp"
#include "sums/point_sums.hpp"

namespace scatterwave {

class Atlas final : public Boundary {
 public:
  // `steps` has an entry for each body.
  Atlas(const std::vector<PlacedSurface>& bodies, std::span<const int> steps, const SumSettings& settings,
        const RunControl& run);

  [[nodiscard]] int dimension() const override { return 3; }
  [[nodiscard]] const Nodes& nodes() const override { return nodes_; }
  [[nodiscard]] Operators operators(const Needs& needs, const RunControl& run) const override;
  // By the trapezoid rule alone, which needs a distance of a few steps.
  [[nodiscard]] Values radiate(double wavenumber, const Sheets& sheets, std::span<const Vector> points,
                               const RunControl& run) const override;

  // Six for each body in turn.
  [[nodiscard]] const std::vector<Chart>& charts() const { return charts_; }
  [[nodiscard]] std::size_t node(std::size_t chart, int i, int j) const {
    return starts_[chart] + (i - 1UL) * (charts_[chart].steps(1) - 1) + j - 1;
  }
  [[nodiscard]] const Vector& direction(std::size_t node) const { return directions_[node]; }
  [[nodiscard]] double share(std::size_t node) const { return shares_[node]; }

  // Of a function times the partition of unity; none if it is empty.
  [[nodiscard]] std::vector<std::unique_ptr<LineTable>> tables(const Values& function, const RunControl& run) const;
  // The surface gradient, by its Cartesian components.
  [[nodiscard]] std::array<Values, 3> gradient(const Values& function, const RunControl& run) const;

 private:
  SumSettings settings_;
  std::vector<Chart> charts_;
  std::vector<std::size_t> starts_;
  Nodes nodes_;
  std::vector<Vector> directions_;
  std::vector<double> shares_;
};

}  // namespace scatterwave
