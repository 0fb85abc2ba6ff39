#include "fem/fem.hpp"

#include "elements/dissection.hpp"
#include "fem/excitation.hpp"
#include "fem/readout.hpp"

namespace scatterwave::fem {
namespace {

// Waves that are solved together.
constexpr std::size_t kBatch = 32;

}  // namespace

Report solve(const Task& task, const WaveRequest& request, WaveAnswer& answer, const RunControl& run) {
  const Discretisation d(task, run);
  const auto joins = task.solver == Solver::kDirect ? dissect(task.mesh, d.space, run) : std::vector<Frontal::Join>();
  const Reservation room(run.memory, 8.0 * sizeof(Entry) * d.space.size() * std::min(kBatch, request.waves.size() + 1));
  const std::vector<int> axis =
      d.space.nodesOf(facesWhere(task.beyond, d.basis.dimension(), [](int b) { return b == kAxis; }));
  Readout readout(d, request, answer, run);
  Report report{0, d.outputDegree, {}};
  for (int order = 0; order <= task.highestOrder; ++order) {
    const System system(d, order, run);
    if (order == 0) report.unknowns = static_cast<int>(std::count(system.fixed.begin(), system.fixed.end(), false));
    Inverse inverse(system, joins, run);
    Values coefficients;
    for (std::size_t first = 0; first < request.waves.size(); first += kBatch) {
      std::vector<Values> loads(std::min(kBatch, request.waves.size() - first)), fields(loads.size());
      const auto excitation = [&](std::size_t w) {
        return Excitation(d, request.waves[w], task.drives[w], order, run);
      };
      parallelFor(loads.size(), run, [&](std::size_t i) {
        excitation(first + i).fill(loads[i], fields[i]);
        for (const int node : axis) fields[i][node] *= order == 0 ? 1 : 0;
      });
      inverse.solve(loads, fields, report.effort);
      readout.addInside(system, first, fields);
      for (std::size_t w = first; w < first + fields.size(); ++w) {
        const Values own = system.projection.coefficientsOf(fields[w - first]);
        coefficients.insert(coefficients.end(), own.begin(), own.end());
        if (w < answer.absorption.size())
          answer.absorption[w] += readout.aroundAxis(order) * excitation(w).absorption(fields[w - first]);
      }
    }
    readout.addOutside(system, std::move(coefficients));
  }
  return report;
}

}  // namespace scatterwave::fem
