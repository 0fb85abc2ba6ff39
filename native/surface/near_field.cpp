// Points share ever finer grids as they near the surface. The nearest each get a grid that is graded towards them.
#include "surface/near_field.hpp"

#include <algorithm>
#include <map>

#include "core/thread_pool.hpp"
#include "surface/radiation.hpp"

namespace scatterwave {
namespace {

// Beyond this many latitudes a graded grid is cheaper, even for one point.
constexpr double kFinestShared = 260;

// Panels from `centre` to `end` that triple in length from `scale`, each with enough points for its oscillations.
void addGraded(double centre, double end, double scale, double bandwidth, double digits, QuadratureRule<double>& rule) {
  const double reach = std::abs(end - centre), sign = end > centre ? 1 : -1;
  for (double from = 0, to = std::min(scale, reach); from < reach; from = to, to = std::min(3 * to, reach)) {
    const QuadratureRule<double> panel =
        gaussLegendreOn(from, to, 2 * static_cast<int>(1.5 + digits / 4 + 0.16 * bandwidth * (to - from)));
    for (const double node : panel.nodes) rule.nodes.push_back(centre + sign * node);
    rule.weights.insert(rule.weights.end(), panel.weights.begin(), panel.weights.end());
  }
}

}  // namespace

std::vector<Field> nearFields(const Discretization& d, const Reach& reach, std::span<const Incident> waves,
                              std::span<const Entry> coefficients, std::span<const Probe> probes,
                              const RunControl& run) {
  const Equation& equation = d.equation;
  const bool light = equation.electromagnetic();
  const double bandwidth = d.basis.degree() + equation.wavenumber * reach.stretch + d.surface.order();
  std::vector<Field> fields(waves.size() * probes.size());
  const auto evaluate = [&](const Grid& grid, std::span<const std::size_t> members) {
    for (std::size_t w = 0; w < waves.size(); ++w) {
      const Densities densities(equation, grid, waves.subspan(w, 1),
                                coefficients.subspan(w * d.basis.size(), d.basis.size()), run);
      const Radiator radiator(equation, grid, densities, 0);
      parallelFor(members.size(), run, [&](std::size_t i) {
        fields[w * probes.size() + members[i]] = radiator.near(probes[members[i]].point);
      });
    }
  };

  std::map<int, std::vector<std::size_t>> shared;
  std::vector<std::size_t> graded;
  for (std::size_t p = 0; p < probes.size(); ++p) {
    const double gap = probes[p].foot.distance / reach.stretch;
    for (std::size_t w = 0; gap < 0 && w < waves.size(); ++w) {
      const Field incident = waves[w].at(probes[p].point, equation.wavenumber, light);
      fields[w * probes.size() + p] = {-incident[0], -incident[1], -incident[2]};
    }
    if (gap < 0) continue;
    // With N latitudes, the error of either rule falls as (1 + gap)^(bandwidth − 2N).
    const double needed = bandwidth / 2 + 4 + (reach.digits + std::log1p(1 / gap)) / (2 * std::log1p(gap));
    int latitudes = d.latitudes;
    while (latitudes < std::min(needed, 2 * kFinestShared + bandwidth)) latitudes += latitudes / 3 + 2;
    (needed > std::max(kFinestShared, bandwidth) ? graded : shared[latitudes]).push_back(p);
  }
  for (const auto& [latitudes, members] : shared)
    evaluate(Grid(d.surface, d.basis, light, polarRule(latitudes), equalSteps(2 * latitudes), run), members);

  parallelFor(graded.size(), run, [&](std::size_t i) {
    const auto [theta, phi, distance] = probes[graded[i]].foot;
    const double scale = distance / reach.stretch;
    QuadratureRule<double> polar, azimuthal;
    for (const double end : {0.0, kPi}) addGraded(theta, end, scale, bandwidth, reach.digits, polar);
    for (const double end : {-kPi, kPi})
      addGraded(phi, phi + end, std::min(1.0, scale / std::sin(theta)), bandwidth, reach.digits, azimuthal);
    for (std::size_t j = 0; j < polar.nodes.size(); ++j) polar.weights[j] *= std::sin(polar.nodes[j]);
    evaluate(Grid(d.surface, d.basis, light, std::move(polar), azimuthal, run), std::span(graded).subspan(i, 1));
  });
  return fields;
}

}  // namespace scatterwave
