#include "volume/convolution.hpp"

#include <cstring>

#include "core/thread_pool.hpp"
#include "volume/kernel.hpp"

namespace scatterwave::volume {
namespace {

// Lines across the fastest axis are gathered so many at a time.
constexpr int kBatch = 16, kTasks = 64;

// Calls body(from, to) on parts of the range, so that each part allocates its scratch once.
void inParts(int count, const RunControl& run, const std::function<void(int, int)>& body) {
  const int size = (count + kTasks - 1) / kTasks;
  parallelFor((count + size - 1) / size, run, [&](std::size_t part) {
    const int from = size * static_cast<int>(part);
    body(from, std::min(count, from + size));
  });
}

// Rows that are a power of two apart would share a few sets of the cache.
Table<Entry> rowsOf(int rows, int length) { return {rows, length / 8 * 8 + 12}; }

SCATTERWAVE_INLINE Pack permuted(Pack x, Mask order) {
#ifdef __clang__
  Pack own{};
  for (int i = 0; i < kLanes; ++i) own[i] = x[order[i]];
  return own;
#else
  return __builtin_shuffle(x, order);
#endif
}

// One entry in a register. Copies of std::complex go a part at a time, and may alias anything.
using Pair = double __attribute__((vector_size(16), aligned(8)));

Pair& pairOf(Entry& z) { return reinterpret_cast<Pair&>(z); }

// lines[b][i] = read(i, b), and the reverse.
template <class Read>
SCATTERWAVE_INLINE void gather(int length, int count, Table<Entry>& lines, Read read) {
  Entry* const first = lines[0];
  const long stride = lines.columns();
  for (int i = 0; i < length; ++i) {
#pragma GCC unroll 4
    for (int b = 0; b < count; ++b) pairOf(first[b * stride + i]) = __builtin_bit_cast(Pair, read(i, b));
  }
}
template <class Write>
SCATTERWAVE_INLINE void scatter(int length, int count, const Table<Entry>& lines, Write write) {
  const Entry* const first = lines[0];
  const long stride = lines.columns();
  for (int i = 0; i < length; ++i) {
#pragma GCC unroll 4
    for (int b = 0; b < count; ++b) write(i, b, first[b * stride + i]);
  }
}

// The processor does not foresee rows so far apart, so they are fetched between the transforms.
void fetch(const Entry* batch) {
  for (int b = 0; b < kBatch; b += 4) __builtin_prefetch(batch + b, 0, 2);
}
template <class Transform, class Fetch>
void transformAndFetch(int count, int rows, Transform transform, Fetch fetchRow) {
  for (int b = 0; b < count; ++b) {
    for (int i = rows * b / count; i < rows * (b + 1) / count; ++i) fetchRow(i);
    transform(b);
  }
}

// values[j] times factors[±j].
template <int kSense>
void multiply(Entry* values, const Entry* factors, long count) {
  constexpr int kEach = kLanes / 2;
  Mask real{}, swap{};
  Pack sign{};
  for (int i = 0; i < kLanes; ++i) {
    real[i] = 2L * (kSense > 0 ? i / 2 : kEach - 1 - i / 2);
    swap[i] = i ^ 1;
    sign[i] = i % 2 == 0 ? -1 : 1;
  }
  long j = 0;
  for (Pack own, g; j + kEach <= count; j += kEach) {
    std::memcpy(&own, values + j, sizeof own);
    std::memcpy(&g, factors + (kSense > 0 ? j : 1 - kEach - j), sizeof g);
    own = mulAdd(permuted(own, swap) * sign, permuted(g, real + 1), own * permuted(g, real));
    std::memcpy(static_cast<void*>(values + j), &own, sizeof own);
  }
  for (; j < count; ++j) values[j] = product(values[j], factors[kSense * j]);
}

}  // namespace

// The second halves of the padded lines stay zero.
struct Convolution::Lines {
  Table<Entry> plane, padded, results, row, spectrum;

  explicit Lines(const Counts& n)
      : plane(rowsOf(n[2] > 1 ? n[1] : 0, 2 * n[2])),
        padded(rowsOf(n[2] > 1 ? kBatch : 1, 2 * n[1])),
        results(padded),
        row(2, 2 * n[2]),
        spectrum(1, 2 * n[1]) {}
};

Convolution::Convolution(const Grid& grid, double k, const RunControl& run)
    : Convolution(grid, greenMultiplier(grid, k, run), run) {}

Convolution::Convolution(const Grid& grid, Block multiplier, const RunControl& run)
    : grid_(grid), run_(run), ffts_{Fft(2 * grid.counts[0]), Fft(2 * grid.counts[1]), Fft(2 * grid.counts[2])} {
  const Counts& n = multiplier.counts;
  parallelFor(n[0], run, [&](std::size_t i) {
    Entry* plane = multiplier.row(static_cast<int>(i), 0);
    const Values old(plane, plane + 1L * n[1] * n[2]);
    for (int j = 0; j < n[1]; ++j) {
      for (int l = 0; l < n[2]; ++l) plane[l * n[1] + j] = old[j * n[2] + l];
    }
  });
  multiplier_ = std::move(multiplier.values);
  planes_ = rowsOf(2 * grid.counts[0], grid.counts[1] * grid.counts[2]);
}

void Convolution::convolvePlane(int i, Lines& lines) {
  const long nx = grid_.counts[0], ny = grid_.counts[1], nz = grid_.counts[2], depth = nz > 1 ? nz + 1 : 1;
  Entry* const own = planes_[i];
  const auto convolveLine = [&](int b, long l) {
    const Entry* g = &multiplier_[(std::min<long>(i, 2 * nx - i) * depth + std::min(l, 2 * nz - l)) * (ny + 1)];
    Entry* spectrum = lines.spectrum[0];
    ffts_[1].forward(lines.padded[b], spectrum);
    multiply<1>(spectrum, g, ny);
    multiply<-1>(spectrum + ny, g + ny, ny);
    ffts_[1].backward(spectrum, lines.results[b]);
  };
  if (nz == 1) {
    std::copy_n(own, ny, lines.padded[0]);
    convolveLine(0, 0);
    std::copy_n(lines.results[0], ny, own);
    return;
  }
  for (int j = 0; j < ny; ++j) {
    std::copy_n(own + j * nz, nz, lines.row[0]);
    ffts_[2].forward(lines.row[0], lines.plane[j]);
  }
  for (long first = 0; first < 2 * nz; first += kBatch) {
    const int count = static_cast<int>(std::min<long>(kBatch, 2 * nz - first));
    gather(grid_.counts[1], count, lines.padded, [&](int j, int b) { return lines.plane[j][first + b]; });
    for (int b = 0; b < count; ++b) convolveLine(b, first + b);
    scatter(grid_.counts[1], count, lines.results,
            [&](int j, int b, const Entry& value) { lines.plane[j][first + b] = value; });
  }
  for (int j = 0; j < ny; ++j) {
    ffts_[2].backward(lines.plane[j], lines.row[1]);
    std::copy_n(lines.row[1], nz, own + j * nz);
  }
}

Values Convolution::apply(const Values& u, const Entry* potential) {
  const int nx = grid_.counts[0];
  const long columns = 1L * grid_.counts[1] * grid_.counts[2];
  const auto overBatches = [&](auto body) {
    inParts(static_cast<int>((columns + kBatch - 1) / kBatch), run_, [&](int from, int to) {
      Table<Entry> in = rowsOf(kBatch, 2 * nx), out = in;
      for (long first = 1L * from * kBatch; first < 1L * to * kBatch; first += kBatch, run_.poll())
        body(first, static_cast<int>(std::min<long>(kBatch, columns - first)), in, out);
    });
  };
  overBatches([&](long first, int count, Table<Entry>& in, Table<Entry>& out) {
    gather(nx, count, in, [&](long i, int b) {
      const long at = i * columns + first + b;
      return potential != nullptr ? product(potential[at], u[at]) : u[at];
    });
    transformAndFetch(
        count, nx, [&](int b) { ffts_[0].forward(in[b], out[b]); },
        [&](long i) {
          fetch(planes_[2 * static_cast<int>(i)] + first);
          fetch(planes_[2 * static_cast<int>(i) + 1] + first);
          if (first + 2L * kBatch > columns) return;
          fetch(&u[i * columns + first + kBatch]);
          if (potential != nullptr) fetch(potential + i * columns + first + kBatch);
        });
    scatter(2 * nx, count, out, [&](int i, int b, const Entry& value) { planes_[i][first + b] = value; });
  });
  inParts(2 * nx, run_, [&](int from, int to) {
    Lines lines(grid_.counts);
    // Opposite planes share their multipliers.
    for (int i = from; i < to; ++i, run_.poll())
      convolvePlane(i % 2 == 0 ? i / 2 : i == 1 ? nx : 2 * nx - i / 2, lines);
  });
  Values result = zeros(u.size());
  overBatches([&](long first, int count, Table<Entry>& in, Table<Entry>& out) {
    gather(2 * nx, count, in, [&](int i, int b) { return planes_[i][first + b]; });
    transformAndFetch(
        count, nx, [&](int b) { ffts_[0].backward(in[b], out[b]); },
        [&](long i) {
          if (first + 2L * kBatch > columns) return;
          fetch(planes_[2 * static_cast<int>(i)] + first + kBatch);
          fetch(planes_[2 * static_cast<int>(i) + 1] + first + kBatch);
          fetch(&u[i * columns + first]);
          fetch(&result[i * columns + first]);
        });
    scatter(nx, count, out, [&](long i, int b, const Entry& value) {
      const long at = i * columns + first + b;
      result[at] = potential != nullptr ? u[at] + value : value;
    });
  });
  return result;
}

void Convolution::transformOnly() const {
  const auto [nx, ny, nz] = grid_.counts;
  const Counts lines{ny * nz, 2 * nx * (nz > 1 ? 2 * nz : 1), nz > 1 ? 2 * nx * ny : 0};
  for (int a = 0; a < grid_.dimension(); ++a) {
    inParts(lines[a], run_, [&](int from, int to) {
      Table<Entry> rows = rowsOf(3, ffts_[a].size());
      for (int line = from; line < to; ++line) {
        ffts_[a].forward(rows[0], rows[1]);
        ffts_[a].backward(rows[1], rows[2]);
      }
    });
  }
}

}  // namespace scatterwave::volume
