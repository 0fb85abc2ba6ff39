// The kernels for light on particles. src/particle/kernel.ts is their other side.
#include "addon/particle_inputs.hpp"
#include "tmatrix/elements.hpp"

namespace scatterwave {
namespace {

void appendReport(const Report& report, std::vector<double>& values) {
  for (const double value : std::initializer_list<double>{report.error, static_cast<double>(report.obstacle)})
    values.push_back(value);
  for (const int value : {report.order, report.outputOrder, report.besselOrder, report.nodes, report.azimuthalOrder,
                          report.parts, report.extendedOrders}) {
    values.push_back(value);
  }
}

Outputs particleBatch(const Inputs& in, const RunControl& run) {
  const Batch batch = batchOf(in);
  const bool keeps = in.integer("keepsMatrices", 0, 1) == 1;
  std::vector<Kept> kept = unpackKept(in.array("matrices"), keeps ? batch.count() : 0);
  const std::vector<Solved> results = solveBatch(batch, requestOf(in), settingsOf(in), kept, run);

  Outputs out;
  std::vector<double>&values = out["values"], &lengths = out["lengths"], &errors = out["errors"],
  &reports = out["reports"];
  std::vector<double>& dispersions = out["dispersions"];
  for (const Solved& solved : results) {
    values.insert(values.end(), solved.values.begin(), solved.values.end());
    lengths.insert(lengths.end(), solved.lengths.begin(), solved.lengths.end());
    errors.insert(errors.end(), solved.errors.begin(), solved.errors.end());
    appendReport(solved.report, reports);
    dispersions.push_back(solved.dispersion);
  }
  out["matrices"] = in.array("matrices").empty() ? packKept(kept) : std::vector<double>{};
  return out;
}

Outputs particleElements(const Inputs& in, const RunControl& run) {
  const int order = in.integer("highestDegree", 1, 400);
  Elements elements = solveElements(batchOf(in), order, settingsOf(in), run);
  Outputs out;
  out["values"] = std::move(elements.values);
  appendReport(elements.report, out["reports"]);
  out["turn"] = turnTable(order, in.number("beta"), run);
  return out;
}

const KernelRegistration batchRegistration("particleBatch", particleBatch);
const KernelRegistration elementsRegistration("particleElements", particleElements);

}  // namespace
}  // namespace scatterwave
