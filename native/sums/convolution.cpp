#include "sums/convolution.hpp"

#include <algorithm>

#include "core/thread_pool.hpp"

namespace scatterwave {
namespace {

// to[j × toStride + i] = from[i × fromStride + j]
void transpose(const Entry* from, std::size_t fromStride, Entry* to, std::size_t toStride, int rows, int columns) {
  constexpr int kTile = 8;
  for (int first = 0; first < columns; first += kTile) {
    for (int i = 0; i < rows; ++i) {
      for (int j = first; j < std::min(columns, first + kTile); ++j) to[j * toStride + i] = from[i * fromStride + j];
    }
  }
}

// x = ax + by. In parts, because std::complex guards each product against infinities.
void mixPairs(int count, const Entry* a, Entry* __restrict x, const Entry* b, const Entry* y) {
  for (int i = 0; i < count; ++i) {
    x[i] = {
        a[i].real() * x[i].real() - a[i].imag() * x[i].imag() + b[i].real() * y[i].real() - b[i].imag() * y[i].imag(),
        a[i].real() * x[i].imag() + a[i].imag() * x[i].real() + b[i].real() * y[i].imag() + b[i].imag() * y[i].real()};
  }
}

int folded(int index, int size) { return std::min(index, size - index); }

}  // namespace

std::array<int, 3> PlaneConvolution::padded(const std::array<int, 3>& sizes, int margin) {
  return {Fft::fastSize(2 * sizes[0] - 1), Fft::fastSize(2 * (sizes[1] - margin) - 1),
          Fft::fastSize(2 * (sizes[2] - margin) - 1)};
}

std::array<double, 2> PlaneConvolution::storage(const std::array<int, 3>& sizes, int margin) {
  const auto [across, down, along] = padded(sizes, margin);
  return {2.0 * across * (0.5 * down + 1) * (0.5 * along + 1), 2.0 * sizes[0] * sizes[1] * along};
}

void PlaneConvolution::transformSlab(Values& rows, int planes, Values& spectrum) const {
  down_.forward(rows.data(), planes);
  spectrum.assign(1UL * padded_[0] * padded_[1], 0);
  transpose(rows.data(), padded_[1], spectrum.data(), padded_[0], planes, padded_[1]);
  across_.forward(spectrum.data(), padded_[1]);
}

PlaneConvolution::PlaneConvolution(const std::array<int, 3>& sizes, int margin, const Kernel& kernel,
                                   const RunControl& run)
    : sizes_(sizes),
      padded_(padded(sizes, margin)),
      across_(padded_[0]),
      down_(padded_[1]),
      along_(padded_[2]),
      spectra_(padded_[2] / 2 + 1,
               {Values(1UL * padded_[0] * (padded_[1] / 2 + 1)), Values(1UL * padded_[0] * (padded_[1] / 2 + 1))}) {
  const int across = padded_[0], down = padded_[1], along = padded_[2], half = down / 2 + 1;
  const double scale = 1.0 / across / down / along;
  // The spectra first hold the kernel by plane and row, transformed along the rows only.
  parallelFor(sizes_[0], run, [&](std::size_t plane) {
    std::array<Values, 2> rows{Values(along), Values(along)};
    for (int i = 0; i < half; ++i) {
      run.poll();
      for (int j = 0; j <= along / 2; ++j) {
        const std::array<Entry, 2> values = kernel(static_cast<int>(plane), i, j);
        for (int kind = 0; kind < 2; ++kind) rows[kind][j] = rows[kind][(along - j) % along] = values[kind] * scale;
      }
      for (int kind = 0; kind < 2; ++kind) {
        along_.forward(rows[kind].data());
        for (int j = 0; j <= along / 2; ++j) spectra_[j][kind][plane * half + i] = rows[kind][j];
      }
    }
  });
  parallelFor(spectra_.size(), run, [&](std::size_t j) {
    Values rows(1UL * across * down), spectrum;
    for (int kind = 0; kind < 2; ++kind) {
      Values& own = spectra_[j][kind];
      for (int plane = 0; plane < across; ++plane) {
        const double sign = kind == 1 && plane > across / 2 ? -1 : 1;
        for (int i = 0; i < down; ++i)
          rows[plane * down + i] = sign * own[folded(plane, across) * half + folded(i, down)];
      }
      transformSlab(rows, across, spectrum);
      std::copy_n(spectrum.begin(), own.size(), own.begin());
    }
  });
}

// `scratch` goes by column frequency, kind, plane and row.
void PlaneConvolution::apply(const Fill& fill, const Read& read, Values& scratch, const RunControl& run) const {
  const int planes = sizes_[0], rows = sizes_[1], across = padded_[0], down = padded_[1], along = padded_[2];
  const std::size_t slab = 1UL * planes * rows;
  scratch.resize(std::max(scratch.size(), 2 * slab * along));
  const auto overParts = [&run](int count, auto use) {
    const int parts = std::min(count, 4 * run.threads);
    parallelFor(parts, run, [&](std::size_t part) {
      std::array<Values, 3> buffers;
      for (int i = static_cast<int>(part); i < count; i += parts, run.poll()) use(i, buffers);
    });
  };
  overParts(planes, [&](int plane, std::array<Values, 3>& kinds) {
    for (int kind = 0; kind < 2; ++kind) kinds[kind].assign(1UL * rows * along, 0);
    fill(plane, kinds[0].data(), kinds[1].data(), along);
    for (int kind = 0; kind < 2; ++kind) {
      along_.forward(kinds[kind].data(), rows);
      transpose(kinds[kind].data(), along, &scratch[kind * slab + 1UL * plane * rows], 2 * slab, rows, along);
    }
  });
  overParts(along, [&](int j, std::array<Values, 3>& buffers) {
    Values& padded = buffers[2];
    Entry* own = &scratch[2 * slab * j];
    for (int kind = 0; kind < 2; ++kind) {
      padded.assign(1UL * planes * down, 0);
      for (int plane = 0; plane < planes; ++plane)
        std::copy_n(own + kind * slab + plane * rows, rows, &padded[plane * down]);
      transformSlab(padded, planes, buffers[kind]);
    }
    const std::array<Values, 2>& kernel = spectra_[folded(j, along)];
    for (int i = 0; i < down; ++i) {
      const std::size_t from = 1UL * folded(i, down) * across, at = 1UL * i * across;
      mixPairs(across, &kernel[0][from], &buffers[0][at], &kernel[1][from], &buffers[1][at]);
    }
    across_.backward(buffers[0].data(), down);
    transpose(buffers[0].data(), across, padded.data(), down, down, planes);
    down_.backward(padded.data(), planes);
    for (int plane = 0; plane < planes; ++plane) std::copy_n(&padded[plane * down], rows, own + plane * rows);
  });
  overParts(planes, [&](int plane, std::array<Values, 3>& buffers) {
    buffers[0].resize(1UL * rows * along);
    transpose(&scratch[1UL * plane * rows], 2 * slab, buffers[0].data(), along, along, rows);
    along_.backward(buffers[0].data(), rows);
    read(plane, buffers[0].data(), along);
  });
}

}  // namespace scatterwave
