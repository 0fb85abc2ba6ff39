#include "core/frontal.hpp"

#include <algorithm>

#include "core/thread_pool.hpp"

namespace scatterwave {
namespace {

using Index = std::ptrdiff_t;
constexpr Index kTile = 96, kTallest = 1024;

void inTiles(Index columns, const RunControl& run, const std::function<void(Index first, Index width)>& work) {
  parallelFor((columns + kTile - 1) / kTile, run, [&](std::size_t tile) {
    const Index first = kTile * static_cast<Index>(tile);
    work(first, std::min(kTile, columns - first));
  });
}

void gather(ViewOf<Entry> columns, const std::vector<int>& rows, Values& block) {
  block.clear();
  for (Index j = 0; j < columns.columns; ++j) {
    for (const int row : rows) block.push_back(columns.data[j * columns.stride + row]);
  }
}

void scatter(const Values& block, const std::vector<int>& rows, ViewOf<Entry> columns) {
  auto next = block.begin();
  for (Index j = 0; j < columns.columns; ++j) {
    for (const int row : rows) columns.data[j * columns.stride + row] = *next++;
  }
}

}  // namespace

Frontal::Frontal(const Pieces& pieces, std::span<const Join> joins, const std::vector<bool>& watched,
                 const RunControl& run)
    : fronts_(pieces.count() + joins.size()) {
  const std::vector<int> rows = analyse(pieces, joins, watched, run);
  double stored = 0, largest = 0;
  for (const Front& front : fronts_) {
    const auto own = static_cast<double>(front.eliminated.size()), all = own + static_cast<double>(front.kept.size());
    stored += own * all + all;
    largest = std::max(largest, all * all);
  }
  room_.emplace(run.memory, sizeof(Entry) * (stored + (2 + std::min(run.threads, 4)) * largest));
  factor(static_cast<int>(fronts_.size()) - 1, pieces, joins, rows, run);
}

std::vector<int> Frontal::analyse(const Pieces& pieces, std::span<const Join> joins, const std::vector<bool>& watched,
                                  const RunControl& run) {
  // An unknown is eliminated in the first front that holds all of its pieces.
  std::vector<int> total(pieces.fixed.size()), held(total.size()), place(total.size(), -1), rows;
  for (const int unknown : pieces.unknowns) ++total[unknown];
  std::vector<std::vector<int>> shares(fronts_.size());
  for (std::size_t number = 0; number < fronts_.size(); ++number) {
    run.poll();
    Front& front = fronts_[number];
    const bool isPiece = number < pieces.count();
    const auto own = pieces.unknowns.subspan(isPiece ? number * pieces.each : 0, isPiece ? pieces.each : 0);
    const auto parts = isPiece ? std::span<const int>() : std::span<const int>(joins[number - pieces.count()]);
    std::vector<int> all;
    const auto add = [&](int unknown, int share) {
      if (!pieces.fixed[unknown] && (held[unknown] += share) == share) all.push_back(unknown);
    };
    for (const int unknown : own) add(unknown, 1);
    for (const int part : parts) {
      for (std::size_t i = 0; i < shares[part].size(); ++i) add(fronts_[part].kept[i], shares[part][i]);
      front.isWatched |= fronts_[part].isWatched;
    }
    // In one order everywhere, so that a lower triangle stays one.
    std::ranges::sort(all);
    for (const int unknown : all) {
      // A watched one waits, so that a watched solve can pass by the inside of every piece.
      const bool waits = held[unknown] < total[unknown] || (isPiece && watched[unknown] && !joins.empty());
      (waits ? front.kept : front.eliminated).push_back(unknown);
      if (waits) shares[number].push_back(held[unknown]);
      front.isWatched |= !waits && watched[unknown];
      held[unknown] = 0;
    }
    int next = 0;
    for (const int unknown : front.eliminated) place[unknown] = next++;
    for (const int unknown : front.kept) place[unknown] = next++;
    for (const int unknown : own) rows.push_back(place[unknown]);
    for (const int part : parts) {
      for (const int unknown : fronts_[part].kept) fronts_[part].places.push_back(place[unknown]);
      shares[part] = {};
    }
  }
  return rows;
}

Values Frontal::factor(int number, const Pieces& pieces, std::span<const Join> joins, std::span<const int> rows,
                       const RunControl& run) {
  const int join = number - static_cast<int>(pieces.count());
  std::array<Values, 2> parts;
  if (join < 0)
    parts[0] = pieces.matrixOf(number);
  else
    parallelFor(2, run, [&](std::size_t i) { parts[i] = factor(joins[join][i], pieces, joins, rows, run); });

  Front& front = fronts_[number];
  const Index own = std::ssize(front.eliminated), rest = std::ssize(front.kept);
  LuMatrix& pivots = front.pivots.emplace(own);
  auto* square = reinterpret_cast<Entry*>(pivots.column(0));
  Values border = zeros(own * rest), schur = zeros(rest * rest);
  const auto add = [&](Values part, std::span<const int> places) {
    const Index size = std::ssize(places);
    for (Index j = 0; j < size; ++j) {
      if (j % 256 == 255) run.poll();
      for (Index i = j; i < size; ++i) {
        const Index low = std::min(places[i], places[j]), high = std::max(places[i], places[j]);
        if (low < 0) continue;
        const Entry& value = part[j * size + i];
        if (low >= own) {
          schur[(low - own) * rest + high - own] += value;
        } else if (high >= own) {
          border[(high - own) * own + low] += value;
        } else {
          square[high * own + low] = square[low * own + high] += value;
        }
      }
    }
  };
  if (join < 0) add(std::move(parts[0]), rows.subspan(number * pieces.each, pieces.each));
  for (int i = 0; join >= 0 && i < 2; ++i) add(std::move(parts[i]), fronts_[joins[join][i]].places);
  if (own == 0) return schur;

  pivots.factor(run);
  front.coupling = border;
  inTiles(rest, run, [&](Index first, Index width) {
    const ViewOf<Entry> tile{&front.coupling[first * own], own, width};
    pivots.solve(tile, false, run);
    for (Index row = first; row < rest; row += kTallest) {
      run.poll();
      const Index height = std::min(kTallest, rest - row);
      subtractProduct({&border[row * own], own, height}, true, tile, {&schur[first * rest + row], height, width, rest});
    }
  });
  return schur;
}

void Frontal::solve(ViewOf<Entry> columns, bool onlyWatched, const RunControl& run) const {
  Values first, second;
  const auto pass = [&](const Front& front, bool isForward) {
    const Index own = std::ssize(front.eliminated), rest = std::ssize(front.kept);
    if (own == 0 || (onlyWatched && !front.isWatched)) return;
    run.poll();
    gather(columns, front.eliminated, first);
    gather(columns, front.kept, second);
    const ViewOf<Entry> x{first.data(), own, columns.columns}, y{second.data(), rest, columns.columns};
    if (rest > 0) subtractProduct({front.coupling.data(), own, rest}, isForward, isForward ? x : y, isForward ? y : x);
    if (isForward) {
      front.pivots->solve(x, false, run);
      scatter(second, front.kept, columns);
    }
    scatter(first, front.eliminated, columns);
  };
  for (const Front& front : fronts_) pass(front, true);
  for (auto front = fronts_.rbegin(); front != fronts_.rend(); ++front) pass(*front, false);
}

}  // namespace scatterwave
