// Nodes sorted into cubic cells, and plain sums between the cells that are near each other.
#pragma once

#include <array>
#include <unordered_map>

#include "core/thread_pool.hpp"
#include "geometry/box_tree.hpp"
#include "layers/pair.hpp"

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

  // Adds sum(targets) for each pack of a cell's nodes.
  template <class Sum>
  void addAt(const Cell& cell, Traces& traces, const RunControl& run, Sum sum) const {
    for (std::size_t first = cell.first, end = first + cell.count; first < end; first += kLanes) {
      run.poll();
      Targets targets;
      for (int i = 0; i < kLanes; ++i) {
        const std::size_t node = order_[std::min(first + i, end - 1)];
        setLane(targets.point, i, nodes_.points[node]);
        setLane(targets.normal, i, nodes_.normals[node]);
      }
      const TracePack pack = sum(targets);
      for (int i = 0; i < kLanes && first + i < end; ++i) addLane(pack, i, order_[first + i], traces);
    }
  }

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
template <class GreenFunction>
class DirectSums final : public Layers {
 public:
  DirectSums(std::shared_ptr<const Cells> cells, std::vector<Triple> offsets, GreenFunction green)
      : cells_(std::move(cells)), offsets_(std::move(offsets)), green_(green) {}

  void add(const Sheets& sheets, Traces& traces, const RunControl& run) const override {
    const std::vector<Source> sources = cells_->sources(sheets);
    const double excluded = cells_->nodes().exclusion * cells_->nodes().exclusion;
    const bool hasSingles = std::ranges::any_of(sheets.single, [](const Entry& z) { return z != 0.0; });
    parallelFor(cells_->all().size(), run, [&](std::size_t c) {
      const FlushToZero flush;
      const Cell& cell = cells_->all()[c];
      std::vector<std::span<const Source>> near;
      if (offsets_.empty()) near.emplace_back(sources);
      for (const Triple& offset : offsets_) {
        const int other = cells_->find(cell, offset);
        if (other >= 0) near.emplace_back(&sources[cells_->all()[other].first], cells_->all()[other].count);
      }
      cells_->addAt(cell, traces, run, [&](const Targets& targets) {
        TracePack sums;
        for (const std::span<const Source> part : near) {
          sums = traces.flux.empty() ? sumSources<false>(green_, targets, part, excluded, sums)
                 : hasSingles        ? sumSources<true>(green_, targets, part, excluded, sums)
                                     : sumSources<true, false>(green_, targets, part, excluded, sums);
        }
        return sums;
      });
    });
  }

 private:
  std::shared_ptr<const Cells> cells_;
  std::vector<Triple> offsets_;
  GreenFunction green_;
};

}  // namespace scatterwave
