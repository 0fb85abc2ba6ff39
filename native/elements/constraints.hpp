// Nodes whose values follow from those of others: u = E × the free values.
#pragma once

#include <utility>

#include "core/sparse.hpp"

namespace scatterwave::elements {

struct Constraints {
  // A row for each bound node. It may name bound nodes that come earlier.
  std::vector<int> nodes;
  Sparse rows;

  // Applies E.
  void distribute(double* u) const {
    for (int i = 0; i < rows.rows(); ++i) u[nodes[i]] = rows.rowTimes(i, u);
  }
  // Applies its transpose.
  void condense(double* load) const {
    for (int i = rows.rows(); i-- > 0;) rows.addRow(i, std::exchange(load[nodes[i]], 0), load);
  }

  // Binds each row's node so that the row is zero, as at a node with no mass. No such row may name another's node.
  static Constraints balancing(int size, const std::vector<Sparse::Item>& items) {
    Constraints constraints;
    std::vector<int> numbers(size, -1);
    std::vector<double> diagonal(size);
    for (const auto& [row, column, value] : items) {
      if (numbers[row] < 0) {
        numbers[row] = static_cast<int>(constraints.nodes.size());
        constraints.nodes.push_back(row);
      }
      diagonal[row] += row == column ? value : 0;
    }
    std::vector<Sparse::Item> shares;
    for (const auto& [row, column, value] : items) {
      if (row != column) shares.push_back({numbers[row], column, -value / diagonal[row]});
    }
    constraints.rows = Sparse(static_cast<int>(constraints.nodes.size()), shares);
    return constraints;
  }
};

}  // namespace scatterwave::elements
