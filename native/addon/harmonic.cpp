// The kernels for waves of one frequency. src/harmonic/ is their other side.
#include <algorithm>

#include "addon/wave_inputs.hpp"
#include "core/thread_pool.hpp"
#include "series/series.hpp"
#include "surface/spectral.hpp"

namespace scatterwave {
namespace {

Outputs harmonicSeries(const Inputs& in, const RunControl& run) {
  const Onion onion{.dimension = in.integer("dimension", 2, 3),
                    .wavenumber = in.number("wavenumber"),
                    .core = static_cast<Core>(in.integer("core", 0, 3)),
                    .coreRadius = in.number("coreRadius"),
                    .impedance = {in.number("impedanceRe"), in.number("impedanceIm")},
                    .radii = in.array("radii"),
                    .indices = records(in, "indices", 2, [](const double* v) { return Scaled::Plain(v[0], v[1]); })};
  require(onion.indices.size() == onion.radii.size(), "indices");
  const WaveRequest request = waveRequestOf(in);
  WaveAnswer answer(request);
  solveSeries(onion, in.integer("degree", 1, 1000000), request, answer, run);
  return outputsOf(request, answer);
}

Outputs harmonicSpectral(const Inputs& in, const RunControl& run) {
  const MappedSurface surface = surfaceOf(in);
  const Equation equation{static_cast<Formulation>(in.integer("formulation", 0, 5)),
                          in.number("wavenumber"),
                          in.number("coupling"),
                          {in.number("impedanceRe"), in.number("impedanceIm")}};
  const std::vector<double>& flags = in.array("symmetry", 4);
  const Symmetry symmetry{{flags[0] != 0, flags[1] != 0, flags[2] != 0}, flags[3] != 0};
  const int degree = in.integer("degree", 1, 1000);
  const Discretization d{surface,
                         equation,
                         symmetry,
                         Basis(degree, equation.electromagnetic(), symmetry, in.number("balance")),
                         in.integer("latitudes", degree + 1, 4000),
                         in.integer("innerDegree", degree, 8000)};
  const WaveRequest request = waveRequestOf(in);
  const std::vector<Foot> feet = records(in, "feet", 3, [](const double* v) { return Foot{v[0], v[1], v[2]}; });
  require(feet.size() == request.points.size() && request.electromagnetic == equation.electromagnetic(), "feet");
  require(std::ranges::all_of(feet, [](const Foot& foot) { return std::abs(foot.distance) > 0; }),
          "a point lies on the surface");
  WaveAnswer answer(request);
  const SpectralReport report =
      solveSpectral(d, {in.number("stretch"), in.number("digits")}, in.number("radius"), request, feet, answer, run);
  Outputs out = outputsOf(request, answer);
  out["report"] = {report.condition, report.assemblySeconds, report.factorSeconds};
  return out;
}

// For each point: θ, φ and the distance of its foot, and then the foot's position and normal.
Outputs surfaceFeet(const Inputs& in, const RunControl& run) {
  const MappedSurface surface = surfaceOf(in);
  const Locator locator(surface);
  const std::vector<Vector> points = records(in, "points", 3, vectorAt);
  Outputs out{{"feet", std::vector<double>(9 * points.size())}};
  std::vector<double>& values = out["feet"];
  parallelFor(points.size(), run, [&](std::size_t p) {
    const Foot foot = locator.nearest(points[p]);
    const auto [at, u, v] = surface.patch(foot.theta, foot.phi);
    const Vector normal = unitAlong(cross(u, v));
    std::ranges::copy(std::array{foot.theta, foot.phi, foot.distance, at.x, at.y, at.z, normal.x, normal.y, normal.z},
                      &values[9 * p]);
  });
  return out;
}

// The point and the two tangents at each θ and φ.
Outputs surfacePatches(const Inputs& in, const RunControl& run) {
  const MappedSurface surface = surfaceOf(in);
  Outputs out;
  std::vector<double>&values = out["patches"], coefficients(6UL * surface.width());
  for (const double theta : in.array("thetas")) {
    run.poll();
    surface.coefficientsAt(theta, coefficients);
    for (const double phi : in.array("phis")) {
      const auto [at, u, v] = surface.patch(coefficients, 1 / std::sin(theta), std::cos(phi), std::sin(phi));
      values.insert(values.end(), {at.x, at.y, at.z, u.x, u.y, u.z, v.x, v.y, v.z});
    }
  }
  return out;
}

const KernelRegistration seriesRegistration("harmonicSeries", harmonicSeries);
const KernelRegistration spectralRegistration("harmonicSpectral", harmonicSpectral);
const KernelRegistration feetRegistration("surfaceFeet", surfaceFeet);
const KernelRegistration patchesRegistration("surfacePatches", surfacePatches);

}  // namespace
}  // namespace scatterwave
