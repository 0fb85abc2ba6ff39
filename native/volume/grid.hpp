// A Cartesian grid, and tables of values that are changed one line at a time.
#pragma once

#include "media/medium.hpp"

namespace scatterwave::volume {

inline std::size_t sizeOf(const Counts& counts) { return 1UL * counts[0] * counts[1] * counts[2]; }

// The counts are even, but for one point along z in the plane. Point count/2 is at the origin.
struct Grid {
  Counts counts;
  double step;

  [[nodiscard]] int dimension() const { return counts[2] == 1 ? 2 : 3; }
  [[nodiscard]] std::size_t size() const { return sizeOf(counts); }
  [[nodiscard]] double cell() const { return std::pow(step, dimension()); }
  [[nodiscard]] double at(int axis, int j) const { return (j - (counts[axis] >> 1)) * step; }
  [[nodiscard]] double position(int axis, const Vector& x) const { return x.*kAxes[axis] / step + (counts[axis] >> 1); }
  // Calls body(number, point) for each point in the box, on several threads.
  void visit(const Box& box, const RunControl& run, const std::function<void(std::size_t, const Vector&)>& body) const;
};

// With z fastest.
struct Block {
  Counts counts;
  Values values = zeros(sizeOf(counts));

  Entry* row(int i, int j) { return &values[(1UL * i * counts[1] + j) * counts[2]]; }
  [[nodiscard]] const Entry* row(int i, int j) const { return &values[(1UL * i * counts[1] + j) * counts[2]]; }
};

// Makes a line of `length` from one of the old length. It may use the first `room` entries of both.
struct LineMap {
  int length, room;
  std::function<void(Entry* line, Entry* into)> apply;
};

// The matrix whose entry is weight(new index, old index).
LineMap matrixMap(int length, int oldLength, const std::function<double(int, int)>& weight);

// Applies mapFor(axis) along each axis below `dimension`.
Block transformed(const Counts& counts, std::span<const Entry> values, int dimension,
                  const std::function<LineMap(int)>& mapFor, const RunControl& run);

// Kaiser's window, as Barnett, Magland and af Klinteberg (2019) simplify it: its spectrum is exp(−β) beyond β.
inline double bell(double x, double beta) { return std::abs(x) < 1 ? std::exp(beta * (std::sqrt(1 - x * x) - 1)) : 0; }

}  // namespace scatterwave::volume
