#include "volume/radiation.hpp"

#include <optional>

#include "core/thread_pool.hpp"
#include "special/lagrange.hpp"
#include "volume/kernel.hpp"

namespace scatterwave::volume {
namespace {

constexpr int kMostNodes = 400;
// For so few targets, plain sums are cheaper.
constexpr std::size_t kFewPoints = 32, kFewDirections = 8;

double halfOf(const std::vector<double>& places) { return (places.back() - places.front()) / 2; }

// The nodes that interpolate exp(ikx) over a half-length, to exp(−digits).
int nodesFor(double phase, double digits) {
  return static_cast<int>(phase + std::pow(digits, 2.0 / 3) * std::cbrt(phase) + 0.2 * digits) + 2;
}

// An axis with no more points than `counts` stays as it is.
Cloud condensed(const Cloud& cloud, const Counts& counts, const RunControl& run) {
  auto places = cloud.places;
  const auto sharing = [&](int a) -> LineMap {
    const std::vector<double>& old = cloud.places[a];
    const int n = static_cast<int>(old.size());
    if (counts[a] >= std::min(n, kMostNodes))
      return {n, 0, [n](Entry* line, Entry* into) { std::copy_n(line, n, into); }};
    const double half = halfOf(old), middle = old.front() + half;
    places[a] = chebyshevZeros(counts[a]);
    const Lagrange basis(places[a]);
    for (double& place : places[a]) place = middle + half * place;
    std::vector<double> column(counts[a]);
    return matrixMap(counts[a], n, [&](int i, int j) {
      if (i == 0) basis.evaluate((old[j] - middle) / half, column.data());
      return column[i];
    });
  };
  Block strengths = transformed(cloud.strengths.counts, cloud.strengths.values, cloud.dimension(), sharing, run);
  return {std::move(places), std::move(strengths)};
}

Complex<Pack> sumOver(const Cloud& cloud, const Counts& from, const Counts& to, double k, const Vectors& x) {
  Complex<Pack> total{};
  const int dimension = cloud.dimension();
  for (int i = from[0]; i < to[0]; ++i, pollCurrentRun()) {
    for (int j = from[1]; j < to[1]; ++j) {
      const Pack dx = x.x - cloud.places[0][i], dy = x.y - cloud.places[1][j], across = mulAdd(dx, dx, dy * dy);
      const Entry* row = cloud.strengths.row(i, j);
      for (int l = from[2]; l < to[2]; ++l) {
        const Pack dz = x.z - cloud.places[2][l];
        total = mulAdd(greenAt(dimension, k, mulAdd(dz, dz, across)), splat(partsOf(row[l])), total);
      }
    }
  }
  return total;
}

// A block of the grid, with its stand-ins and its two halves.
struct Branch {
  Counts from, to;
  Box box;
  std::optional<Cloud> proxies;
  std::vector<Branch> halves;

  Branch(const Cloud& cloud, const Counts& first, const Counts& end, double k, double digits, const RunControl& run)
      : from(first), to(end) {
    Counts own{}, nodes{1, 1, 1};
    std::array<std::vector<double>, 3> places;
    for (int a = 0; a < 3; ++a) {
      own[a] = to[a] - from[a];
      places[a].assign(cloud.places[a].begin() + from[a], cloud.places[a].begin() + to[a]);
      box.low.*kAxes[a] = places[a].front();
      box.high.*kAxes[a] = places[a].back();
      // G is singular a block's length away or more, where the error falls fourfold with each node.
      const double phase = k * halfOf(places[a]);
      nodes[a] = std::min(own[a], std::max(nodesFor(phase, digits), static_cast<int>(0.7 * digits + 0.5 * phase)));
    }
    if (2 * sizeOf(nodes) > sizeOf(own)) return;
    {
      Block part{own};
      for (int i = 0; i < own[0]; ++i) {
        for (int j = 0; j < own[1]; ++j)
          std::copy_n(cloud.strengths.row(from[0] + i, from[1] + j) + from[2], own[2], part.row(i, j));
      }
      proxies = condensed({std::move(places), std::move(part)}, nodes, run);
    }
    const auto axis = std::ranges::max_element(own) - own.begin();
    Counts lowEnd = to, highStart = from;
    lowEnd[axis] = highStart[axis] = from[axis] + own[axis] / 2;
    halves.emplace_back(cloud, from, lowEnd, k, digits, run);
    halves.emplace_back(cloud, highStart, to, k, digits, run);
  }

  [[nodiscard]] Complex<Pack> at(const Cloud& cloud, double k, const Vectors& x) const {
    if (!proxies) return sumOver(cloud, from, to, k, x);
    for (int i = 0; i < kLanes; ++i) {
      if (box.distance(lane(x, i)) < box.extent()) return halves[0].at(cloud, k, x) + halves[1].at(cloud, k, x);
    }
    return sumOver(*proxies, {}, proxies->strengths.counts, k, x);
  }
};

// Calls sum(targets) on one pack of them after another.
Values overPacks(std::span<const Vector> targets, const RunControl& run,
                 const std::function<Complex<Pack>(const Vectors&)>& sum) {
  Values fields(targets.size());
  parallelFor((targets.size() + kLanes - 1) / kLanes, run, [&](std::size_t pack) {
    const std::size_t first = pack * kLanes, last = std::min(first + kLanes, targets.size()) - 1;
    Vectors x;
    for (int i = 0; i < kLanes; ++i) setLane(x, i, targets[std::min(first + i, last)]);
    const Complex<Pack> total = sum(x);
    for (std::size_t i = first; i <= last; ++i) fields[i] = entryOf(lane(total, static_cast<int>(i - first)));
  });
  return fields;
}

}  // namespace

Cloud::Cloud(const Grid& grid, Values values) : strengths{grid.counts, std::move(values)} {
  for (int a = 0; a < 3; ++a) {
    for (int j = 0; j < grid.counts[a]; ++j) places[a].push_back(grid.at(a, j));
  }
}

// f = c Σ q exp(−ik x̂·y), with c = 1/4π, or exp(iπ/4)/√(8πk) in the plane.
Values farFields(const Cloud& cloud, double k, std::span<const Vector> directions, const RunControl& run) {
  std::optional<Cloud> few;
  if (directions.size() > kFewDirections) {
    const auto nodes = [&](int a) { return nodesFor(k * halfOf(cloud.places[a]), 32); };
    few = condensed(cloud, {nodes(0), nodes(1), nodes(2)}, run);
  }
  const Cloud& own = few ? *few : cloud;
  const Entry factor = cloud.dimension() == 3 ? 1 / (4 * kPi) : std::polar(1 / std::sqrt(8 * kPi * k), kPi / 4);
  return overPacks(directions, run, [&](const Vectors& direction) {
    std::vector<Complex<Pack>> alongY, alongZ;
    for (const double y : own.places[1]) alongY.push_back(phasor(direction.y * (-k * y)));
    for (const double z : own.places[2]) alongZ.push_back(phasor(direction.z * (-k * z)));
    Complex<Pack> total{};
    const Entry* strength = own.strengths.values.data();
    for (const double x : own.places[0]) {
      Complex<Pack> plane{};
      for (const Complex<Pack>& y : alongY) {
        Complex<Pack> line{};
        for (const Complex<Pack>& z : alongZ) line = mulAdd(z, splat(partsOf(*strength++)), line);
        plane = mulAdd(y, line, plane);
      }
      total = mulAdd(phasor(direction.x * (-k * x)), plane, total);
    }
    return total * splat(partsOf(factor));
  });
}

Values nearFields(const Cloud& cloud, double k, std::span<const Vector> points, double digits, const RunControl& run) {
  const Counts& counts = cloud.strengths.counts;
  if (points.size() <= kFewPoints)
    return overPacks(points, run, [&](const Vectors& x) { return sumOver(cloud, {}, counts, k, x); });
  const Branch root(cloud, {}, counts, k, digits, run);
  return overPacks(points, run, [&](const Vectors& x) { return root.at(cloud, k, x); });
}

}  // namespace scatterwave::volume
