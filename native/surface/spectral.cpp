#include "surface/spectral.hpp"

#include <algorithm>
#include <chrono>
#include <numeric>
#include <optional>

#include "core/thread_pool.hpp"
#include "surface/data.hpp"
#include "surface/galerkin.hpp"
#include "surface/radiation.hpp"
#include "waves/pattern.hpp"

namespace scatterwave {
namespace {

// Waves are solved this many at a time, and transformed this many.
constexpr std::size_t kSolvedAtOnce = 256, kTransformedAtOnce = 4;

// At this impedance, ½ − K − iμS is −iμS to every digit.
constexpr double kOverwhelming = 0x1p200;

double squaredLength(const Field& f) { return squaredModulus(f[0]) + squaredModulus(f[1]) + squaredModulus(f[2]); }

double scatteredPower(const Radiator& radiator, double size, const RunControl& run) {
  PatternRule rule(3, size);
  parallelFor(rule.weights.size(), run,
              [&](std::size_t i) { rule.weights[i] *= squaredLength(radiator.far(rule.directions[i])); });
  return std::accumulate(rule.weights.begin(), rule.weights.end(), 0.0);
}

// Calls visit(pack, density, area) with the physical density, from the solution of a direct equation.
template <class Visit>
void overDensity(const Equation& equation, const Grid& grid, std::span<const Entry> direct, const RunControl& run,
                 Visit visit) {
  const bool light = equation.electromagnetic();
  const Planes first = grid.synthesize(light ? Channel::Theta : Channel::Scalar, direct, run);
  const Planes second = light ? grid.synthesize(Channel::Phi, direct, run) : Planes(0, 0);
  withFormulation(equation.formulation, [&]<Formulation kFormulation>() {
    for (std::size_t i = 0; i < grid.size(); ++i) {
      const Currents<kFormulation> at(grid.site(i), equation.coupling);
      const Complex<Pack> value = first.at(0, i);
      const Fields density =
          light ? times(at.test[0], value) + times(at.test[1], second.at(0, i)) : times(splat(Vector{1, 0, 0}), value);
      visit(i, light || kFormulation == Formulation::SoftCombined ? density * (1.0 / at.area) : density, at.area);
    }
  });
}

class Solver {
 public:
  Solver(const Discretization& d, const Galerkin& system, const WaveRequest& request, WaveAnswer& answer,
         const RunControl& run)
      : d_(d),
        system_(system),
        request_(request),
        answer_(answer),
        run_(run),
        grid_(d.surface, d.basis, d.equation.electromagnetic(), polarRule(d.latitudes), equalSteps(2 * d.latitudes),
              run) {
    if (d.equation.formulation != Formulation::ImpedanceDirect ||
        std::ranges::none_of(request.waves, &Incident::inside))
      return;
    Discretization single = d;
    single.equation.impedance = {kOverwhelming, 0};
    singleLayer_.emplace(single, run);
  }

  Coefficients solve(std::span<const Incident> waves, bool adjoint) const {
    Coefficients columns(waves.size() * d_.basis.size());
    inGroups(waves.size(), [&](std::size_t first, std::size_t count) {
      (adjoint ? addReactions : addBoundaryData)(d_, grid_, waves.subspan(first, count),
                                                 of(std::span(columns), first, count), run_);
      if (!singleLayer_) return;
      Coefficients data(count * d_.basis.size());
      addInsideData(d_.equation, grid_, waves.subspan(first, count), data, run_);
      singleLayer_->addProduct({0, -1 / kOverwhelming}, data, of(std::span(columns), first, count), run_);
    });
    system_.solve(columns, adjoint, run_);
    return columns;
  }

  // For the waves from number `start` on.
  void addFarFields(std::size_t start, std::span<const Entry> columns, double radius) const {
    const std::size_t directions = request_.directions.size();
    inGroups(columns.size() / d_.basis.size(), [&](std::size_t first, std::size_t count) {
      const Densities densities(d_.equation, grid_, std::span(request_.waves).subspan(start + first, count),
                                of(columns, first, count), run_);
      for (std::size_t i = 0, w = start + first; i < count; ++i, ++w) {
        const Incident& wave = request_.waves[w];
        const Radiator radiator(d_.equation, grid_, densities, static_cast<int>(i));
        if (wave.type == Incident::kPlane) answer_.backward[w] = radiator.far(wave.place * -1.0);
        if (w >= request_.listed) continue;
        parallelFor(directions, run_,
                    [&](std::size_t j) { answer_.far[w * directions + j] = radiator.far(request_.directions[j]); });
        if (request_.crossSections)
          answer_.scattering[w] = scatteredPower(radiator, d_.equation.wavenumber * radius, run_);
      }
    });
  }

  // A source inside the body leaves no total field outside, and so no density.
  void addDensities(std::size_t start, std::span<const Incident> waves, std::span<const Entry> columns) const {
    const Equation& equation = d_.equation;
    const bool absorbs = request_.crossSections && equation.impedance.re != 0;
    if (request_.thetas.empty() && !absorbs) return;
    const bool isDirect =
        equation.formulation == Formulation::SoftDirect || equation.formulation == Formulation::ImpedanceDirect;
    const Coefficients adjoint = isDirect ? Coefficients() : solve(waves, true);
    const std::size_t rows = request_.thetas.size(), longitudes = request_.phis.size();
    const Grid shown(d_.surface, d_.basis, equation.electromagnetic(), {request_.thetas, request_.thetas},
                     {request_.phis, request_.phis}, run_);
    parallelFor(waves.size(), run_, [&](std::size_t w) {
      if (waves[w].inside) return;
      const std::span<const Entry> direct = of(isDirect ? columns : adjoint, w, 1);
      if (absorbs) {
        overDensity(equation, grid_, direct, run_, [&](std::size_t i, const Fields& u, const Pack& area) {
          answer_.absorption[start + w] += sum((u.re.x * u.re.x + u.im.x * u.im.x) * area * grid_.weight(i)) *
                                           equation.impedance.re / equation.wavenumber;
        });
      }
      if (rows == 0) return;
      overDensity(equation, shown, direct, run_, [&](std::size_t i, const Fields& density, const Pack&) {
        const std::size_t row = i / shown.packsPerRow(), first = i % shown.packsPerRow() * kLanes;
        for (std::size_t j = first; j < std::min(first + kLanes, longitudes); ++j)
          answer_.density[((start + w) * rows + row) * longitudes + j] = lane(density, static_cast<int>(j - first));
      });
    });
  }

 private:
  template <class Number>
  [[nodiscard]] std::span<Number> of(std::span<Number> columns, std::size_t first, std::size_t count) const {
    return columns.subspan(first * d_.basis.size(), count * d_.basis.size());
  }

  template <class Use>
  void inGroups(std::size_t waves, Use use) const {
    parallelFor((waves + kTransformedAtOnce - 1) / kTransformedAtOnce, run_, [&](std::size_t group) {
      const FlushToZero flush;
      use(group * kTransformedAtOnce, std::min(kTransformedAtOnce, waves - group * kTransformedAtOnce));
    });
  }

  const Discretization& d_;
  const Galerkin& system_;
  const WaveRequest& request_;
  WaveAnswer& answer_;
  const RunControl& run_;
  Grid grid_;
  std::optional<Galerkin> singleLayer_;
};

}  // namespace

SpectralReport solveSpectral(const Discretization& d, const Reach& reach, double radius, const WaveRequest& request,
                             std::span<const Foot> feet, WaveAnswer& answer, const RunControl& run) {
  SpectralReport report;
  auto last = std::chrono::steady_clock::now();
  const auto lap = [&last] {
    const auto now = std::chrono::steady_clock::now();
    return std::chrono::duration<double>(now - std::exchange(last, now)).count();
  };
  Galerkin system(d, run);
  report.assemblySeconds = lap();
  system.factor(run);
  report.factorSeconds = lap();
  if (d.equation.formulation == Formulation::ImpedanceDirect ||
      d.equation.formulation == Formulation::ConductorMagnetic)
    report.condition = system.inverseNorm(run) / 2;

  std::vector<Probe> probes;
  for (std::size_t p = 0; p < feet.size(); ++p) probes.push_back({request.points[p], feet[p]});
  const Solver solver(d, system, request, answer, run);
  for (std::size_t start = 0; start < request.waves.size(); start += kSolvedAtOnce) {
    const auto waves = std::span(request.waves).subspan(start, std::min(kSolvedAtOnce, request.waves.size() - start));
    const Coefficients columns = solver.solve(waves, false);
    solver.addFarFields(start, columns, radius);
    if (start >= request.listed) continue;
    const auto listed = waves.first(std::min(waves.size(), request.listed - start));
    solver.addDensities(start, listed, columns);
    std::ranges::copy(nearFields(d, reach, listed, columns, probes, run), answer.near.begin() + start * probes.size());
  }
  return report;
}

}  // namespace scatterwave
