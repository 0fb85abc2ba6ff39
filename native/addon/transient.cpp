// The kernels of the kind "transient". src/transient/kernel.ts is their other side.
#include "addon/mesh_inputs.hpp"
#include "addon/transient_inputs.hpp"
#include "boundary/compression.hpp"
#include "transient/adaptive.hpp"
#include "transient/differences.hpp"
#include "transient/modal.hpp"
#include "transient/sound.hpp"
#include "transient/vector/elements.hpp"
#include "transient/vector/model.hpp"
#include "transient/vector/polar.hpp"

namespace scatterwave {
namespace {

using namespace transient;

void addOutputs(std::vector<Reals> lists, Outputs& out) {
  for (std::size_t i = 0;
       const char* name : {"probes", "map", "farField", "magnetic", "velocity", "stress", "energy", "modes", "spectra"})
    out[name] = i < lists.size() ? std::move(lists[i++]) : Reals();
}

Outcome runSound(const Task& task, const Interior& interior, const RunControl& run) {
  const std::vector<boundary::MemoryKernel> kernels = kernelsFor(task.kernels, run);
  return runOn(task, *soundOn(task, interior, kernels, run), run);
}

Outcome runVectors(const Task& task, const VectorInterior& interior, const RunControl& run) {
  if (hasSourceInMaterial(task, interior)) return {.ending = Outcome::kSourceInMaterial, .outputs = {}};
  const std::vector<boundary::MemoryKernel> kernels = kernelsFor(task.kernels, run);
  return runOn(task, *vectorsOn(task, interior, kernels, run), run);
}

Outputs outputsOf(const Task& task, Outcome o) {
  Outputs out{{"report",
               {1.0 * static_cast<int>(o.ending), 1.0 * o.pace.order, o.pace.step, o.pace.limit, o.time, o.steps,
                o.updates, o.unknowns, o.cells, o.states, o.peak, o.indicator}}};
  addOutputs(std::move(o.outputs), out);
  Reals& terms = out["terms"];
  if (task.multipoles) terms.assign(task.multipoles->terms().begin(), task.multipoles->terms().end());
  return out;
}

Outputs transientElements(const Inputs& in, const RunControl& run) {
  const Task task = taskOf(in);
  elements::Mesh mesh = meshOf(in);
  std::vector<int> beyond = beyondOf(in, mesh, task.walls.size());
  const Meshed meshed{std::move(mesh), std::move(beyond), in.array("media"),
                      in.integer("degree", 1, elements::kHighestBatchDegree), flagOf(in, "lumped")};
  const auto isForEach = [cells = 1UL * meshed.mesh.cells()](std::size_t size, std::size_t each) {
    return size == 0 || size == each * cells;
  };
  require(isForEach(meshed.media.size(), task.multipoles ? 4 : 2) &&
              meshed.mesh.dimension() == task.dimension() - (task.revolves ? 1 : 0),
          "the mesh");
  for (const Source& source : task.sources) require(isForEach(source.region.marks.size(), 1), "marks");
  const int levels = in.integer("levels", -1, 20);
  if (levels >= 0) {
    require(!meshed.isLumped && task.localDepth == 0 && !task.multipoles, "adaptivity");
    return outputsOf(
        task,
        runAdaptively(task, meshed,
                      {levels, in.integer("rimLevels", 0, 20), in.number("courant"), in.number("indicator")}, run));
  }
  Outcome outcome = task.multipoles ? runVectors(task, *vectorElements(task, meshed, run), run)
                                    : runSound(task, SpectralElements(task, meshed, nullptr, run), run);
  outcome.cells = meshed.mesh.cells();
  return outputsOf(task, std::move(outcome));
}

double innerOf(const Inputs& in, const Task& task) {
  require(task.walls.size() == 1 && in.number("inner") > 0 && in.number("inner") < 1, "the obstacle");
  return in.number("inner");
}

Outputs transientDifferences(const Inputs& in, const RunControl& run) {
  const Task task = taskOf(in);
  require(task.revolves == (task.dimension() == 3), "the grid");
  const PolarCells cells{innerOf(in, task), in.integer("across", 3, 20000), in.integer("around", 4, 100000),
                         flagOf(in, "sampled"), flagOf(in, "oneSided")};
  if (!task.multipoles)
    return outputsOf(
        task, runSound(task, *polarGrid(task, cells.inner, cells.across, cells.around, cells.hasMedia, run), run));
  require(
      task.revolves && cells.across > 3 && !(cells.isOneSided && (task.stepping.isTaylor() || task.stepping.beta > 0)),
      "the grid");
  const auto grid = (task.multipoles->outside().isElastic ? kellyGrid : yeeGrid)(task, cells, run);
  return outputsOf(task, runVectors(task, *grid, run));
}

Outputs transientModal(const Inputs& in, const RunControl& run) {
  const Task task = taskOf(in);
  const int terms = in.integer("terms", 1, 200);
  require(terms == 1 || (task.stepping.isTaylor() && (task.modes.terms().sines || task.modes.terms().orders == 0)),
          "the series");
  return outputsOf(task,
                   runSound(task, *modalShell(task, innerOf(in, task), in.integer("degree", 2, 400), terms, run), run));
}

// Probes and far fields from the modes on the rim, which go by mode and then by the times `sampleTimes`.
Outputs transientExterior(const Inputs& in, const RunControl& run) {
  const boundary::Modes modes = modesOf(in);
  const Readout readout = readoutOf(in);
  std::optional<boundary::Multipoles> multipoles;
  if (isVector(in)) {
    const auto termAt = [&modes](const double* v) { return checkedInteger(*v, modes.terms().count()); };
    require(!in.array("terms").empty(), "the terms");
    multipoles.emplace(multipolesOf(in, modes, records(in, "terms", 1, termAt)));
  }
  const std::size_t count = multipoles ? multipoles->coefficients() : modes.size();
  const std::span<const double> times = risingOf(in, "sampleTimes"), values = in.array("samples", times.size() * count);
  require(times.size() >= 12 && times[1] > times[0] && in.number("accuracy") > 0 && in.number("horizon") >= 1,
          "samples");
  Recorder recorder(readout, modes, multipoles ? &*multipoles : nullptr, 12, in.number("horizon"),
                    in.number("accuracy"), in.number("step"), run);
  Snapshot snapshot{0, {}, {}, Reals(count), {}};
  for (std::size_t j = 0; j < times.size(); ++j, run.poll()) {
    snapshot.time = times[j];
    for (std::size_t mode = 0; mode < count; ++mode) snapshot.modes[mode] = values[mode * times.size() + j];
    recorder.push(snapshot, j + 1 == times.size());
  }
  Outputs out;
  addOutputs(recorder.outputs({}), out);
  return out;
}

// The kernel of the highest degree at the complex `places`, its number of states, and the zeros of its K_ν.
Outputs boundaryKernel(const Inputs& in, const RunControl& run) {
  boundary::KernelChoice choice = kernelChoiceOf(in);
  require(choice.degree >= 0, "the degree");
  const double tolerance = std::exchange(choice.compression, 0);
  boundary::MemoryKernel kernel = kernelsFor(choice, run).back();
  if (tolerance > 0) kernel = compressed(kernel, choice.dimension, choice.degree, choice.horizon, tolerance);
  Outputs out{{"states", {static_cast<double>(kernel.size())}},
              {"values", {}},
              {"zeros", {}},
              {"diagonal", kernel.diagonal},
              {"above", kernel.above},
              {"input", kernel.input},
              {"output", kernel.output}};
  for (const Entry& x : entriesOf(in, "places")) append(std::array{kernel.at(x)}, out["values"]);
  append(boundary::besselZeros(choice.dimension, choice.degree), out["zeros"]);
  return out;
}

// The order is −1 for a plane.
Outputs guidedKernel(const Inputs& in, const RunControl& run) {
  const int order = in.integer("order", -1, 1000);
  const double horizon = in.number("horizon");
  require(horizon >= 1 && horizon < 1e15 && in.number("wavenumber") >= 0 && in.number("wavenumber") < 1e6, "the mode");
  const std::vector<boundary::MemoryKernel> circles =
      kernelsFor(boundary::KernelChoice{.dimension = 2, .degree = order, .horizon = horizon}, run);
  const boundary::Fit fit = boundary::guidedKernel(order < 0 ? nullptr : &circles.back(), order,
                                                   in.number("wavenumber"), horizon, in.number("tolerance"));
  Outputs out{{"error", {fit.error}}, {"poles", {}}, {"residues", {}}};
  for (const auto& [place, residue] : fit.poles) {
    append(std::array{place}, out["poles"]);
    append(std::array{residue}, out["residues"]);
  }
  return out;
}

const KernelRegistration guidedRegistration("guidedKernel", guidedKernel);
const KernelRegistration elementsRegistration("transientElements", transientElements);
const KernelRegistration differencesRegistration("transientDifferences", transientDifferences);
const KernelRegistration modalRegistration("transientModal", transientModal);
const KernelRegistration exteriorRegistration("transientExterior", transientExterior);
const KernelRegistration kernelRegistration("boundaryKernel", boundaryKernel);

}  // namespace
}  // namespace scatterwave
