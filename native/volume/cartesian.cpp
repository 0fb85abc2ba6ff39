#include "volume/cartesian.hpp"

#include "core/thread_pool.hpp"
#include "special/lagrange.hpp"
#include "volume/kernel.hpp"
#include "volume/potential.hpp"
#include "volume/probes.hpp"
#include "volume/radiation.hpp"
#include "volume/uniform_inverse.hpp"
#include "waves/pattern.hpp"

namespace scatterwave::volume {
namespace {

// The grids of values held beside GMRES's and the convolution's planes. Smoothing takes no more.
constexpr double kWorkingGrids = 10;

// A point source is 4πG, or −4iG in the plane.
Values incidentOn(const Grid& grid, const Incident& wave, double k, Probes& probes, const RunControl& run) {
  const Entry strength = grid.dimension() == 3 ? Entry(4 * kPi) : Entry(0, -4);
  const bool isPlane = wave.type == Incident::kPlane;
  if (!isPlane && probes.covers(wave.place)) {
    Values field = probes.fromSource(wave.place);
    for (Entry& value : field) value *= strength;
    return field;
  }
  Values field(grid.size());
  const int plane = grid.counts[1] * grid.counts[2];
  parallelFor(grid.counts[0], run, [&](std::size_t i) {
    for (int first = 0; first < plane; first += kLanes) {
      Vectors x;
      for (int p = 0; p < kLanes; ++p) {
        const auto [j, l] = std::div(std::min(first + p, plane - 1), grid.counts[2]);
        setLane(x, p, {grid.at(0, static_cast<int>(i)), grid.at(1, j), grid.at(2, l)});
      }
      const Vectors gap = x - splat(wave.place);
      const Complex<Pack> value = isPlane ? phasor(dot(x, splat(wave.place)) * k)
                                          : greenAt(grid.dimension(), k, dot(gap, gap)) * splat(partsOf(strength));
      for (int p = 0; p < kLanes && first + p < plane; ++p) field[i * plane + first + p] = entryOf(lane(value, p));
    }
  });
  return field;
}

double normOf(const Values& values) {
  return std::sqrt(std::transform_reduce(values.begin(), values.end(), 0.0, std::plus(),
                                         [](const Entry& z) { return squaredModulus(partsOf(z)); }));
}

Values guessOn(const Grid& grid, const Start& start, std::size_t wave, const RunControl& run) {
  constexpr int kWidth = 8;
  const Grid& old = start.grid;
  if ((wave + 1) * old.size() > start.fields.size()) return {};
  const auto interpolation = [&](int a) {
    std::vector<Stencil<kWidth>> stencils;
    stencils.reserve(grid.counts[a]);
    for (int i = 0; i < grid.counts[a]; ++i)
      stencils.emplace_back(std::clamp<double>((grid.at(a, i) - old.at(a, 0)) / old.step, 0, old.counts[a] - 1),
                            old.counts[a]);
    return matrixMap(grid.counts[a], old.counts[a], [&](int i, int j) {
      const int at = j - stencils[i].first;
      return at >= 0 && at < kWidth ? stencils[i].weights[at] : 0;
    });
  };
  return transformed(old.counts, start.fields.subspan(wave * old.size(), old.size()), grid.dimension(), interpolation,
                     run)
      .values;
}

}  // namespace

Summary solveCartesian(const Task& task, const CartesianSettings& settings, const Start& start, WaveAnswer& answer,
                       const RunControl& run) {
  const Grid& grid = settings.grid;
  const WaveRequest& request = task.request;
  const double k = task.wavenumber, cell = grid.cell();
  const Reservation working(run.memory, (kWorkingGrids + static_cast<double>(start.waves)) * sizeof(Entry) *
                                            static_cast<double>(grid.size()));
  const Potential potential(task, grid, settings.half, settings.smoothing, run);
  Convolution convolution(grid, k, run);
  std::vector<Vector> places = request.points, covered, beyond;
  for (const Incident& wave : request.waves) {
    if (wave.type != Incident::kPlane) places.push_back(wave.place);
  }
  Probes probes(task.medium, convolution, k, places, settings.digits, settings.filters, run);
  for (const Vector& x : request.points) (probes.covers(x) ? covered : beyond).push_back(x);
  const PatternRule all =
      request.crossSections ? PatternRule(grid.dimension(), k * length(settings.half)) : PatternRule();

  const Bulk bulk(grid, potential.values);
  std::optional<UniformInverse> inverse;
  // Smooth media reflect so little that they take few iterations anyway.
  const bool hasJumps =
      std::ranges::any_of(task.medium.regions, [](const Region& region) { return region.solid != nullptr; });
  if (task.preconditioned.value_or(hasJumps && bulk.suitsInverse(k)))
    inverse.emplace(grid, potential.values, bulk, k, run);
  // It acts on the right, so the residual is the equation's own.
  const auto equation = [&](const Values& y) {
    return inverse ? convolution.equation(potential.values, inverse->of(y)) : convolution.equation(potential.values, y);
  };
  Krylov krylov(equation, task.krylov, run);
  const auto solve = [&](Values incident, Values guess) {
    if (!inverse) return krylov.solve(incident, std::move(guess));
    if (guess.empty()) return inverse->of(krylov.solve(incident, {}));
    // Only the guess's correction is preconditioned.
    const double before = normOf(incident);
    std::ranges::transform(incident, convolution.equation(potential.values, guess), incident.begin(), std::minus());
    std::ranges::transform(guess, inverse->of(krylov.solve(incident, {}, normOf(incident) / before)), guess.begin(),
                           std::plus());
    return guess;
  };

  for (std::size_t w = 0; w < request.waves.size(); ++w) {
    const Incident& wave = request.waves[w];
    Values u = solve(incidentOn(grid, wave, k, probes, run), guessOn(grid, start, w, run));
    if (w < start.waves) start.keep(u);
    // The power absorbed is k ∫ Im n² |u|². Then u becomes the sources −k² m u of the scattered field.
    double absorbed = 0;
    for (std::size_t i = 0; i < u.size(); ++i) {
      absorbed -= potential.values[i].imag() * squaredModulus(partsOf(u[i]));
      u[i] = product(potential.values[i], u[i]) * -cell;
    }
    const Cloud cloud(grid, std::move(u));
    if (wave.type == Incident::kPlane)
      answer.backward[w] = fieldOf(farFields(cloud, k, std::array{wave.place * -1.0}, run)[0]);
    if (w >= request.listed) continue;

    const Values far = farFields(cloud, k, request.directions, run), pattern = farFields(cloud, k, all.directions, run);
    for (std::size_t j = 0; j < far.size(); ++j) answer.far[w * far.size() + j] = fieldOf(far[j]);
    for (std::size_t j = 0; j < pattern.size(); ++j) answer.scattering[w] += all.weights[j] * std::norm(pattern[j]);
    if (request.crossSections && task.absorbs) answer.absorption[w] = absorbed * cell / k;
    const Values within = probes.fieldsOf(cloud.strengths.values, covered),
                 without = nearFields(cloud, k, beyond, settings.digits, run);
    for (std::size_t p = 0, in = 0, out = 0; p < request.points.size(); ++p)
      answer.near[w * request.points.size() + p] =
          fieldOf(probes.covers(request.points[p]) ? within[in++] / cell : without[out++]);
  }
  return {grid.size(), krylov.report(), inverse.has_value(), potential.unseen};
}

}  // namespace scatterwave::volume
