#include "volume/grid.hpp"

#include "core/thread_pool.hpp"

namespace scatterwave::volume {
namespace {

constexpr std::size_t kBatch = 16;

Block along(int axis, Counts counts, std::span<const Entry> values, const LineMap& map, const RunControl& run) {
  const std::size_t old = std::exchange(counts[axis], map.length), length = map.length, lines = values.size() / old;
  const std::size_t stride = axis == 2 ? 1 : 1UL * counts[2] * (axis == 0 ? counts[1] : 1);
  const std::size_t room = std::max({old, length, static_cast<std::size_t>(map.room)});
  Block block{counts};
  parallelFor((lines + kBatch - 1) / kBatch, run, [&](std::size_t batch) {
    Values line(room), into(room);
    for (std::size_t i = batch * kBatch; i < std::min(lines, (batch + 1) * kBatch); ++i) {
      const std::size_t outer = i / stride, inner = i % stride;
      for (std::size_t j = 0; j < old; ++j) line[j] = values[(outer * old + j) * stride + inner];
      map.apply(line.data(), into.data());
      for (std::size_t j = 0; j < length; ++j) block.values[(outer * length + j) * stride + inner] = into[j];
    }
  });
  return block;
}

}  // namespace

void Grid::visit(const Box& box, const RunControl& run,
                 const std::function<void(std::size_t, const Vector&)>& body) const {
  Counts from{}, to{1, 1, 1};
  for (int a = 0; a < dimension(); ++a) {
    from[a] = static_cast<int>(std::clamp<double>(std::ceil(position(a, box.low)), 0, counts[a]));
    to[a] = static_cast<int>(std::clamp<double>(std::floor(position(a, box.high)) + 1, from[a], counts[a]));
  }
  parallelFor(to[0] - from[0], run, [&](std::size_t plane) {
    const int i = from[0] + static_cast<int>(plane);
    for (int j = from[1]; j < to[1]; ++j) {
      for (int l = from[2]; l < to[2]; ++l)
        body((1UL * i * counts[1] + j) * counts[2] + l, {at(0, i), at(1, j), at(2, l)});
    }
  });
}

// Each column is kept from its first entry that is not zero to its last, with each weight twice: for Re and for Im.
LineMap matrixMap(int length, int oldLength, const std::function<double(int, int)>& weight) {
  std::vector<std::pair<int, std::vector<double>>> columns(oldLength);
  for (int j = 0; j < oldLength; ++j) {
    pollCurrentRun();
    auto& [first, weights] = columns[j];
    for (int i = 0; i < length; ++i) {
      const double w = weight(i, j);
      if (w == 0) continue;
      if (weights.empty()) first = i;
      weights.resize(2UL * (i - first));
      weights.insert(weights.end(), 2, w);
    }
  }
  return {length, 0, [length, columns = std::move(columns)](const Entry* line, Entry* into) {
            std::fill_n(into, length, 0);
            for (const auto& [first, weights] : columns) {
              auto* parts = reinterpret_cast<double*>(into + first);
              const Entry value = *line++;
              for (std::size_t i = 0; i < weights.size(); i += 2) {
                parts[i] += weights[i] * value.real();
                parts[i + 1] += weights[i + 1] * value.imag();
              }
            }
          }};
}

Block transformed(const Counts& counts, std::span<const Entry> values, int dimension,
                  const std::function<LineMap(int)>& mapFor, const RunControl& run) {
  Block block = along(dimension - 1, counts, values, mapFor(dimension - 1), run);
  for (int axis = dimension - 2; axis >= 0; --axis) block = along(axis, block.counts, block.values, mapFor(axis), run);
  return block;
}

}  // namespace scatterwave::volume
