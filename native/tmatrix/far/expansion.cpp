#include "tmatrix/far/expansion.hpp"

namespace scatterwave {
namespace {

// The combinations that expand in one family of functions each, and back.
Six toFamilies(const Six& f) { return {f[0], f[1] + f[2], f[1] - f[2], f[3], -f[4], -f[5]}; }
Six fromFamilies(const Six& g) { return {g[0], (g[1] + g[2]) / 2, (g[1] - g[2]) / 2, g[3], g[4], g[5]}; }

// Calls visit(family, degree, angle, d). Angles go a few at a time, which keeps the tables small.
template <class Visit>
void overFunctions(std::span<const double> radians, int highest, Visit visit) {
  constexpr int kOrders[6][2] = {{0, 0}, {2, 2}, {2, -2}, {0, 0}, {0, 2}, {0, 2}};
  constexpr std::size_t kAtOnce = 32;
  Table<Pack> d;
  for (std::size_t first = 0; first < radians.size(); first += kAtOnce) {
    const PolarAngles angles(radians.subspan(first, std::min(kAtOnce, radians.size() - first)));
    for (int family = 0; family < 6; ++family) {
      wignerD(kOrders[family][0], kOrders[family][1], highest, angles, d);
      for (int s = 0; s <= highest; ++s) {
        for (int j = 0; j < angles.count; ++j) visit(family, s, first + j, d[s][j / kLanes][j % kLanes]);
      }
    }
  }
}

}  // namespace

QuadratureRule<double> projectionRule(int highest) {
  const auto exact = gaussLegendre<DoubleDouble>(highest + 1);
  QuadratureRule<double> rule;
  for (int j = 0; j <= highest; ++j) {
    const DoubleDouble& x = exact->nodes[j];
    rule.nodes.push_back(2 * std::atan2(std::sqrt(leading(1.0 - x)), std::sqrt(leading(x + 1.0))));
    rule.weights.push_back(leading(exact->weights[j]));
  }
  return rule;
}

std::vector<Six> project(const QuadratureRule<double>& rule, std::span<const Six> elements) {
  std::vector<Six> weighted, coefficients(elements.size());
  for (std::size_t j = 0; j < elements.size(); ++j) {
    for (double& value : weighted.emplace_back(toFamilies(elements[j]))) value *= rule.weights[j];
  }
  overFunctions(rule.nodes, static_cast<int>(elements.size()) - 1, [&](int family, int s, std::size_t j, double d) {
    coefficients[s][family] += (s + 0.5) * weighted[j][family] * d;
  });
  for (Six& coefficient : coefficients) coefficient = fromFamilies(coefficient);
  return coefficients;
}

std::vector<Six> sumExpansion(std::span<const Six> coefficients, std::span<const double> degrees) {
  std::vector<double> radians;
  for (const double angle : degrees) radians.push_back(angle * (kPi / 180));
  std::vector<Six> families, elements(degrees.size());
  for (const Six& coefficient : coefficients) families.push_back(toFamilies(coefficient));
  overFunctions(radians, static_cast<int>(coefficients.size()) - 1,
                [&](int family, int s, std::size_t j, double d) { elements[j][family] += families[s][family] * d; });
  for (Six& element : elements) element = fromFamilies(element);
  return elements;
}

void append(std::span<const Six> list, std::vector<double>& values) {
  for (const Six& six : list) values.insert(values.end(), six.begin(), six.end());
}

}  // namespace scatterwave
