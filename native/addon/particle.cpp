// The binding of the particle solvers. src/particle/kernel.ts is its other side.
#include "addon/job.hpp"
#include "tmatrix/spectrum.hpp"

namespace scatterwave {
namespace {

Settings settingsOf(const Inputs& in) {
  return {.tolerance = in.number("tolerance"),
          .integrands = static_cast<Integrands>(in.integer("integrands", 0, 1)),
          .parts = in.integer("parts", kAutomatic, 3),
          .order = in.integer("order", kAutomatic, 1000000),
          .besselOrder = in.integer("besselOrder", kAutomatic, 10000),
          .nodes = in.integer("nodes", kAutomatic, 10000),
          .azimuthalOrder = in.integer("azimuthalOrder", kAutomatic, 10000),
          .memory = in.number("memory")};
}

Incidence incidenceOf(const Inputs& in) {
  const std::vector<double>& cosines = in.array("cosines");
  return {cosines, in.array("sines", cosines.size()), in.array("thetaShares", cosines.size())};
}

Outputs particleSpectrum(const Inputs& in, const RunControl& run) {
  const std::vector<double>& wavelengths = in.array("wavelengths");
  Spectrum spectrum = solveSpectrum({.shape = {Shape::Type::Spheroid, {in.number("a"), in.number("c")}},
                                     .mie = in.integer("mie", 0, 1) == 1,
                                     .wavelengths = wavelengths,
                                     .indices = in.array("indices", 2 * wavelengths.size()),
                                     .medium = in.array("medium", wavelengths.size()),
                                     .incidence = incidenceOf(in),
                                     .settings = settingsOf(in)},
                                    run);
  Outputs out;
  out["extinction"] = std::move(spectrum.extinction);
  out["scattering"] = std::move(spectrum.scattering);
  const auto column = [&](const char* name, auto Report::*member) {
    std::vector<double>& values = out[name];
    for (const Report& report : spectrum.reports) values.push_back(static_cast<double>(report.*member));
  };
  column("error", &Report::error);
  column("obstacle", &Report::obstacle);
  column("order", &Report::order);
  column("besselOrder", &Report::besselOrder);
  column("nodes", &Report::nodes);
  column("azimuthalOrder", &Report::azimuthalOrder);
  column("parts", &Report::parts);
  column("extendedOrders", &Report::extendedOrders);
  return out;
}

const KernelRegistration registration("particleSpectrum", particleSpectrum);

}  // namespace
}  // namespace scatterwave
