// The kernels for waves of one frequency. src/harmonic/ is their other side.
#include <algorithm>

#include "addon/records.hpp"
#include "core/thread_pool.hpp"
#include "series/series.hpp"
#include "surface/spectral.hpp"

namespace scatterwave {
namespace {

WaveRequest waveRequestOf(const Inputs& in) {
  WaveRequest request;
  request.electromagnetic = in.integer("electromagnetic", 0, 1) == 1;
  request.waves = records(in, "waves", 11, [](const double* v) {
    return Incident{static_cast<Incident::Type>(checkedInteger(v[0], 4)),
                    vectorAt(v + 1),
                    {{{v[4], v[5]}, {v[6], v[7]}, {v[8], v[9]}}},
                    v[10] != 0};
  });
  request.listed = in.integer("listed", 0, static_cast<int>(request.waves.size()));
  request.directions = records(in, "directions", 3, vectorAt);
  request.points = records(in, "points", 3, vectorAt);
  request.crossSections = in.integer("crossSections", 0, 1) == 1;
  request.thetas = in.array("thetas");
  request.phis = in.array("phis");
  return request;
}

Outputs outputsOf(const WaveRequest& request, const WaveAnswer& answer) {
  Outputs out{{"scattering", answer.scattering}, {"absorption", answer.absorption}};
  for (const auto& [name, fields] : {std::pair{"far", &answer.far},
                                     {"near", &answer.near},
                                     {"density", &answer.density},
                                     {"backward", &answer.backward}}) {
    std::vector<double>& values = out[name];
    values.reserve(fields->size() * (request.electromagnetic ? 6 : 2));
    for (const Field& field : *fields) {
      for (int i = 0; i < (request.electromagnetic ? 3 : 1); ++i)
        values.insert(values.end(), {field[i].re, field[i].im});
    }
  }
  return out;
}

MappedSurface surfaceOf(const Inputs& in) {
  const std::vector<double>& breaks = in.array("breaks");
  require(breaks.size() > 1, "breaks");
  const int order = in.integer("surfaceOrder", 1, 1000);
  return {breaks, order, in.array("series", (breaks.size() - 1) * MappedSurface::kTerms * 3 * (2 * order + 1))};
}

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
