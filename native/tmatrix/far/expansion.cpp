#include "tmatrix/far/expansion.hpp"

#include "core/run_control.hpp"

namespace scatterwave {
namespace {

// The combinations that expand in one family of functions each, and back.
Six toFamilies(const Six& f) { return {f[0], f[1] + f[2], f[1] - f[2], f[3], -f[4], -f[5]}; }
Six fromFamilies(const Six& g) { return {g[0], (g[1] + g[2]) / 2, (g[1] - g[2]) / 2, g[3], g[4], g[5]}; }

// Calls visit(family, first pack, d) with the family's functions at some packs of the angles, which keeps d small.
template <class Visit>
void overFunctions(std::span<const double> radians, int highest, Visit visit) {
  constexpr int kOrders[6][2] = {{0, 0}, {2, 2}, {2, -2}, {0, 0}, {0, 2}, {0, 2}};
  constexpr std::size_t kAtOnce = 32 * kLanes;
  Table<Pack> d;
  for (std::size_t first = 0; first < radians.size(); first += kAtOnce) {
    pollCurrentRun();
    const PolarAngles angles(radians.subspan(first, std::min(kAtOnce, radians.size() - first)));
    for (const int family : {0, 3, 1, 2, 4, 5}) {
      if (family != 3 && family != 5) wignerD(kOrders[family][0], kOrders[family][1], highest, angles, d);
      visit(family, static_cast<int>(first) / kLanes, d);
    }
  }
}

// [family][pack of angles], all zero.
Table<Pack> byFamily(std::size_t angles) {
  Table<Pack> table(6, packsFor(static_cast<int>(angles)));
  std::fill_n(table[0], 6 * table.columns(), Pack{});
  return table;
}

}  // namespace

QuadratureRule<double> projectionRule(int highest) { return polarRule(highest + 1); }

std::vector<Six> project(const QuadratureRule<double>& rule, std::span<const Six> elements) {
  Table<Pack> weighted = byFamily(elements.size());
  for (std::size_t j = 0; j < elements.size(); ++j) {
    const Six families = toFamilies(elements[j]);
    for (int family = 0; family < 6; ++family)
      weighted[family][j / kLanes][j % kLanes] = families[family] * rule.weights[j];
  }
  std::vector<Six> coefficients(elements.size());
  overFunctions(rule.nodes, static_cast<int>(elements.size()) - 1, [&](int family, int first, const Table<Pack>& d) {
    for (int s = 0; s < d.rows(); ++s) {
      Pack total{};
      for (int v = 0; v < d.columns(); ++v) total = mulAdd(weighted[family][first + v], d[s][v], total);
      coefficients[s][family] += (s + 0.5) * sum(total);
    }
  });
  for (Six& coefficient : coefficients) coefficient = fromFamilies(coefficient);
  return coefficients;
}

std::vector<Six> sumExpansion(std::span<const Six> coefficients, std::span<const double> degrees) {
  std::vector<double> radians(degrees.begin(), degrees.end());
  for (double& angle : radians) angle *= kPi / 180;
  Table<Pack> sums = byFamily(degrees.size());
  overFunctions(radians, static_cast<int>(coefficients.size()) - 1, [&](int family, int first, const Table<Pack>& d) {
    for (int s = 0; s < d.rows(); ++s) {
      const Pack coefficient = splat(toFamilies(coefficients[s])[family]);
      for (int v = 0; v < d.columns(); ++v)
        sums[family][first + v] = mulAdd(coefficient, d[s][v], sums[family][first + v]);
    }
  });
  std::vector<Six> elements(degrees.size());
  for (std::size_t j = 0; j < elements.size(); ++j) {
    for (int family = 0; family < 6; ++family) elements[j][family] = sums[family][j / kLanes][j % kLanes];
    elements[j] = fromFamilies(elements[j]);
  }
  return elements;
}

void append(std::span<const Six> list, std::vector<double>& values) {
  for (const Six& six : list) values.insert(values.end(), six.begin(), six.end());
}

void answerFromExpansion(std::span<const Six> expansion, const Request& request, Answer& answer) {
  answer.clear();
  if (request.scatteringMatrix) {
    append(sumExpansion(expansion, request.angles), answer.values[kScatteringMatrix]);
    answer.values[kAsymmetry] = {expansion[1][0] / 3, expansion[0][0]};
  }
  if (request.expansion) append(expansion, answer.values[kExpansion]);
  if (request.backscatter) {
    const Six back = sumExpansion(expansion, std::array{180.0})[0];
    answer.values[kBackscatter] = {back[0], back[1]};
  }
  // The series rounds at the level of the forward peak, however small the matrix is at the angles asked for.
  double forward = 0;
  for (const Six& coefficient : expansion) forward += std::abs(coefficient[0]);
  for (const Output output : {kScatteringMatrix, kBackscatter, kExpansion}) {
    if (!answer.values[output].empty())
      answer.errors[output] = 2 * static_cast<double>(expansion.size() - 1) * kRoundoff<double> * forward;
  }
}

}  // namespace scatterwave
