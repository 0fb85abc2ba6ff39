// The kernels for light on particles. src/particle/kernel.ts is their other side.
#include <algorithm>
#include <limits>

#include "addon/particle_inputs.hpp"
#include "tmatrix/elements.hpp"
#include "tmatrix/footprint.hpp"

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
  std::vector<Solved> results = solveBatch(batch, requestOf(in), settingsOf(in), kept, run);
  // Places before each member's values, for the caller to fill.
  const std::size_t lead = in.integer("lead", 0, 1);

  Outputs out;
  std::vector<double>&values = out["values"], &lengths = out["lengths"], &errors = out["errors"],
  &reports = out["reports"];
  std::vector<double>& dispersions = out["dispersions"];
  std::size_t total = 0;
  for (const Solved& solved : results) total += lead + solved.values.size();
  values.reserve(total);
  for (Solved& solved : results) {
    run.poll();
    if (!std::ranges::all_of(solved.values, [](double value) { return std::isfinite(value); }))
      solved.report.error = std::numeric_limits<double>::infinity();
    values.resize(values.size() + lead);
    values.insert(values.end(), solved.values.begin(), solved.values.end());
    solved.values = std::vector<double>();
    lengths.insert(lengths.end(), solved.lengths.begin(), solved.lengths.end());
    errors.insert(errors.end(), solved.errors.begin(), solved.errors.end());
    appendReport(solved.report, reports);
    dispersions.push_back(solved.dispersion);
  }
  out["matrices"] = in.array("matrices").empty() ? packKept(kept) : std::vector<double>{};
  return out;
}

// The bytes that particleBatch would need on one thread.
Outputs particleMemory(const Inputs& in, const RunControl& /*run*/) {
  const Footprint footprint = footprintOf(batchOf(in), requestOf(in), settingsOf(in), in.integer("searches", 0, 1) == 1,
                                          in.integer("keepsMatrices", 0, 1) == 1);
  return {{"bytes", {footprint.on(1, false)}}};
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
const KernelRegistration memoryRegistration("particleMemory", particleMemory);
const KernelRegistration elementsRegistration("particleElements", particleElements);

}  // namespace
}  // namespace scatterwave
