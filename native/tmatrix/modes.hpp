// How the multipoles of a group of azimuthal orders are numbered, and the T-matrix over them.
#pragma once

#include <algorithm>
#include <vector>

#include "core/complex.hpp"
#include "core/table.hpp"

namespace scatterwave {

// A body of revolution couples no two azimuthal orders, so a group m = firstM + lane is solved side by side.
// Lanes share one numbering; degrees below a lane's m are padding, and T is zero there.
// A mirror plane splits the modes again: system 0 holds the odd electric and even magnetic ones, system 1 the rest.
struct Modes {
  int firstM = 0;
  bool mirror = true;

  [[nodiscard]] int firstDegree() const { return std::max(1, firstM); }
  [[nodiscard]] int systems() const { return mirror ? 2 : 1; }
  // How many modes of one system have a degree up to `order`.
  [[nodiscard]] int count(int order) const { return std::max(0, order - firstDegree() + 1) * (mirror ? 1 : 2); }
  [[nodiscard]] int degree(int index) const { return firstDegree() + (mirror ? index : index / 2); }
  [[nodiscard]] bool electric(int system, int index) const {
    return (mirror ? degree(index) + system : index) % 2 == 1;
  }
  [[nodiscard]] int system(int degree, bool electric) const { return mirror ? (degree + (electric ? 1 : 0)) % 2 : 0; }
  [[nodiscard]] int index(int degree, bool electric) const {
    return mirror ? degree - firstDegree() : 2 * (degree - firstDegree()) + (electric ? 1 : 0);
  }
  // 2 − δ_m0: the order −m gives the same cross sections as m.
  [[nodiscard]] Pack multiplicity() const { return select(countingFrom(firstM) == 0, splat(1), splat(2)); }
};

// Holds i^(k−n) T_nk, for the T of Mishchenko, Travis and Lacis (2002). In this form reciprocity is a symmetry,
// a plane wave has real coefficients, and the tiny Re T of a small lossless body never mixes with Im T.
struct GroupMatrix {
  Modes modes;
  int order = 0;
  Table<Complex<Pack>> systems[2];

  [[nodiscard]] int size() const { return modes.count(order); }
  // Zero where symmetry makes it so, and outside the matrix.
  [[nodiscard]] Complex<Pack> entry(int n, bool rowElectric, int k, bool columnElectric) const {
    const int system = modes.system(n, rowElectric);
    if (std::min(n, k) < modes.firstDegree() || std::max(n, k) > order || system != modes.system(k, columnElectric))
      return {};
    return systems[system][modes.index(n, rowElectric)][modes.index(k, columnElectric)];
  }
  // What reciprocity makes of the entry opposite (i, j): the same, or its negative between modes of opposite parity.
  [[nodiscard]] Complex<Pack> reciprocalEntry(int system, int i, int j) const {
    const bool opposite = !modes.mirror && (modes.degree(i) + modes.degree(j) + i + j) % 2 == 1;
    return opposite ? -systems[system][j][i] : systems[system][j][i];
  }
};

// Gives `result` the modes of `like`, and the entries entry(system, row, column). They may be the same matrix.
template <class Entry>
void transform(const GroupMatrix& like, GroupMatrix& result, Entry entry) {
  const int size = like.size();
  result.modes = like.modes;
  result.order = like.order;
  for (int system = 0; system < like.modes.systems(); ++system) {
    result.systems[system].reshape(size, size);
    for (int i = 0; i < size; ++i) {
      for (int j = 0; j < size; ++j) result.systems[system][i][j] = entry(system, i, j);
    }
  }
}

// Four rows at a time, which hides the latency of each sum.
inline void multiply(const Table<Complex<Pack>>& t, const Pack* v, Complex<Pack>* product) {
  const int last = t.rows() - 1;
  for (int first = 0; first <= last; first += 4) {
    const int rows[] = {first, std::min(first + 1, last), std::min(first + 2, last), std::min(first + 3, last)};
    Complex<Pack> sums[4]{};
    for (int j = 0; j <= last; ++j) {
#pragma GCC unroll 4
      for (int i = 0; i < 4; ++i) sums[i] = mulAdd(t[rows[i]][j], v[j], sums[i]);
    }
#pragma GCC unroll 4
    for (int i = 0; i < 4; ++i) product[rows[i]] = sums[i];
  }
}

// All the groups, from m = 0 up.
using TMatrix = std::vector<GroupMatrix>;

inline int highestOrder(const TMatrix& t) {
  int order = 1;
  for (const GroupMatrix& group : t) order = std::max(order, group.order);
  return order;
}

// The shadow is the T-matrix displaced by its estimated errors. Whatever is computed from both shows its own error.
struct ShadowedMatrix {
  TMatrix best, shadow;
};
// It is displaced in one direction only, and an output may happen to feel that little.
inline constexpr double kShadowWeight = 2;

}  // namespace scatterwave
