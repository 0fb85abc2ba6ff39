#include "sums/mirrored.hpp"

namespace scatterwave {
namespace {

// Hadamard's transform over the images, in each column. Twice is 8 times the identity.
void fold(Values& values, std::size_t count, double factor) {
  for (std::size_t first = 0; first < values.size(); first += 8 * count) {
    for (std::size_t step = count; step < 8 * count; step *= 2, pollCurrentRun()) {
      const double scale = step == count ? factor : 1;
      for (std::size_t start = first; start < first + 8 * count; start += 2 * step) {
        auto* __restrict low = reinterpret_cast<double*>(&values[start]);
        auto* __restrict high = reinterpret_cast<double*>(&values[start + step]);
        for (std::size_t i = 0; i < 2 * step; ++i) {
          const double a = low[i] * scale, b = high[i] * scale;
          low[i] = a + b;
          high[i] = a - b;
        }
      }
    }
  }
}

std::array<Values, 8> blocksOf(int rows, int columns, const MirroredEntries& entry) {
  std::array<Values, 8> blocks;
  Values column(8UL * rows);
  for (int j = 0; j < columns; ++j) {
    for (int i = 0; i < 8 * rows; ++i) column[i] = entry(i % rows, i / rows, j);
    fold(column, rows, 1);
    for (int i = 0; i < 8 * rows; ++i) blocks[i / rows].push_back(column[i]);
  }
  return blocks;
}

template <class Use>
Values overBlocks(Values from, std::ptrdiff_t fromRows, std::ptrdiff_t toRows, Use use) {
  const std::ptrdiff_t count = static_cast<std::ptrdiff_t>(from.size()) / (8 * fromRows);
  Values to(8 * toRows * count);
  fold(from, fromRows, 1);
  for (int b = 0; b < 8; ++b)
    use(b, ViewOf<Entry>{&from[b * fromRows], fromRows, count, 8 * fromRows},
        ViewOf<Entry>{&to[b * toRows], toRows, count, 8 * toRows});
  fold(to, toRows, 0.125);
  return to;
}

}  // namespace

MirroredMap::MirroredMap(int rows, int columns, const MirroredEntries& entry)
    : rows_(rows), columns_(columns), blocks_(blocksOf(rows, columns, entry)) {}

Values MirroredMap::apply(Values x) const {
  return overBlocks(std::move(x), columns_, rows_, [&](int b, ViewOf<Entry> from, ViewOf<Entry> to) {
    addProduct({blocks_[b].data(), rows_, columns_}, from, to);
  });
}

MirroredFit::MirroredFit(int rows, int columns, const MirroredEntries& entry, double threshold)
    : rows_(rows), columns_(columns) {
  for (Values& block : blocksOf(rows, columns, entry)) {
    pollCurrentRun();
    blocks_.emplace_back(ViewOf<Entry>{block.data(), rows, columns}, threshold);
  }
}

Values MirroredFit::solve(Values b) const {
  return overBlocks(std::move(b), rows_, columns_,
                    [&](int block, ViewOf<Entry> from, ViewOf<Entry> to) { blocks_[block].solve(from, to); });
}

}  // namespace scatterwave
