#include "elements/laplacian.hpp"

namespace scatterwave::elements {
namespace {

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
      batches_(
          mesh.cells(), each_, 1, space.size(), [&space](int cell, int i) { return space.nodesOf(cell)[i]; }, run),
      room_(run.memory, Factors::bytesOf(batches_.count(), each_, terms_, isShort_) + 8.0 * space.size()),
      factors_(batches_.count(), each_, terms_, isShort_),
      mass_(space.size()) {
  const QuadratureRule<double> rule = ruleOf(space, isLumped);
  slopes_ = Line::slopes(rule.nodes, rule.nodes);
  values_ = Line::values(space.lobatto().nodes, rule.nodes);
  slopesBack_ = slopes_.transposed();
  valuesBack_ = values_.transposed();

  const Basis geometry(dimension_, mesh.abscissae(), rule);
  batches_.forEachCell([&](int cell) {
    Reals factors(1UL * each_ * terms_);
    for (int i = 0; const Point& point : mesh.pointsOf(cell, geometry)) {
      const auto [stiffness, mass] = coefficientsAt(cell, i, point.position);
      double* own = &factors[1UL * i * terms_];
      for (int b = 0; b < dimension_; ++b) {
        for (int a = 0; a <= b; ++a) own[termOf(a, b)] = stiffness * point.measure * dot(point.dual[a], point.dual[b]);
      }
      if (!isLumped) own[terms_ - 1] = mass * point.measure;
      mass_[space.nodesOf(cell)[i++]] += mass * point.measure;
    }
    factors_.set(cell, factors);
  });
}

void Laplacian::applyTo(std::size_t batch, double mass, double stiffness, Pack* values) const {
  Pack *x = values + each_, *y = x + each_, *z = y + each_;
  for (int a = 0; a < dimension_ && !isLumped_; ++a) setAlong(values_, power(count_, a), each_, values, values);
  for (int a = 0; a < dimension_ && stiffness != 0; ++a)
    setAlong(slopes_, power(count_, a), each_, values, x + a * each_);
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
    a == 0 && isLumped_ ? setAlong(slopesBack_, 1, each_, x, values)
                        : addAlong(slopesBack_, power(count_, a), each_, x + a * each_, values);
  for (int a = 0; a < dimension_ && !isLumped_; ++a) setAlong(valuesBack_, power(count_, a), each_, values, values);
}

void Laplacian::addProduct(double mass, double stiffness, const double* x, double* y) const {
  for (std::size_t i = 0; isLumped_ && mass != 0 && i < mass_.size(); ++i) y[i] += mass * mass_[i] * x[i];
  if (isLumped_ && stiffness == 0) return;
  batches_.addProduct(x, y, [&](std::size_t batch, Pack* values) { applyTo(batch, mass, stiffness, values); });
}

Reals Laplacian::diagonal() const {
  Reals diagonal(mass_.size());
  for (std::size_t batch = 0; batch < batches_.count(); ++batch, run_.poll()) {
    factors_.read(batch, [&](auto factorAt) {
      for (int i = 0; i < each_; ++i) {
        Pack total{};
        for (int a = 0, stride = 1; a < dimension_; ++a, stride *= count_) {
          const int own = i / stride % count_;
          for (int q = 0; q < count_; ++q)
            total += factorAt(i + (q - own) * stride, termOf(a, a)) * (slopes_(q, own) * slopes_(q, own));
        }
        for (int l = 0; l < kLanes; ++l) diagonal[batches_.placesOf(batch)[i * kLanes + l]] += total[l];
      }
    });
  }
  return diagonal;
}

std::vector<Sparse::Item> Laplacian::entries(double mass, double stiffness) const {
  const std::size_t count = batches_.count() * kLanes * each_ * each_ + mass_.size();
  run_.memory.expect(Sparse::kBytesToAssemble * static_cast<double>(count));
  std::vector<Sparse::Item> items;
  items.reserve(count);
  for (int i = 0; isLumped_ && i < std::ssize(mass_); ++i) items.push_back({i, i, mass * mass_[i]});
  Pack* values = batches_.scratch();
  for (std::size_t batch = 0; batch < batches_.count() && (!isLumped_ || stiffness != 0); ++batch) {
    const int* nodes = batches_.placesOf(batch);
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
  Pack* values = batches_.scratch();
  for (int i = 0; i < each_; ++i) values[i] = splat(i == node ? 1 : 0);
  applyTo(cell / kLanes, 0, 1, values);
  Reals column(each_);
  for (int i = 0; i < each_; ++i) column[i] = values[i][cell % kLanes];
  return column;
}

}  // namespace scatterwave::elements
