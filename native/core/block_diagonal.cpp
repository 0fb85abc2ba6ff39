#include "core/block_diagonal.hpp"

namespace scatterwave {
namespace {

constexpr int kChunkRows = 16384;

template <bool kAdds, int kWidth>
void multiplyRun(const double* __restrict a, int count, double factor, const double* x, double* y) {
  for (int block = 0; block < count; ++block, a += kWidth * kWidth, x += kWidth, y += kWidth) {
    std::array<double, kWidth> sums{};
    for (int i = 0; i < kWidth; ++i) {
      for (int j = 0; j < kWidth; ++j) sums[i] = mulAdd(a[i * kWidth + j], x[j], sums[i]);
    }
    for (int i = 0; i < kWidth; ++i) y[i] = kAdds ? mulAdd(factor, sums[i], y[i]) : sums[i];
  }
}

}  // namespace

BlockDiagonal::BlockDiagonal(std::span<const int> starts) {
  std::size_t entry = 0;
  for (std::size_t block = 0; block + 1 < starts.size(); ++block) {
    const int row = starts[block], width = starts[block + 1] - row;
    const bool opensChunk = chunks_.empty() || row >= runs_[chunks_.back()].row + kChunkRows;
    if (opensChunk) chunks_.push_back(static_cast<int>(runs_.size()));
    if (opensChunk || runs_.back().width != width) runs_.push_back({row, width, 0, entry});
    ++runs_.back().count;
    entry += 1UL * width * width;
  }
  chunks_.push_back(static_cast<int>(runs_.size()));
  entries_.resize(entry);
}

std::size_t BlockDiagonal::placeOf(int row, int column) const {
  const Run& run = *std::prev(std::ranges::upper_bound(runs_, row, {}, &Run::row));
  return run.entry + 1UL * (row - run.row) * run.width + (column - run.row) % run.width;
}

template <class Use>
void BlockDiagonal::forEachBlock(Use use) const {
  for (const Run& run : runs_) {
    for (int block = 0; block < run.count; ++block)
      use(run.row + block * run.width, run.width, run.entry + 1UL * block * run.width * run.width);
    pollCurrentRun();
  }
}

void BlockDiagonal::appendDiagonal(double factor, Reals& list) const {
  forEachBlock([&](int, int width, std::size_t entry) {
    for (int i = 0; i < width; ++i) list.push_back(factor * entries_[entry + i * (width + 1UL)]);
  });
}

void BlockDiagonal::scale(const std::function<double(int)>& factorOf) {
  forEachBlock([&](int row, int width, std::size_t entry) {
    const double factor = factorOf(row);
    for (int i = 0; i < width * width; ++i) entries_[entry + i] *= factor;
  });
}

template <bool kAdds>
void BlockDiagonal::multiply(double factor, const double* x, double* y, const RunControl& run) const {
  static constexpr std::array kByWidth{&multiplyRun<kAdds, 1>, &multiplyRun<kAdds, 2>, &multiplyRun<kAdds, 3>,
                                       &multiplyRun<kAdds, 4>, &multiplyRun<kAdds, 5>, &multiplyRun<kAdds, 6>};
  shareIf(chunks_.size() > 3, chunks_.size() - 1, run, [&](std::size_t chunk) {
    const FlushToZero flush;
    Reals in;
    for (int r = chunks_[chunk]; r < chunks_[chunk + 1]; ++r) {
      const auto [row, width, count, entry] = runs_[r];
      if (width <= std::ssize(kByWidth)) {
        kByWidth[width - 1](&entries_[entry], count, factor, x + row, y + row);
        continue;
      }
      in.assign(x + row, x + row + 1L * count * width);
      for (int i = 0; i < count * width; ++i) {
        const double sum = inner(&entries_[entry + 1UL * i * width], &in[1UL * (i / width) * width], width);
        y[row + i] = kAdds ? y[row + i] + factor * sum : sum;
      }
    }
  });
}

void BlockDiagonal::addProduct(double factor, const double* x, double* y, const RunControl& run) const {
  multiply<true>(factor, x, y, run);
}

void BlockDiagonal::setProduct(const double* x, double* y, const RunControl& run) const {
  multiply<false>(1, x, y, run);
}

// By Gauss and Jordan, once each given row is that of the identity.
BlockDiagonal BlockDiagonal::inverse(const std::vector<bool>& isGiven) const {
  BlockDiagonal other = *this;
  forEachBlock([&](int row, int n, std::size_t entry) {
    double* a = &other.entries_[entry];
    for (int at = 0; at < n * n; ++at) {
      if (isGiven[row + at / n]) a[at] = at / n == at % n ? 1 : 0;
    }
    for (int k = 0; k < n; ++k) {
      const double pivot = 1 / std::exchange(a[k * n + k], 1);
      for (int j = 0; j < n; ++j) a[k * n + j] *= pivot;
      for (int i = 0; i < n; ++i) {
        const double share = i == k ? 0 : std::exchange(a[i * n + k], 0);
        for (int j = 0; j < n; ++j) a[i * n + j] -= share * a[k * n + j];
      }
    }
  });
  return other;
}

}  // namespace scatterwave
