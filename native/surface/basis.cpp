#include "surface/basis.hpp"

#include <map>

#include "core/extended.hpp"
#include "core/thread_pool.hpp"
#include "special/wigner.hpp"

namespace scatterwave {
namespace {

int blockOf(const Unknown& unknown, const Symmetry& symmetry) {
  const auto [m, sine] = unknown.label;
  const int parities[] = {m + (sine ? 1 : 0), sine ? 1 : 0, unknown.l + m + unknown.type};
  int block = symmetry.revolution ? unknown.label.index() : 0;
  for (int axis = 0; axis < 3; ++axis) block = 2 * block + (symmetry.mirrors[axis] ? parities[axis] % 2 : 0);
  return block;
}

}  // namespace

Basis::Basis(int degree, bool tangential, const Symmetry& symmetry, double balance)
    : degree_(degree), types_(tangential ? 2 : 1), places_(2UL * (degree + 1) * (degree + 1) * types_, -1) {
  std::map<int, std::vector<Unknown>> sorted;
  for (int index = 0; index < 2 * (degree + 1); ++index) {
    const Label label{index / 2, index % 2 == 1};
    for (int type = 0; type < types_; ++type) {
      if (label.m == 0 && label.sine != (type == kLoop)) continue;
      for (int l = std::max(label.m, types_ - 1); l <= degree; ++l) {
        const double root = std::sqrt(l * (l + 1.0));
        Unknown unknown{static_cast<Type>(type), l, label, root, 1};
        if (tangential) {
          unknown.vectorFactor = type == kGradient ? balance : 1 / balance;
          unknown.scalarFactor = type == kGradient ? balance * root : 0;
        }
        sorted[blockOf(unknown, symmetry)].push_back(unknown);
      }
    }
  }
  for (const auto& [key, members] : sorted) {
    Block& block = blocks_.emplace_back(Block{{size(), static_cast<int>(members.size())}, {}});
    for (const Unknown& unknown : members) {
      if (block.labels.empty() || unknowns_.back().label.index() != unknown.label.index())
        block.labels.push_back({size(), 0});
      ++block.labels.back().count;
      places_[place(unknown.type, unknown.l, unknown.label)] = size();
      unknowns_.push_back(unknown);
    }
  }
}

// τ ± π = ∓√((2l+1)/4π) dˡ_m,±1, times √2 if m > 0.
PolarTables::PolarTables(int degree, std::span<const double> thetas, bool tangential, const RunControl& run)
    : degree_(degree), angles_(static_cast<int>(thetas.size())) {
  const PolarAngles angles(thetas);
  for (auto& table : tables_) table.resize(degree + 1);
  parallelFor(degree + 1, run, [&](std::size_t order) {
    const int m = static_cast<int>(order);
    Table<Pack> d;
    for (int spin = tangential ? kPlus : kScalar; spin <= kScalar; ++spin) {
      wignerD(m, std::array{1, -1, 0}[spin], degree, angles, d);
      std::vector<double>& table = tables_[spin][m];
      table.reserve(1UL * (degree - m + 1) * angles_);
      for (int l = m; l <= degree; ++l) {
        const double factor = std::array{-0.5, 0.5, 1.0}[spin] * std::sqrt((2 * l + 1) / (m == 0 ? 4 * kPi : 2 * kPi));
        for (int j = 0; j < angles_; ++j) table.push_back(factor * d[l][j / kLanes][j % kLanes]);
      }
    }
  });
}

}  // namespace scatterwave
