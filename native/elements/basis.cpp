#include "elements/basis.hpp"

#include <algorithm>

#include "core/dense.hpp"
#include "special/lagrange.hpp"

namespace scatterwave::elements {
namespace {

// From this length on, a matrix product repays its setting up.
constexpr std::size_t kLong = 48;

template <std::size_t kInner>
void addShort(const Line& line, std::size_t outer, const double* in, double* out) {
  for (std::size_t o = 0; o < outer; ++o, in += kInner * line.columns) {
    for (int r = 0; r < line.rows; ++r, out += kInner) {
      std::array<double, kInner> sums{};
      for (int c = 0; c < line.columns; ++c) {
        for (std::size_t i = 0; i < kInner; ++i) sums[i] = mulAdd(line(r, c), in[c * kInner + i], sums[i]);
      }
      for (std::size_t i = 0; i < kInner; ++i) out[i] += sums[i];
    }
  }
}

}  // namespace

// The zeros of x Pₙ − Pₙ₋₁, whose derivative is (n + 1) Pₙ.
QuadratureRule<double> lobattoRule(int count) {
  const int n = count - 1;
  QuadratureRule<double> rule{std::vector<double>(count), std::vector<double>(count)};
  for (int j = 0; j < count; ++j) {
    double x = std::sin(kPi * (2 * j - n) / (2 * n)), legendre = 1;
    for (int step = 0; step < 8; ++step) {
      double below = 1;
      legendre = x;
      for (int l = 1; l < n; ++l) below = std::exchange(legendre, ((2 * l + 1) * x * legendre - l * below) / (l + 1));
      x -= (x * legendre - below) / (count * legendre);
    }
    rule.nodes[j] = x;
    rule.weights[j] = 2 / (n * count * legendre * legendre);
  }
  return rule;
}

Line Line::values(const std::vector<double>& nodes, std::span<const double> points) {
  const Lagrange lagrange(nodes);
  Line line{static_cast<int>(points.size()), lagrange.size(), std::vector<double>(points.size() * nodes.size())};
  for (int r = 0; r < line.rows; ++r) lagrange.evaluate(points[r], &line.entries[r * line.columns]);
  return line;
}

// The slope is a polynomial too, so it is found at the nodes and interpolated.
Line Line::slopes(const std::vector<double>& nodes, std::span<const double> points) {
  const std::size_t n = nodes.size();
  std::vector<double> products(n, 1), atNodes(n * n);
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t j = 0; j < n; ++j) products[i] *= i == j ? 1 : nodes[i] - nodes[j];
  }
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t j = 0; j < n; ++j) {
      if (j == i) continue;
      atNodes[i * n + j] = products[i] / products[j] / (nodes[i] - nodes[j]);
      atNodes[i * n + i] -= atNodes[i * n + j];
    }
  }
  return product(values(nodes, points), {static_cast<int>(n), static_cast<int>(n), atNodes});
}

Line product(const Line& left, const Line& right) {
  Line line{left.rows, right.columns, std::vector<double>(1UL * left.rows * right.columns)};
  addAlong(left, right.columns, 1, right.entries.data(), line.entries.data());
  return line;
}

Line Line::transposed() const {
  Line other{columns, rows, std::vector<double>(entries.size())};
  for (int r = 0; r < rows; ++r) {
    for (int c = 0; c < columns; ++c) other.entries[c * rows + r] = (*this)(r, c);
  }
  return other;
}

void addAlong(const Line& line, std::size_t inner, std::size_t outer, const double* in, double* out) {
  if (inner == 1) return addShort<1>(line, outer, in, out);
  if (inner == 2) return addShort<2>(line, outer, in, out);
  if (inner == 3) return addShort<3>(line, outer, in, out);
  const auto length = static_cast<std::ptrdiff_t>(inner);
  for (std::size_t o = 0; o < outer; ++o, in += inner * line.columns, out += inner * line.rows) {
    if (inner >= kLong) {
      addProduct({in, length, line.columns}, {line.entries.data(), line.columns, line.rows}, {out, length, line.rows});
      continue;
    }
    for (int r = 0; r < line.rows; ++r) {
      double* __restrict row = out + r * inner;
      for (int c = 0; c < line.columns; ++c) {
        const double factor = line(r, c);
        for (std::size_t i = 0; i < inner; ++i) row[i] = mulAdd(factor, in[c * inner + i], row[i]);
      }
    }
  }
}

void addTensorProduct(std::span<const Line* const> lines, std::size_t width, const double* in, double* out) {
  thread_local std::array<std::vector<double>, 2> stages;
  std::size_t inner = width, outer = 1;
  for (const Line* line : lines) outer *= line->columns;
  for (std::size_t axis = 0; axis < lines.size(); ++axis) {
    const Line& line = *lines[axis];
    outer /= line.columns;
    const bool isLast = axis + 1 == lines.size();
    if (!isLast) stages[axis].assign(inner * line.rows * outer, 0);
    double* next = isLast ? out : stages[axis].data();
    addAlong(line, inner, outer, in, next);
    in = next;
    inner *= line.rows;
  }
}

Basis::Basis(int dimension, const std::vector<double>& nodes, QuadratureRule<double> rule)
    : dimension_(dimension),
      weights_(std::move(rule.weights)),
      lines_{Line::values(nodes, rule.nodes), Line::slopes(nodes, rule.nodes)},
      transposes_{lines_[0].transposed(), lines_[1].transposed()} {}

double Basis::weight(int point) const {
  const int count = lines_[0].rows;
  double product = 1;
  for (int axis = 0; axis < dimension_; ++axis, point /= count) product *= weights_[point % count];
  return product;
}

}  // namespace scatterwave::elements
