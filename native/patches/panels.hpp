// Nyström's method on panels that do not overlap: Gauss's rule, corrected for each target on the panels near it.
#pragma once

#include "patches/panel.hpp"
#include "sums/point_sums.hpp"

namespace scatterwave {

class PanelBoundary final : public Boundary {
 public:
  PanelBoundary(std::vector<Panel> panels, int order, const SumSettings& settings, const RunControl& run);

  [[nodiscard]] int dimension() const override { return 3; }
  [[nodiscard]] const Nodes& nodes() const override { return nodes_; }
  [[nodiscard]] Operators operators(const Needs& needs, const RunControl& run) const override;
  [[nodiscard]] Values radiate(double wavenumber, const Sheets& sheets, std::span<const Vector> points,
                               const RunControl& run) const override;
  // A point within `clearance` of a surface touches it.
  [[nodiscard]] std::vector<Place> locate(std::span<const Vector> points, double clearance,
                                          const RunControl& run) const;
  // A density from the nodes of another order; empty unless that was on as many panels.
  [[nodiscard]] Values interpolate(std::span<const Entry> density, int order) const;

 private:
  struct Neighbour {
    int panel;
    Panel::Nearest nearest;
  };
  // A panel's nodes. Spare lanes repeat the last, with no weight.
  struct NodePack {
    Vectors point, normal;
    Pack weight;
  };

  // The panels on which Gauss's rule fails for a target.
  [[nodiscard]] std::vector<Neighbour> neighbours(const Vector& x) const;
  [[nodiscard]] std::span<const NodePack> packsOf(std::size_t panel) const {
    return std::span(packs_).subspan(panel * packsFor(order_ * order_), packsFor(order_ * order_));
  }

  std::vector<Panel> panels_;
  int order_;
  SumSettings settings_;
  double reach_;  // of a panel's neighbourhood, in its longer side
  BoxTree tree_;
  Reservation reservation_;
  Nodes nodes_;
  std::vector<NodePack> packs_;
};

}  // namespace scatterwave
