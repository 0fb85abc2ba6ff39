// Nodes sorted into cubic cells, and plain sums between the cells that are near each other.
#pragma once

#include <array>
#include <unordered_map>

#include "core/thread_pool.hpp"
#include "geometry/box_tree.hpp"
#include "sums/pair_sums.hpp"

namespace scatterwave {

using Triple = std::array<int, 3>;

struct Cell {
  Triple at;
  std::size_t first, count;  // of the sorted nodes
};

class Cells {
 public:
  Cells(const Nodes& nodes, double side);

  [[nodiscard]] const Nodes& nodes() const { return nodes_; }
  [[nodiscard]] double side() const { return side_; }
  [[nodiscard]] const Triple& counts() const { return counts_; }
  // Only those that hold a node.
  [[nodiscard]] const std::vector<Cell>& all() const { return cells_; }
  [[nodiscard]] Vector centre(const Cell& cell) const;
  // Its number, or −1.
  [[nodiscard]] int find(const Cell& from, const Triple& offset) const;

  // The offsets of the cells that come within `range` sides of one. The 27 adjacent ones come within 0.
  static std::vector<Triple> offsetsWithin(double range);
  // How many pairs of nodes lie at those offsets.
  [[nodiscard]] double pairs(std::span<const Triple> offsets) const;

  [[nodiscard]] std::vector<Source> sources(const Sheets& sheets) const;

  // A cell's nodes in packs, whose spare lanes repeat the last; and the addition of sums at those.
  [[nodiscard]] std::vector<Targets> targets(const Cell& cell) const;
  void add(const Cell& cell, std::span<const TracePack> sums, Traces& traces) const;

 private:
  static std::uint64_t keyOf(const Triple& at);

  const Nodes& nodes_;
  double side_;
  Vector corner_;
  Triple counts_{};
  std::vector<Cell> cells_;
  std::vector<std::size_t> order_;
  std::unordered_map<std::uint64_t, int> numbers_;
};

// Over the cells at some offsets from the target's; or over all, if none is given.
class DirectSums final : public Layers {
 public:
  DirectSums(std::shared_ptr<const Cells> cells, std::vector<Triple> offsets, const PairSums& pairs)
      : cells_(std::move(cells)), offsets_(std::move(offsets)), pairs_(pairs) {}

  void add(const Sheets& sheets, Traces& traces, const RunControl& run) const override;

 private:
  std::shared_ptr<const Cells> cells_;
  std::vector<Triple> offsets_;
  PairSums pairs_;
};

}  // namespace scatterwave
