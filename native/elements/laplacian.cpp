#include "elements/laplacian.hpp"

#include <bit>

namespace scatterwave::elements {
namespace {

// A chunk has about so many points.
constexpr int kChunkPoints = 4000;

// Along the axis whose neighbours are `stride` apart. `in` may be `out`.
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
  (std::make_integer_sequence<int, Laplacian::kHighestDegree>());
  kByCount[line.rows - 2](line.entries.data(), stride, size, in, out);
}

Pack* scratchFor(int each) {
  thread_local std::vector<Pack> scratch;
  scratch.resize(std::max<std::size_t>(scratch.size(), 4UL * each));
  return scratch.data();
}

// Of the symmetric tensor, where a ≤ b. The mass comes last.
constexpr int termOf(int a, int b) { return b * (b + 1) / 2 + a; }

}  // namespace

QuadratureRule<double> Laplacian::ruleOf(const Space& space, bool isLumped) {
  if (isLumped) return space.lobatto();
  QuadratureRule<double> rule = gaussLegendreOn(-1, 1, space.degree() + 1);
  std::ranges::sort(rule.nodes);
  return rule;
}

Laplacian::Laplacian(const Mesh& mesh, const Space& space, bool isLumped, const Coefficients& coefficientsAt,
                     double accuracy, const RunControl& run)
    : run_(run),
      dimension_(mesh.dimension()),
      count_(space.degree() + 1),
      each_(power(count_, dimension_)),
      terms_(termOf(0, dimension_) + (isLumped ? 0 : 1)),
      isLumped_(isLumped),
      isShort_(dimension_ == 3 && accuracy >= Factors::kShortError),
      batches_(packsFor(mesh.cells())),
      chunk_(1 + kChunkPoints / (each_ * kLanes)),
      room_(run.memory, Factors::bytesOf(batches_, each_, terms_, isShort_) +
                            4.0 * kLanes * each_ * static_cast<double>(batches_) + 8.0 * space.size()),
      nodes_(batches_ * each_ * kLanes),
      factors_(batches_, each_, terms_, isShort_),
      mass_(space.size()) {
  const QuadratureRule<double> rule = ruleOf(space, isLumped);
  slopes_ = Line::slopes(rule.nodes, rule.nodes);
  values_ = Line::values(space.lobatto().nodes, rule.nodes);
  slopesBack_ = slopes_.transposed();
  valuesBack_ = values_.transposed();
  for (std::size_t at = 0; at < nodes_.size(); ++at) {
    const auto cell = static_cast<int>(at / (each_ * kLanes) * kLanes + at % kLanes);
    nodes_[at] = space.nodesOf(std::min(cell, mesh.cells() - 1))[at / kLanes % each_];
  }
  colour(space.size());

  const Basis geometry(dimension_, mesh.abscissae(), rule);
  for (const std::vector<std::size_t>& chunks : colours_) {
    parallelFor(chunks.size(), run, [&](std::size_t c) {
      const int end = std::min(mesh.cells(), static_cast<int>(chunks[c] + chunk_) * kLanes);
      Reals factors(1UL * each_ * terms_);
      for (auto cell = static_cast<int>(chunks[c]) * kLanes; cell < end; ++cell) {
        for (int i = 0; const Point& point : mesh.pointsOf(cell, geometry)) {
          const auto [stiffness, mass] = coefficientsAt(cell, i, point.position);
          double* own = &factors[1UL * i * terms_];
          for (int b = 0; b < dimension_; ++b) {
            for (int a = 0; a <= b; ++a)
              own[termOf(a, b)] = stiffness * point.measure * dot(point.dual[a], point.dual[b]);
          }
          if (!isLumped) own[terms_ - 1] = mass * point.measure;
          mass_[space.nodesOf(cell)[i++]] += mass * point.measure;
        }
        factors_.set(cell, factors);
      }
    });
  }
}

void Laplacian::colour(int size) {
  std::vector<std::uint64_t> taken(size);
  colours_.resize(64);
  for (std::size_t first = 0; first < batches_; first += chunk_) {
    const auto own =
        std::span(nodes_).subspan(first * each_ * kLanes, std::min(chunk_, batches_ - first) * each_ * kLanes);
    std::uint64_t used = 0;
    for (const int node : own) used |= taken[node];
    const int free = std::countr_one(used);
    (free < 64 ? colours_[free] : colours_.emplace_back()).push_back(first);
    for (const int node : own) taken[node] |= ~used & (used + 1);
  }
  std::erase_if(colours_, [](const std::vector<std::size_t>& chunks) { return chunks.empty(); });
}

void Laplacian::applyTo(std::size_t batch, double mass, double stiffness, Pack* values) const {
  Pack *x = values + each_, *y = x + each_, *z = y + each_;
  for (int a = 0; a < dimension_ && !isLumped_; ++a) along<false>(values_, power(count_, a), each_, values, values);
  for (int a = 0; a < dimension_ && stiffness != 0; ++a)
    along<false>(slopes_, power(count_, a), each_, values, x + a * each_);
  factors_.read(batch, [=, this](auto factorAt) {
    for (int i = 0; i < each_ && !isLumped_; ++i) values[i] *= factorAt(i, terms_ - 1) * mass;
    const bool isSolid = dimension_ == 3;
    for (int i = 0, end = stiffness == 0 ? 0 : each_; i < end; ++i) {
      const Pack u = x[i] * stiffness, v = y[i] * stiffness, uv = factorAt(i, 1);
      Pack first = mulAdd(factorAt(i, 0), u, uv * v), second = mulAdd(uv, u, factorAt(i, 2) * v);
      if (isSolid) {
        const Pack w = z[i] * stiffness, uw = factorAt(i, 3), vw = factorAt(i, 4);
        first = mulAdd(uw, w, first);
        second = mulAdd(vw, w, second);
        z[i] = mulAdd(uw, u, mulAdd(vw, v, factorAt(i, 5) * w));
      }
      x[i] = first;
      y[i] = second;
    }
  });
  for (int a = 0; a < dimension_ && stiffness != 0; ++a)
    (a == 0 && isLumped_ ? along<false> : along<true>)(slopesBack_, power(count_, a), each_, x + a * each_, values);
  for (int a = 0; a < dimension_ && !isLumped_; ++a) along<false>(valuesBack_, power(count_, a), each_, values, values);
}

void Laplacian::addProduct(double mass, double stiffness, const double* x, double* y) const {
  for (std::size_t i = 0; isLumped_ && mass != 0 && i < mass_.size(); ++i) y[i] += mass * mass_[i] * x[i];
  if (isLumped_ && stiffness == 0) return;
  for (const std::vector<std::size_t>& chunks : colours_) {
    shareIf(true, chunks.size(), run_, [&](std::size_t c) {
      const FlushToZero flush;
      Pack* values = scratchFor(each_);
      for (std::size_t batch = chunks[c]; batch < std::min(batches_, chunks[c] + chunk_); ++batch) {
        const int* nodes = &nodes_[batch * each_ * kLanes];
        for (int i = 0; i < each_; ++i) {
          Pack gathered;
#pragma GCC unroll 8
          for (int l = 0; l < kLanes; ++l) gathered[l] = x[nodes[i * kLanes + l]];
          values[i] = gathered;
        }
        applyTo(batch, mass, stiffness, values);
        for (int i = 0; i < each_; ++i) {
#pragma GCC unroll 8
          for (int l = 0; l < kLanes; ++l) y[nodes[i * kLanes + l]] += values[i][l];
        }
      }
    });
  }
}

Reals Laplacian::diagonal() const {
  Reals diagonal(mass_.size());
  for (std::size_t batch = 0; batch < batches_; ++batch, run_.poll()) {
    factors_.read(batch, [&](auto factorAt) {
      for (int i = 0; i < each_; ++i) {
        Pack total{};
        for (int a = 0, stride = 1; a < dimension_; ++a, stride *= count_) {
          const int own = i / stride % count_;
          for (int q = 0; q < count_; ++q)
            total += factorAt(i + (q - own) * stride, termOf(a, a)) * (slopes_(q, own) * slopes_(q, own));
        }
        for (int l = 0; l < kLanes; ++l) diagonal[nodes_[(batch * each_ + i) * kLanes + l]] += total[l];
      }
    });
  }
  return diagonal;
}

std::vector<Sparse::Item> Laplacian::entries(double mass, double stiffness) const {
  const std::size_t count = nodes_.size() * each_ + mass_.size();
  run_.memory.expect(Sparse::kBytesToAssemble * static_cast<double>(count));
  std::vector<Sparse::Item> items;
  items.reserve(count);
  for (int i = 0; isLumped_ && i < std::ssize(mass_); ++i) items.push_back({i, i, mass * mass_[i]});
  Pack* values = scratchFor(each_);
  for (std::size_t batch = 0; batch < batches_ && (!isLumped_ || stiffness != 0); ++batch) {
    const int* nodes = &nodes_[batch * each_ * kLanes];
    for (int j = 0; j < each_; ++j, run_.poll()) {
      for (int i = 0; i < each_; ++i) values[i] = splat(i == j ? 1 : 0);
      applyTo(batch, mass, stiffness, values);
      for (int at = 0; at < each_ * kLanes; ++at) {
        const double value = values[at / kLanes][at % kLanes];
        if (value != 0) items.push_back({nodes[at], nodes[j * kLanes + at % kLanes], value});
      }
    }
  }
  return items;
}

Reals Laplacian::columnOf(int cell, int node) const {
  Pack* values = scratchFor(each_);
  for (int i = 0; i < each_; ++i) values[i] = splat(i == node ? 1 : 0);
  applyTo(cell / kLanes, 0, 1, values);
  Reals column(each_);
  for (int i = 0; i < each_; ++i) column[i] = values[i][cell % kLanes];
  return column;
}

}  // namespace scatterwave::elements
