// The kernels of the methods "fft" and "polar". src/harmonic/volume is their other side.
#include <chrono>

#include "addon/wave_inputs.hpp"
#include "polar/polar.hpp"
#include "special/filon.hpp"
#include "volume/cartesian.hpp"
#include "volume/convolution.hpp"
#include "volume/series.hpp"

namespace scatterwave::volume {
namespace {

constexpr std::size_t kMostPoints = 1 << 20, kMostModes = 100000;

bool flagOf(const Inputs& in, const char* name) { return in.integer(name, 0, 1) == 1; }

Counts countsAt(const double* v) {
  const Counts counts{checkedInteger(v[0], kMostPoints), checkedInteger(v[1], kMostPoints),
                      checkedInteger(v[2], kMostPoints)};
  require(sizeOf(counts) > 0 && 1L * counts[1] * counts[2] < 1L << 28, "counts");
  return counts;
}

// Three counts and the step.
Grid gridOf(const Inputs& in, const char* name) {
  const std::vector<double>& v = in.array(name, 4);
  const Grid grid{countsAt(v.data()), v[3]};
  for (int a = 0; a < grid.dimension(); ++a)
    require(grid.counts[a] >= 4 && grid.counts[a] % 2 == 0 && grid.step > 0, name);
  return grid;
}

// A medium, and what its regions point to.
struct Scene {
  std::vector<Solid> solids;
  std::vector<Samples> samples;
  Medium medium;

  Scene(const Inputs& in, const RunControl& run) : medium{in.integer("dimension", 2, 3), {}, in.number("contact")} {
    const std::vector<Panel> faces = facesOf(in, run);
    int count = 0;
    solids = records(in, "solids", 4, [&](const double* v) {
      const auto first = std::ranges::lower_bound(faces, count, {}, &Panel::body);
      const auto end = std::ranges::upper_bound(faces, count++, {}, &Panel::body);
      require(first != end, "solids");
      return Solid({first, end}, static_cast<Solid::Form>(checkedInteger(v[0], 4)), vectorAt(v + 1));
    });
    count = 0;
    samples = records(in, "lattices", 9, [&](const double* v) {
      const Samples own{countsAt(v), vectorAt(v + 3), vectorAt(v + 6),
                        entriesOf(in, "samples" + std::to_string(count++))};
      require(own.values.size() == sizeOf(own.counts), "samples");
      return own;
    });
    medium.regions = records(in, "regions", 25, [&](const double* v) {
      const auto filling = static_cast<Region::Filling>(checkedInteger(v[0], 5));
      const bool isSampled = filling == Region::kFunction || filling == Region::kVoxels;
      return Region{filling,
                    filling < Region::kGaussian ? &solids[checkedInteger(v[1], solids.size())] : nullptr,
                    isSampled && !samples.empty() ? &samples[checkedInteger(v[2], samples.size())] : nullptr,
                    {v[3], v[4]},
                    v[5],
                    v[6],
                    vectorAt(v + 7),
                    {vectorAt(v + 10), vectorAt(v + 13), vectorAt(v + 16)},
                    {vectorAt(v + 19), vectorAt(v + 22)}};
    });
  }
};

Task taskOf(const Scene& scene, const Inputs& in) {
  const Krylov::Settings krylov{static_cast<Krylov::Method>(in.integer("krylov", 0, 2)), in.number("residual"),
                                in.integer("iterations", 1, 1000000)};
  const auto preconditioned =
      in.integer("preconditioner", 0, 2) < 2 ? std::optional(flagOf(in, "preconditioner")) : std::nullopt;
  return {scene.medium, in.number("wavenumber"), flagOf(in, "corrected"), flagOf(in, "absorbs"), preconditioned,
          krylov,       waveRequestOf(in)};
}

Outputs reported(const Task& task, const WaveAnswer& answer, const Summary& summary) {
  Outputs out = outputsOf(task.request, answer);
  out["report"] = {static_cast<double>(summary.unknowns),
                   1.0 * summary.krylov.products,
                   summary.krylov.residual,
                   static_cast<double>(summary.krylov.method),
                   summary.unseen,
                   summary.preconditioned ? 1.0 : 0.0};
  return out;
}

Outputs harmonicCartesian(const Inputs& in, const RunControl& run) {
  const Scene scene(in, run);
  const Task task = taskOf(scene, in);
  const CartesianSettings settings{gridOf(in, "grid"), vectorAt(in.array("half", 3).data()),
                                   static_cast<Smoothing>(in.integer("smoothing", 0, 2)), in.number("digits"),
                                   flagOf(in, "filters")};
  std::vector<double> fields;
  const Start start{gridOf(in, "guessedGrid"), entriesOf(in, "guesses"),
                    static_cast<std::size_t>(in.integer("kept", 0, 100)),
                    [&](const Values& field) { append(field, fields); }};
  WaveAnswer answer(task.request);
  const Summary summary = solveCartesian(task, settings, start, answer, run);
  Outputs out = reported(task, answer, summary);
  out["fields"] = std::move(fields);
  return out;
}

Outputs harmonicPolar(const Inputs& in, const RunControl& run) {
  const Scene scene(in, run);
  const Task task = taskOf(scene, in);
  const RingLimits limits{in.integer("modes", 1, kMostModes),
                          in.integer("order", 4, 40),
                          in.number("longest"),
                          in.number("radialAccuracy"),
                          {}};
  WaveAnswer answer(task.request);
  const Summary summary = solvePolar(task, limits, answer, run);
  return reported(task, answer, summary);
}

// The number of the first point that one of the regions holds, or −1.
Outputs firstHeld(const Inputs& in, const RunControl& run) {
  const Scene scene(in, run);
  const std::vector<Vector> points = records(in, "points", 3, vectorAt);
  for (std::size_t p = 0; p < points.size(); ++p, run.poll()) {
    const auto holds = [&](const Region& region) {
      return region.solid != nullptr && region.distance(points[p]) < -scene.medium.contact;
    };
    if (std::ranges::any_of(scene.medium.regions, holds)) return {{"point", {static_cast<double>(p)}}};
  }
  return {{"point", {-1}}};
}

// The rest are for tests and benchmarks. This is the Fourier series of the uniform regions, with no taper.
Outputs mediumSeries(const Inputs& in, const RunControl& run) {
  const Scene scene(in, run);
  const Grid grid = gridOf(in, "grid");
  const auto under = [&](int top) { return top == kOpen ? 0 : scene.medium.regions[top].contrast; };
  const auto jump = [&](const InterfaceNode& node) { return under(node.inner) - under(node.outer); };
  Outputs out;
  append(seriesOfSteps(grid, interfaceNodes(scene.medium, grid.step, run), jump, run).values, out["values"]);
  return out;
}

// ∫ exp(−t) exp(iωt) dt over [0, 1].
Outputs filonIntegrals(const Inputs& in, const RunControl& /*run*/) {
  const FilonRule rule([](double t) { return std::exp(-t); }, 1, 2 * in.integer("halfDegree", 1, 2),
                       in.integer("steps", 4, 10000));
  Outputs out;
  append(records(in, "frequencies", 1, [&](const double* omega) { return rule(*omega); }), out["values"]);
  return out;
}

// The least seconds of a product, and of its transforms alone.
Outputs convolutionTimes(const Inputs& in, const RunControl& run) {
  Convolution convolution(gridOf(in, "grid"), 1, run);
  const Values u(convolution.grid().size(), {0.6, 0.8}), potential(u.size(), {0.3, 0.1});
  std::vector<double> seconds{HUGE_VAL, HUGE_VAL};
  for (int round = 0; round < 2 * in.integer("rounds", 1, 1000); ++round) {
    const auto start = std::chrono::steady_clock::now();
    round % 2 == 0 ? static_cast<void>(convolution.equation(potential, u)) : convolution.transformOnly();
    seconds[round % 2] =
        std::min(seconds[round % 2], std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  }
  return {{"seconds", seconds}};
}

const KernelRegistration cartesianRegistration("harmonicCartesian", harmonicCartesian),
    polarRegistration("harmonicPolar", harmonicPolar), heldRegistration("firstHeld", firstHeld),
    seriesRegistration("mediumSeries", mediumSeries), filonRegistration("filonIntegrals", filonIntegrals),
    timesRegistration("convolutionTimes", convolutionTimes);

}  // namespace
}  // namespace scatterwave::volume
