#include "layers/scatter.hpp"

#include <algorithm>

#include "core/thread_pool.hpp"
#include "layers/pair.hpp"
#include "layers/plane_green.hpp"
#include "waves/pattern.hpp"

namespace scatterwave {
namespace {

constexpr std::size_t kMostVectors = 1000;
// A solve holds about this many lists of values beside GMRES's, counting the sources of a sum as five.
constexpr double kWorkingLists = 30;

Traces incidentAt(const Incident& wave, double k, int dimension, const Nodes& nodes) {
  Traces traces{Values(nodes.size()), Values(nodes.size())};
  for (std::size_t first = 0; first < nodes.size(); first += kLanes) {
    const auto [point, normal] = targetsAt(nodes, first, nodes.size());
    const Incident::Sound sound = soundIn(dimension, wave, point, k);
    const TracePack pack{sound.value, dot(normal, sound.gradient)};
    for (int i = 0; i < kLanes && first + i < nodes.size(); ++i) addLane(pack, i, first + i, traces);
  }
  return traces;
}

Values weighted(Values values, const Nodes& nodes, double power) {
  for (std::size_t i = 0; i < values.size(); ++i) values[i] *= std::pow(nodes.weights[i], power);
  return values;
}

// f = c Σ exp(−ik x̂·y)(σ − ik x̂·n τ), with c = 1/4π, or exp(iπ/4)/√(8πk) in the plane.
Values farFields(double k, int dimension, std::span<const Source> sources, std::span<const Vector> directions,
                 const RunControl& run) {
  const Entry factor = dimension == 3 ? 1 / (4 * kPi) : std::polar(1 / std::sqrt(8 * kPi * k), kPi / 4);
  Values fields(directions.size());
  parallelFor((directions.size() + kLanes - 1) / kLanes, run, [&](std::size_t pack) {
    const std::size_t first = pack * kLanes, last = std::min(first + kLanes, directions.size()) - 1;
    Vectors wave;
    for (int i = 0; i < kLanes; ++i) setLane(wave, i, directions[std::min(first + i, last)] * -k);
    Complex<Pack> total{};
    for (const Source& source : sources) {
      const Complex<Pack> strength =
          mulAdd(splat(timesI(source.dipole)), dot(wave, splat(source.normal)), splat(source.single));
      total = mulAdd(phasor(dot(wave, splat(source.point))), strength, total);
    }
    for (std::size_t i = first; i <= last; ++i) fields[i] = factor * entryOf(lane(total, static_cast<int>(i - first)));
  });
  return fields;
}

}  // namespace

Iteration scatter(const Boundary& boundary, const std::vector<Obstacle>& obstacles, const LayerMethod& method,
                  const Iteration& limit, const WaveRequest& request, std::span<const double> inside,
                  std::span<Values> densities, WaveAnswer& answer, const RunControl& run) {
  const Nodes& nodes = boundary.nodes();
  const double k = method.wavenumber;
  const int dimension = boundary.dimension();
  const Reservation working(run.memory, kWorkingLists * sizeof(Entry) * static_cast<double>(nodes.size()));
  const LayerEquation equation(boundary, obstacles, method, run);
  Gmres gmres([&equation](const Values& x) { return equation.apply(x); }, kMostVectors, run);

  std::vector<Vector> outside;
  Nodes held;
  for (std::size_t p = 0; p < inside.size(); ++p) {
    if (inside[p] == 0) outside.push_back(request.points[p]);
    if (inside[p] != 0) held.add(request.points[p], {}, 0, 0);
  }
  double radius = 0;
  for (const Vector& point : nodes.points) radius = std::max(radius, length(point));
  const PatternRule all = request.crossSections ? PatternRule(dimension, k * radius) : PatternRule();
  const bool absorbs = std::ranges::any_of(obstacles, [](const Obstacle& body) { return body.impedance.real() != 0; });

  Iteration worst{};
  for (std::size_t w = 0; w < request.waves.size(); ++w) {
    const Incident& wave = request.waves[w];
    const Traces incident = incidentAt(wave, k, dimension, nodes);
    const Values guess = w < densities.size() ? weighted(std::move(densities[w]), nodes, 0.5) : Values();
    const Gmres::Outcome outcome = gmres.solve(equation.rightSide(incident), guess, limit.residual, limit.count);
    if (w < densities.size()) densities[w] = weighted(outcome.solution, nodes, -0.5);
    worst = {worse(worst.residual, outcome.residual), std::max(worst.count, outcome.iterations)};
    const Sheets sheets = equation.sheets(outcome.solution, incident);
    const std::vector<Source> sources = sourcesOf(nodes, sheets);
    const auto toward = [&](std::span<const Vector> directions) {
      return farFields(k, dimension, sources, directions, run);
    };
    if (wave.type == Incident::kPlane) answer.backward[w] = {partsOf(toward(std::array{wave.place * -1.0})[0])};
    if (w >= request.listed) continue;

    const Values far = toward(request.directions), pattern = toward(all.directions);
    for (std::size_t j = 0; j < far.size(); ++j) answer.far[w * far.size() + j] = {partsOf(far[j])};
    for (std::size_t j = 0; j < pattern.size(); ++j) answer.scattering[w] += all.weights[j] * std::norm(pattern[j]);
    const Values field = request.crossSections && absorbs ? equation.surfaceField(sheets, incident) : Values();
    for (std::size_t i = 0; i < field.size(); ++i)
      answer.absorption[w] += obstacles[nodes.bodies[i]].impedance.real() / k * nodes.weights[i] * std::norm(field[i]);

    const Values radiated = outside.empty() ? Values() : boundary.radiate(k, sheets, outside, run);
    const Values cancelled = incidentAt(wave, k, dimension, held).value;
    for (std::size_t p = 0, out = 0, in = 0; p < inside.size(); ++p)
      answer.near[w * inside.size() + p] = {partsOf(inside[p] == 0 ? radiated[out++] : -cancelled[in++])};
  }
  return worst;
}

}  // namespace scatterwave
