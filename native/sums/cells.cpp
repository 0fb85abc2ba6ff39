#include "sums/cells.hpp"

#include <algorithm>

namespace scatterwave {

std::uint64_t Cells::keyOf(const Triple& at) {
  return (std::uint64_t{1} * at[0] << 42) + (std::uint64_t{1} * at[1] << 21) + at[2];
}

Cells::Cells(const Nodes& nodes, double side) : nodes_(nodes), side_(side) {
  const auto [low, high] = Box::around(nodes.points);
  const auto inSides = [side](const Vector& v) {
    return Triple{static_cast<int>(v.x / side), static_cast<int>(v.y / side), static_cast<int>(v.z / side)};
  };
  counts_ = inSides((high - low) * (1 + 1e-9));
  for (int& count : counts_) ++count;
  corner_ = (low + high - Vector{1.0 * counts_[0], 1.0 * counts_[1], 1.0 * counts_[2]} * side) * 0.5;
  std::vector<std::pair<std::uint64_t, std::size_t>> keys(nodes.size());
  for (std::size_t i = 0; i < nodes.size(); ++i) keys[i] = {keyOf(inSides(nodes.points[i] - corner_)), i};
  pollCurrentRun();
  std::ranges::sort(keys);
  for (const auto& [key, node] : keys) {
    if (order_.empty() || key != keys[order_.size() - 1].first) {
      numbers_[key] = static_cast<int>(cells_.size());
      cells_.push_back({inSides(nodes.points[node] - corner_), order_.size(), 0});
    }
    order_.push_back(node);
    ++cells_.back().count;
  }
}

Vector Cells::centre(const Cell& cell) const {
  return corner_ + Vector{cell.at[0] + 0.5, cell.at[1] + 0.5, cell.at[2] + 0.5} * side_;
}

int Cells::find(const Cell& from, const Triple& offset) const {
  Triple at{};
  for (int axis = 0; axis < 3; ++axis) {
    at[axis] = from.at[axis] + offset[axis];
    if (at[axis] < 0 || at[axis] >= counts_[axis]) return -1;
  }
  const auto found = numbers_.find(keyOf(at));
  return found == numbers_.end() ? -1 : found->second;
}

std::vector<Triple> Cells::offsetsWithin(double range) {
  const int reach = static_cast<int>(range) + 1;
  const auto gap = [](int offset) { return std::max(0, std::abs(offset) - 1); };
  std::vector<Triple> offsets;
  for (int i = -reach; i <= reach; ++i) {
    for (int j = -reach; j <= reach; ++j) {
      for (int k = -reach; k <= reach; ++k) {
        if (std::hypot(gap(i), gap(j), gap(k)) <= range) offsets.push_back({i, j, k});
      }
    }
  }
  return offsets;
}

double Cells::pairs(std::span<const Triple> offsets) const {
  double total = 0;
  for (const Cell& cell : cells_) {
    pollCurrentRun();
    const double targets = kLanes * packsFor(static_cast<int>(cell.count));
    for (const Triple& offset : offsets) {
      const int other = find(cell, offset);
      if (other >= 0) total += targets * static_cast<double>(cells_[other].count);
    }
  }
  return total;
}

std::vector<Source> Cells::sources(const Sheets& sheets) const {
  std::vector<Source> sources(order_.size());
  for (std::size_t i = 0; i < order_.size(); ++i) sources[i] = sourceAt(nodes_, sheets, order_[i]);
  return sources;
}

std::vector<Targets> Cells::targets(const Cell& cell) const {
  std::vector<Targets> packs(packsFor(static_cast<int>(cell.count)));
  for (std::size_t i = 0; i < packs.size() * kLanes; ++i) {
    const std::size_t node = order_[cell.first + std::min(i, cell.count - 1)];
    setLane(packs[i / kLanes].point, static_cast<int>(i % kLanes), nodes_.points[node]);
    setLane(packs[i / kLanes].normal, static_cast<int>(i % kLanes), nodes_.normals[node]);
  }
  return packs;
}

void Cells::add(const Cell& cell, std::span<const TracePack> sums, Traces& traces) const {
  for (std::size_t i = 0; i < cell.count; ++i)
    addLane(sums[i / kLanes], static_cast<int>(i % kLanes), order_[cell.first + i], traces);
}

void DirectSums::add(const Sheets& sheets, Traces& traces, const RunControl& run) const {
  const std::vector<Source> sources = cells_->sources(sheets);
  parallelFor(cells_->all().size(), run, [&](std::size_t c) {
    const FlushToZero flush;
    const Cell& cell = cells_->all()[c];
    std::vector<std::span<const Source>> near;
    if (offsets_.empty()) near.emplace_back(sources);
    for (const Triple& offset : offsets_) {
      const int other = cells_->find(cell, offset);
      if (other >= 0) near.emplace_back(&sources[cells_->all()[other].first], cells_->all()[other].count);
    }
    cells_->add(cell, pairs_(near, cells_->centre(cell), cells_->targets(cell), !traces.flux.empty(), run), traces);
  });
}

}  // namespace scatterwave
