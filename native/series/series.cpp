#include "series/series.hpp"

#include "core/thread_pool.hpp"

namespace scatterwave {

void solveSeries(const Onion& onion, int order, const WaveRequest& request, WaveAnswer& answer, const RunControl& run) {
  std::vector<RadialModes> modes;
  for (const Family family :
       request.electromagnetic ? std::vector{Family::Magnetic, Family::Electric} : std::vector{Family::Sound})
    modes.emplace_back(onion, family, order);
  const std::size_t directions = request.directions.size(), points = request.points.size();
  const std::size_t longitudes = request.phis.size(), sites = request.thetas.size() * longitudes;
  parallelFor(request.waves.size(), run, [&](std::size_t w) {
    const Incident& wave = request.waves[w];
    const std::unique_ptr<PartialWaves> series = request.electromagnetic ? lightExpansion(onion, modes, wave, order)
                                                                         : soundExpansion(onion, modes[0], wave, order);
    if (wave.type == Incident::kPlane) answer.backward[w] = series->far(wave.place * -1.0);
    if (w >= request.listed) return;
    if (request.crossSections) {
      const auto [scattering, absorption] = series->powers();
      answer.scattering[w] = scattering;
      answer.absorption[w] = absorption;
    }
    parallelFor(directions, run,
                [&](std::size_t j) { answer.far[w * directions + j] = series->far(request.directions[j]); });
    parallelFor(points, run, [&](std::size_t p) {
      const Vector& x = request.points[p];
      // A point on the core counts as just outside.
      const bool inside = length(x) < onion.coreRadius * (1 - 1e-14);
      const Field field = inside ? series->incident(x) : series->near(x);
      answer.near[w * points + p] = inside ? Field{-field[0], -field[1], -field[2]} : field;
    });
    parallelFor(wave.inside ? 0 : sites, run, [&](std::size_t i) {
      answer.density[w * sites + i] =
          series->density(directionAt(request.thetas[i / longitudes], request.phis[i % longitudes]).radial);
    });
  });
}

}  // namespace scatterwave
