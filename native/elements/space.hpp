// Continuous piecewise polynomials on a mesh: one number for each Gauss-Lobatto node. Cells join where their corners
// coincide, and must then share whole faces.
#pragma once

#include "elements/mesh.hpp"

namespace scatterwave::elements {

class Space {
 public:
  Space(const Mesh& mesh, int degree, const RunControl& run);

  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] int degree() const { return static_cast<int>(lobatto_.nodes.size()) - 1; }
  [[nodiscard]] const QuadratureRule<double>& lobatto() const { return lobatto_; }
  // Cell after cell, or face after face.
  [[nodiscard]] const std::vector<int>& nodes() const { return nodes_; }
  [[nodiscard]] std::vector<int> nodesOf(std::span<const Face> faces) const;
  [[nodiscard]] std::span<const int> nodesOf(int cell) const {
    return std::span(nodes_).subspan(static_cast<std::size_t>(cell) * each_, each_);
  }
  // The cell beyond a face, or −1.
  [[nodiscard]] int neighbour(const Face& face) const { return neighbours_[2 * dimension_ * face.cell + face.side]; }

 private:
  int dimension_, each_, size_ = 0;
  QuadratureRule<double> lobatto_;
  std::vector<int> nodes_, neighbours_;
};

}  // namespace scatterwave::elements
