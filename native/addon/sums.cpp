// The accelerator by itself, for its tests and its benchmark.
#include <chrono>

#include "addon/records.hpp"
#include "sums/point_sums.hpp"

namespace scatterwave {
namespace {

// Each node has its point, its normal, σ and τ. Gives the value and the flux at each, and the seconds of the product.
Outputs layerSums(const Inputs& in, const RunControl& run) {
  Nodes nodes;
  Sheets sheets;
  for (const double* v : records(in, "nodes", 10, [](const double* at) { return at; })) {
    nodes.add(vectorAt(v), vectorAt(v + 3), 1, 0);
    sheets.single.emplace_back(v[6], v[7]);
    sheets.dipole.emplace_back(v[8], v[9]);
  }
  require(nodes.size() > 1, "nodes");
  const auto sums = pointSums(nodes, {in.number("wavenumber"), in.number("decay")},
                              {static_cast<Acceleration>(in.integer("acceleration", 0, 2)), in.number("digits")}, run);
  Traces traces{Values(nodes.size()), Values(nodes.size())};
  const auto start = std::chrono::steady_clock::now();
  sums->add(sheets, traces, run);
  Outputs out{{"seconds", {std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count()}}};
  append(traces.value, out["value"]);
  append(traces.flux, out["flux"]);
  return out;
}

// At `points`, the field of the equivalent sources of a unit cell that holds a unit monopole; and their number.
Outputs equivalentField(const Inputs& in, const RunControl& /*run*/) {
  const Medium medium{in.number("wavenumber"), 0};
  const TwoFaces faces(medium, 1, 2 * in.integer("halfSteps", 1, 16), 2 * in.integer("halfTested", 1, 40), 1e-14);
  const Vector source = vectorAt(in.array("source", 3).data());
  Values fields;
  for (int image = 0; image < 8; ++image) {
    for (const Vector& point : faces.collocation())
      fields.push_back(medium.at(length(mirrored(point, image) - source))[0]);
  }
  const Values strengths = faces.fit(fields);
  Outputs out{{"sources", {static_cast<double>(strengths.size())}}, {"field", {}}};
  for (const Vector& point : records(in, "points", 3, vectorAt)) {
    Entry total;
    for (std::size_t j = 0, count = faces.sites().size(); j < strengths.size(); ++j)
      total += strengths[j] * faces.field(point, faces.sites()[j % count], static_cast<int>(j / count));
    out["field"].insert(out["field"].end(), {total.real(), total.imag()});
  }
  return out;
}

const KernelRegistration sumsRegistration("layerSums", layerSums);
const KernelRegistration equivalentRegistration("equivalentField", equivalentField);

}  // namespace
}  // namespace scatterwave
