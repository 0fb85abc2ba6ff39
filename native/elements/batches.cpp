#include "elements/batches.hpp"

#include <bit>

namespace scatterwave::elements {
namespace {

// A chunk has about so many points.
constexpr int kChunkPoints = 4000;

template <int kCount, bool kAdds>
void along(const double* __restrict matrix, int stride, int size, const Pack* in, Pack* out) {
  for (int block = 0; block < size; block += stride * kCount) {
    for (int first = block; first < block + stride; ++first) {
      std::array<Pack, kCount> line;
#pragma GCC unroll 17
      for (int c = 0; c < kCount; ++c) line[c] = in[first + c * stride];
#pragma GCC unroll 5
      for (int r = 0; r < kCount; ++r) {
        const Pack start = splat(matrix[r * kCount]);
        Pack total = kAdds ? mulAdd(start, line[0], out[first + r * stride]) : start * line[0];
#pragma GCC unroll 17
        for (int c = 1; c < kCount; ++c) total = mulAdd(splat(matrix[r * kCount + c]), line[c], total);
        out[first + r * stride] = total;
      }
    }
  }
}

template <bool kAdds>
void along(const Line& line, int stride, int size, const Pack* in, Pack* out) {
  static constexpr auto kByCount = []<int... kLess>(std::integer_sequence<int, kLess...>) {
    return std::array{&along<kLess + 2, kAdds>...};
  }
  (std::make_integer_sequence<int, kHighestBatchDegree>());
  kByCount[line.rows - 2](line.entries.data(), stride, size, in, out);
}

}  // namespace

void setAlong(const Line& line, int stride, int size, const Pack* in, Pack* out) {
  along<false>(line, stride, size, in, out);
}
void addAlong(const Line& line, int stride, int size, const Pack* in, Pack* out) {
  along<true>(line, stride, size, in, out);
}

Batches::Batches(int cells, int points, int parts, int size, const std::function<int(int, int)>& placeOf,
                 const RunControl& run)
    : run_(run),
      cells_(cells),
      each_(points * parts),
      count_(packsFor(cells)),
      chunk_(1 + kChunkPoints / (points * kLanes)),
      room_(run.memory, (4.0 * kLanes + 1) * each_ * static_cast<double>(count_)),
      places_(count_ * each_ * kLanes) {
  for (std::size_t at = 0; at < places_.size(); ++at) {
    if (at % 65536 == 0) run.poll();
    const auto cell = static_cast<int>(at / (each_ * kLanes) * kLanes + at % kLanes);
    const int place = placeOf(std::min(cell, cells - 1), static_cast<int>(at / kLanes % each_));
    places_[at] = std::max(place, ~place);
    if (place >= 0) continue;
    flips_.resize(count_ * each_);
    flips_[at / kLanes] |= 1 << at % kLanes;
  }
  colour(size);
}

void Batches::colour(int size) {
  std::vector<std::uint64_t> taken(size);
  colours_.resize(64);
  for (std::size_t first = 0; first < count_; first += chunk_) {
    const std::span own(placesOf(first), std::min(chunk_, count_ - first) * each_ * kLanes);
    std::uint64_t used = 0;
    for (const int place : own) used |= taken[place];
    const int free = std::countr_one(used);
    (free < 64 ? colours_[free] : colours_.emplace_back()).push_back(first);
    for (const int place : own) taken[place] |= ~used & (used + 1);
  }
  std::erase_if(colours_, [](const std::vector<std::size_t>& chunks) { return chunks.empty(); });
}

Pack* Batches::scratch() const {
  thread_local std::vector<Pack> packs;
  packs.resize(std::max<std::size_t>(packs.size(), 5UL * each_));
  return packs.data();
}

void Batches::forEachCell(const std::function<void(int)>& visit) const {
  for (const std::vector<std::size_t>& chunks : colours_) {
    parallelFor(chunks.size(), run_, [&](std::size_t c) {
      const int end = std::min(cells_, static_cast<int>(chunks[c] + chunk_) * kLanes);
      for (auto cell = static_cast<int>(chunks[c]) * kLanes; cell < end; ++cell) visit(cell);
    });
  }
}

void Batches::flip(std::size_t batch, Pack* values) const {
  Mask shifts{};
  for (int l = 0; l < kLanes; ++l) shifts[l] = 63 - l;
  using Bits = std::uint64_t __attribute__((vector_size(8 * kLanes)));
  for (int i = 0; i < each_; ++i) {
    const Bits signs = (Bits{} + flips_[batch * each_ + i]) << __builtin_bit_cast(Bits, shifts) & 1ULL << 63;
    values[i] = __builtin_bit_cast(Pack, __builtin_bit_cast(Bits, values[i]) ^ signs);
  }
}

void Batches::addProduct(const double* x, double* y, const std::function<void(std::size_t, Pack*)>& apply) const {
  for (const std::vector<std::size_t>& chunks : colours_) {
    shareIf(true, chunks.size(), run_, [&](std::size_t c) {
      const FlushToZero flush;
      Pack* values = scratch();
      for (std::size_t batch = chunks[c]; batch < std::min(count_, chunks[c] + chunk_); ++batch) {
        const int *places = placesOf(batch), each = each_;
        for (int i = 0; i < each; ++i) {
          Pack gathered;
#pragma GCC unroll 8
          for (int l = 0; l < kLanes; ++l) gathered[l] = x[places[i * kLanes + l]];
          values[i] = gathered;
        }
        if (!flips_.empty()) flip(batch, values);
        apply(batch, values);
        if (!flips_.empty()) flip(batch, values);
        for (int i = 0; i < each; ++i) {
#pragma GCC unroll 8
          for (int l = 0; l < kLanes; ++l) y[places[i * kLanes + l]] += values[i][l];
        }
      }
    });
  }
}

}  // namespace scatterwave::elements
