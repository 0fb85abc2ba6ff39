#include "surface/grid.hpp"

namespace scatterwave {
namespace {

struct Factor {
  int row, unknown;
  double value;
};

bool isAround(Channel channel) {
  return channel == Channel::Phi || channel == Channel::GradientPhi || channel == Channel::Stream;
}

double factorOf(Channel channel, Spin spin, const Unknown& unknown) {
  const bool loop = unknown.type == kLoop;
  if (channel == Channel::Scalar) return unknown.scalarFactor;
  if (channel == Channel::Stream) return loop ? unknown.vectorFactor / std::sqrt(unknown.l * (unknown.l + 1.0)) : 0;
  if (loop && (channel == Channel::GradientTheta || channel == Channel::GradientPhi)) return 0;
  return spin == kMinus && loop != isAround(channel) ? -unknown.vectorFactor : unknown.vectorFactor;
}

}  // namespace

QuadratureRule<double> equalSteps(int count) {
  QuadratureRule<double> rule{{}, std::vector(count, 2 * kPi / count)};
  for (int j = 0; j < count; ++j) rule.nodes.push_back(2 * kPi * j / count);
  return rule;
}

Grid::Grid(const MappedSurface& surface, const Basis& basis, bool tangential, QuadratureRule<double> polar,
           const QuadratureRule<double>& azimuthal, const RunControl& run)
    : basis_(basis),
      polar_(std::move(polar)),
      longitudes_(static_cast<int>(azimuthal.nodes.size())),
      tables_(basis.degree(), polar_.nodes, tangential, run),
      along_(2UL * (basis.degree() + 1) * packsPerRow() * kLanes),
      around_(along_.size()),
      weights_(packsPerRow()) {
  const std::size_t row = 1UL * packsPerRow() * kLanes;
  for (int pack = 0; pack < packsPerRow(); ++pack) {
    Pack phi{};
    for (int i = 0, j = pack * kLanes; i < kLanes; ++i, ++j) {
      phi[i] = azimuthal.nodes[std::min(j, longitudes_ - 1)];
      weights_[pack][i] = j < longitudes_ ? azimuthal.weights[j] : 0;
    }
    azimuths_.push_back(sineCosine(phi));
    for (int m = 0; m <= basis.degree(); ++m) {
      const auto [sine, cosine] = sineCosine(phi * m);
      for (int i = 0; i < kLanes; ++i) {
        const std::size_t at = 2 * row * m + 1UL * pack * kLanes + i;
        along_[at] = around_[at + row] = cosine[i];
        along_[at + row] = sine[i];
        around_[at] = -sine[i];
      }
    }
  }
  std::vector<double> values(6UL * surface.width());
  patches_.reserve(polar_.nodes.size() * azimuths_.size());
  for (const double theta : polar_.nodes) {
    polars_.push_back(sineCosine(theta));
    surface.coefficientsAt(theta, values);
    for (const auto& [sine, cosine] : azimuths_)
      patches_.push_back(surface.patch(values, 1 / polars_.back().sine, cosine, sine));
  }
}

Site Grid::site(std::size_t i) const {
  const auto [sine, cosine] = polars_[i / azimuths_.size()];
  const auto& [y, x] = azimuths_[i % azimuths_.size()];
  return {patches_[i], {x * sine, y * sine, splat(cosine)}, {x * cosine, y * cosine, splat(-sine)}, {-y, x, Pack{}}};
}

ConstView Grid::trigonometry(Channel channel) const {
  return {(isAround(channel) ? around_ : along_).data(), 1L * packsPerRow() * kLanes, 2L * (basis_.degree() + 1)};
}

template <class Visit>
void Grid::overTables(Channel channel, const RunControl& run, Visit visit) const {
  const bool scalar = channel == Channel::Scalar || channel == Channel::Stream;
  std::vector<Factor> factors;
  for (int index = 0; index < 2 * (basis_.degree() + 1); ++index) {
    run.poll();
    const Label label{index / 2, index % 2 == 1};
    for (int spin = scalar ? kScalar : kPlus; spin <= (scalar ? kScalar : kMinus); ++spin) {
      factors.clear();
      for (int l = label.m; l <= basis_.degree(); ++l) {
        for (int type = 0; type < basis_.types(); ++type) {
          const int unknown = basis_.find(type, l, label);
          if (unknown >= 0)
            factors.push_back({l - label.m, unknown, factorOf(channel, static_cast<Spin>(spin), basis_[unknown])});
        }
      }
      visit(index, tables_.at(static_cast<Spin>(spin), label.m, 0, static_cast<int>(polars_.size())), factors);
    }
  }
}

Planes Grid::synthesize(Channel channel, std::span<const Entry> coefficients, const RunControl& run) const {
  const auto functions = static_cast<std::ptrdiff_t>(coefficients.size()) / basis_.size();
  const ConstView waves = trigonometry(channel);
  const std::ptrdiff_t rows = 2 * functions * static_cast<std::ptrdiff_t>(polars_.size());
  std::vector<double> byLabel(waves.columns * rows), gathered, profiles;
  overTables(channel, run, [&](int label, ConstView table, const std::vector<Factor>& factors) {
    gathered.assign(2 * functions * table.columns, 0);
    for (std::ptrdiff_t f = 0; f < functions; ++f) {
      for (const auto [row, unknown, factor] : factors) {
        const Entry term = coefficients[f * basis_.size() + unknown] * factor;
        gathered[2 * f * table.columns + row] += term.real();
        gathered[(2 * f + 1) * table.columns + row] += term.imag();
      }
    }
    profiles.assign(rows, 0);
    addProduct(table, {gathered.data(), table.columns, 2 * functions}, {profiles.data(), table.rows, 2 * functions});
    for (std::ptrdiff_t i = 0; i < rows; ++i) byLabel[i * waves.columns + label] += profiles[i];
  });
  Planes planes(static_cast<int>(functions), size());
  addProduct(waves, {byLabel.data(), waves.columns, rows},
             {reinterpret_cast<double*>(planes.values_.data()), waves.rows, rows});
  return planes;
}

void Grid::analyze(Channel channel, const Planes& planes, std::span<Entry> coefficients, const RunControl& run) const {
  const auto functions = static_cast<std::ptrdiff_t>(coefficients.size()) / basis_.size();
  const ConstView waves = trigonometry(channel);
  const std::ptrdiff_t rows = 2 * functions * static_cast<std::ptrdiff_t>(polars_.size());
  std::vector<double> profiles(waves.columns * rows), sums(2 * functions * (basis_.degree() + 1));
  setTransposedProduct({reinterpret_cast<const double*>(planes.values_.data()), waves.rows, rows}, waves,
                       {profiles.data(), rows, waves.columns});
  overTables(channel, run, [&](int label, ConstView table, const std::vector<Factor>& factors) {
    setTransposedProduct(table, {&profiles[label * rows], table.rows, 2 * functions},
                         {sums.data(), table.columns, 2 * functions});
    for (std::ptrdiff_t f = 0; f < functions; ++f) {
      for (const auto [row, unknown, factor] : factors)
        coefficients[f * basis_.size() + unknown] +=
            Entry(sums[2 * f * table.columns + row], sums[(2 * f + 1) * table.columns + row]) * factor;
    }
  });
}

}  // namespace scatterwave
