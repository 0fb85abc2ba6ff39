#include "elements/vector_space.hpp"

#include <algorithm>
#include <numbers>
#include <numeric>

namespace scatterwave::elements {
namespace {

constexpr double kRootHalf = std::numbers::sqrt2 / 2;

// At Lobatto's nodes the highest Legendre polynomial is ±1/√weight, but for a factor.
Line trimOf(const std::vector<double>& weights) {
  const auto count = static_cast<int>(weights.size());
  Line line{count, count, {}};
  for (int i = 0; i < count; ++i) {
    for (int j = 0; j < count; ++j)
      line.entries.push_back((i == j ? 1 : 0) -
                             ((i + j) % 2 == 0 ? 1 : -1) * std::sqrt(weights[j] / weights[i]) / count);
  }
  return line;
}

}  // namespace

VectorSpace::VectorSpace(const Mesh& mesh, int degree, bool hasEdges, const RunControl& run)
    : mesh_(mesh),
      hasEdges_(hasEdges),
      each_(power(degree + 1, mesh.dimension())),
      room_(run.memory, mesh.cells() * (600 + 24.0 * static_cast<double>(mesh.lattice(0).size()) + 28.0 * each_)),
      nodal_(mesh, degree, run),
      places_(3UL * each_ * mesh.cells()),
      trim_(trimOf(nodal_.lobatto().weights)) {
  if (hasEdges) numberEdges(run);
  const int first = hasEdges ? mesh.dimension() : 0, start = size();
  for (int cell = 0; cell < mesh.cells(); ++cell, run.poll()) {
    for (int i = first * each_; i < 3 * each_; ++i)
      places_[3UL * cell * each_ + i] = start + (3 - first) * nodal_.nodesOf(cell)[i % each_] + i / each_ - first;
  }
  for (int i = 0; i < (3 - first) * nodal_.size(); ++i) blocks_.push_back(size() + 1);
}

// An unknown is named by its node and the neighbour that it points to: the only one at the end of a line, and
// otherwise the lesser. Cells share it just where they share that line.
void VectorSpace::numberEdges(const RunControl& run) {
  const int count = nodal_.degree() + 1;
  run.memory.expect(40.0 * nodal_.size());
  // For each node a linked list of its neighbours, the latest first.
  struct Link {
    int neighbour, next, number;
  };
  std::vector<Link> links;
  std::vector<int> heads(nodal_.size(), -1);
  for (int cell = 0; cell < mesh_.cells(); ++cell, run.poll()) {
    const std::span<const int> nodes = nodal_.nodesOf(cell);
    for (int at = 0; at < mesh_.dimension() * each_; ++at) {
      const int i = at % each_, stride = power(count, at / each_), step = i / stride % count;
      const bool isForward = step == 0 || (step + 1 < count && nodes[i + stride] < nodes[i - stride]);
      const int neighbour = nodes[isForward ? i + stride : i - stride];
      int& head = heads[nodes[i]];
      int link = head;
      while (link >= 0 && links[link].neighbour != neighbour) link = links[link].next;
      if (link < 0) {
        links.push_back({neighbour, head, head < 0 ? 0 : links[head].number + 1});
        link = head = static_cast<int>(links.size()) - 1;
      }
      places_[3UL * cell * each_ + at] = isForward ? links[link].number : ~links[link].number;
    }
  }
  for (const int head : heads) blocks_.push_back(size() + links[head].number + 1);
  for (int cell = 0; cell < mesh_.cells(); ++cell, run.poll()) {
    for (int at = 0; at < mesh_.dimension() * each_; ++at) {
      int& own = places_[3UL * cell * each_ + at];
      const int start = blocks_[nodal_.nodesOf(cell)[at % each_]];
      own = own >= 0 ? start + own : ~(start + ~own);
    }
  }
}

Point VectorSpace::inSpace(Point point) const {
  if (!revolves()) return point;
  const bool isOff = !isOnAxis(point.position);
  point.dual[2] = {0, 0, isOff ? 1 / point.position.y : 1};
  point.measure *= isOff ? 2 * kPi * point.position.y : 0;
  return point;
}

std::array<Vector, 3> VectorSpace::basisAt(const Point& point) const {
  if (hasEdges_) return point.dual;
  if (revolves()) return {{{1, 0, 0}, {0, kRootHalf, kRootHalf}, {0, kRootHalf, -kRootHalf}}};
  return {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
}

std::array<Vector, 3> VectorSpace::pickersAt(const Point& point) const {
  if (!hasEdges_) return basisAt(point);
  std::array<Vector, 3> tangents = crossesOf(point.dual);
  const double volume = 1 / dot(tangents[0], point.dual[0]);
  for (Vector& tangent : tangents) tangent = tangent * volume;
  if (revolves() && isOnAxis(point.position)) tangents[2] = {};
  return tangents;
}

}  // namespace scatterwave::elements
