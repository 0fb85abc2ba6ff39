// A symmetric form ∫ (∇v·A∇u + b u v) over some cells or faces, with real or complex coefficients at the points of a
// rule. It is applied without a matrix, or gives the matrix of each piece; both by sum factorisation.
#pragma once

#include <algorithm>

#include "core/thread_pool.hpp"
#include "elements/mesh.hpp"

namespace scatterwave::elements {

// A is `stiffness` times the identity, plus `directed` times the square of `direction`.
template <class Number>
struct Coefficients {
  Number mass{}, stiffness{}, directed{};
  Vector direction{};
};

template <class Number>
class Form {
 public:
  // `nodes` and `points` run over the pieces in turn, and coefficientsAt(i) gives those of point i.
  template <class Make>
  Form(const Basis& basis, std::vector<int> nodes, std::span<const Point> points, const RunControl& run,
       Make coefficientsAt)
      : basis_(basis),
        nodes_(std::move(nodes)),
        terms_(termOf(basis.dimension(), basis.dimension()) + 1),
        room_(run.memory, sizeof(Number) * (1.0 * terms_ * points.size() + 2.0 * nodes_.size())),
        factors_(terms_ * points.size()) {
    const std::size_t count = basis.points();
    parallelFor(pieces(), run, [&](std::size_t piece) {
      for (std::size_t i = 0; i < count; ++i) {
        const Point& point = points[piece * count + i];
        const Coefficients<Number> c = coefficientsAt(piece * count + i);
        Number* own = &factors_[piece * terms_ * count + i];
        own[0] = c.mass * point.measure;
        for (int b = 1; b <= basis.dimension(); ++b) {
          for (int a = 1; a <= b; ++a) {
            const Vector &u = point.dual[a - 1], &v = point.dual[b - 1];
            own[termOf(a, b) * count] =
                (c.stiffness * dot(u, v) + c.directed * (dot(u, c.direction) * dot(v, c.direction))) * point.measure;
          }
        }
      }
    });
  }

  [[nodiscard]] std::size_t pieces() const { return nodes_.size() / basis_.nodes(); }

  // y += scale × the form's matrix × x. Pieces are added in order, so threads do not change the result.
  void addProduct(const Number* x, Number* y, const RunControl& run, double scale = 1) const {
    const std::size_t each = basis_.nodes(), together = 1 + 2000 / each;
    std::vector<Number> own(nodes_.size()), results(nodes_.size());
    for (std::size_t i = 0; i < own.size(); ++i) own[i] = x[nodes_[i]] * scale;
    parallelFor((pieces() + together - 1) / together, run, [&](std::size_t group) {
      for (std::size_t piece = group * together; piece < std::min(pieces(), (group + 1) * together); ++piece)
        addPieceProduct(piece, &own[piece * each], &results[piece * each]);
    });
    for (std::size_t i = 0; i < own.size(); ++i) y[nodes_[i]] += results[i];
  }

  [[nodiscard]] std::vector<Number> matrix(std::size_t piece) const {
    const int d = basis_.dimension(), n = basis_.line(false).columns;
    const std::size_t count = basis_.points(), size = basis_.nodes();
    // The products of two polynomials or their slopes along one axis.
    std::array<Line, 4> pairs;
    for (int kind = 0; kind < 4; ++kind) {
      const Line &left = basis_.line((kind & 1) != 0), &right = basis_.line((kind & 2) != 0);
      pairs[kind] = {n * n, left.rows, {}};
      for (int i = 0; i < n * n * left.rows; ++i)
        pairs[kind].entries.push_back(left(i % left.rows, i / left.rows % n) * right(i % left.rows, i / left.rows / n));
    }
    // Half of the matrix, to which its transpose is added. Its digits in base n² are a row's and a column's on one
    // axis.
    std::vector<Number> half(size * size), scaled(count), whole(size * size);
    for (int b = 0; b <= d; ++b) {
      for (int a = std::min(b, 1); a <= b; ++a) {
        std::array<const Line*, 3> lines{};
        for (int axis = 1; axis <= d; ++axis) lines[axis - 1] = &pairs[(axis == a ? 1 : 0) + (axis == b ? 2 : 0)];
        for (std::size_t i = 0; i < count; ++i) scaled[i] = factorsOf(piece, a, b)[i] * (a == b ? 0.5 : 1.0);
        addTensorProduct<Number>(std::span(lines.data(), d), scaled.data(), half.data());
      }
    }
    std::vector<std::size_t> spread(size);
    for (std::size_t i = 0; i < size; ++i) spread[i] = i % n + n * n * (i / n % n + n * n * (i / n / n));
    for (std::size_t j = 0; j < size; ++j) {
      for (std::size_t i = 0; i < size; ++i)
        whole[j * size + i] = half[spread[i] + n * spread[j]] + half[spread[j] + n * spread[i]];
    }
    return whole;
  }

 private:
  // Of two fields of the basis, where a ≤ b. Values pair only with values.
  static int termOf(int a, int b) { return b * (b - 1) / 2 + a; }
  [[nodiscard]] const Number* factorsOf(std::size_t piece, int a, int b) const {
    return &factors_[(piece * terms_ + termOf(std::min(a, b), std::max(a, b))) * basis_.points()];
  }

  void addPieceProduct(std::size_t piece, const Number* x, Number* y) const {
    const int d = basis_.dimension(), count = basis_.points();
    thread_local std::vector<Number> fields, flux;
    fields.assign(static_cast<std::size_t>(d + 1) * count, Number{});
    for (int a = 0; a <= d; ++a) basis_.addField(a, x, &fields[a * count]);
    for (int a = 0; a <= d; ++a) {
      flux.assign(count, Number{});
      for (int b = std::min(a, 1); b <= (a == 0 ? 0 : d); ++b) {
        const Number* factors = factorsOf(piece, a, b);
        for (int i = 0; i < count; ++i) flux[i] += factors[i] * fields[b * count + i];
      }
      basis_.addMoments(a, flux.data(), y);
    }
  }

  Basis basis_;
  std::vector<int> nodes_;
  int terms_;
  Reservation room_;
  std::vector<Number> factors_;
};

}  // namespace scatterwave::elements
