// A direct solver for a sum of small complex symmetric matrices: the multifrontal method (Duff and Reid 1983). Eigen's
// sparse LDLᵀ is Hermitian, and its sparse LU uses one thread and cannot be cancelled.
#pragma once

#include <optional>

#include "core/gmres.hpp"

namespace scatterwave {

// A symmetric matrix as a sum of pieces. The rows and columns of unknowns that are held fixed are left out.
struct Pieces {
  std::span<const int> unknowns;  // of each piece in turn
  std::size_t each;
  const std::vector<bool>& fixed;
  std::function<Values(std::size_t piece)> matrixOf;

  [[nodiscard]] std::size_t count() const { return unknowns.size() / each; }
};

class Frontal {
 public:
  // Of two pieces or earlier joins, which are numbered after the pieces. The last join holds them all.
  using Join = std::array<int, 2>;

  // Rows are exchanged only within a front, so a solution needs its residual checked.
  Frontal(const Pieces& pieces, std::span<const Join> joins, const std::vector<bool>& watched, const RunControl& run);

  // Replaces each column b by A⁻¹b, and leaves its fixed rows. With `onlyWatched`, b must be zero in all other rows,
  // and only the watched ones are right afterwards.
  void solve(ViewOf<Entry> columns, bool onlyWatched, const RunControl& run) const;

 private:
  // It eliminates its first unknowns, and hands the Schur complement of the rest to its parent.
  struct Front {
    std::vector<int> eliminated, kept;
    std::vector<int> places;  // of the kept ones in the parent
    bool isWatched = false;
    std::optional<LuMatrix> pivots;
    Values coupling;  // F₁₁⁻¹ F₁₂
  };

  // Returns where each row of each piece lies in its front.
  std::vector<int> analyse(const Pieces& pieces, std::span<const Join> joins, const std::vector<bool>& watched,
                           const RunControl& run);
  // Returns the lower triangle of the Schur complement.
  Values factor(int number, const Pieces& pieces, std::span<const Join> joins, std::span<const int> rows,
                const RunControl& run);

  std::vector<Front> fronts_;
  std::optional<Reservation> room_;
};

}  // namespace scatterwave
