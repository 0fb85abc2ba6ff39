// The kernels of the kind "transient". src/transient/kernel.ts is their other side.
#include "addon/mesh_inputs.hpp"
#include "boundary/compression.hpp"
#include "transient/adaptive.hpp"
#include "transient/differences.hpp"
#include "transient/modal.hpp"

namespace scatterwave {
namespace {

using namespace transient;

constexpr int kMostModes = 2000;

bool flagOf(const Inputs& in, const char* name) { return in.integer(name, 0, 1) == 1; }

std::span<const double> risingOf(const Inputs& in, const std::string& name) {
  require(std::ranges::is_sorted(in.array(name)), "times must rise");
  return in.array(name);
}

boundary::Modes modesOf(const Inputs& in) {
  const int degree = in.integer("outputDegree", 0, kMostModes);
  return {in.integer("dimension", 2, 3),
          degree,
          {in.integer("orders", 0, degree), flagOf(in, "sines")},
          flagOf(in, "even")};
}

boundary::KernelChoice kernelChoiceOf(const Inputs& in) {
  const boundary::KernelChoice choice{.dimension = in.integer("dimension", 2, 3),
                                      .degree = in.integer("exactDegree", -1, kMostModes),
                                      .depth = in.integer("depth", -1, 10 * kMostModes),
                                      .graded = flagOf(in, "graded"),
                                      .accuracy = in.number("accuracy"),
                                      .horizon = in.number("horizon"),
                                      .compression = in.number("compression"),
                                      .dropShare = in.number("dropShare"),
                                      .dropLag = in.number("dropLag"),
                                      .dropFrom = in.integer("dropFrom", 0, kMostModes),
                                      .lessFirstRung = in.integer("localDepth", 0, 100) > 0};
  require(choice.accuracy > 0 && choice.accuracy < 1 && choice.horizon >= 1 && choice.horizon < 1e15, "the kernels");
  return choice;
}

// The period, the breaks and the coefficients, each list after its length; or nothing.
std::optional<Waveform> waveformOf(std::span<const double> values) {
  if (values.empty()) return std::nullopt;
  Cursor cursor(values);
  const double period = cursor.take(1)[0];
  const std::span<const double> breaks = cursor.list(), coefficients = cursor.list();
  require(breaks.size() > 1 && !coefficients.empty() && coefficients.size() % (breaks.size() - 1) == 0, "a waveform");
  return Waveform{breaks, coefficients, period};
}

std::vector<Source> sourcesOf(const Inputs& in, std::size_t walls) {
  std::vector<Source> sources;
  for (Cursor cursor(in.array("sources")); !cursor.done();) {
    const auto kind = static_cast<Source::Kind>(cursor.integer(4));
    const int wall = cursor.integer(kind == Source::kSurface ? walls : 1);
    const std::span<const double> ball = cursor.take(4), marks = cursor.list(), waveform = cursor.list(),
                                  powers = cursor.list();
    sources.push_back(
        {kind, wall, {marks, vectorAt(ball.data()), ball[3]}, waveformOf(waveform), powers, cursor.integer(2) == 1});
  }
  return sources;
}

Readout readoutOf(const Inputs& in) {
  Readout readout{{}, risingOf(in, "energyTimes"), risingOf(in, "modeTimes"), flagOf(in, "marches")};
  for (const std::string name : {"probes", "map", "farField"}) {
    std::vector<Vector> points = records(in, name.c_str(), 3, vectorAt);
    const bool isFar = name == "farField";
    require(!isFar || !readout.marches || points.empty(), "marching gives no far field");
    const std::span<const double> delays = isFar ? in.array("delays", points.size()) : std::span<const double>();
    readout.channels.push_back({std::move(points), risingOf(in, name == "map" ? "mapTimes" : "times"), delays, isFar});
  }
  return readout;
}

Task taskOf(const Inputs& in) {
  const auto walls = records(in, "walls", 3, [](const double* v) { return Wall{v[0] != 0, v[1], v[2]}; });
  const auto orders = records(in, "stepOrders", 2, [](const double* v) {
    require((v[0] == 2 || v[0] == 4 || v[0] == 8 || v[0] == 12) && v[1] > 0, "an order");
    return std::pair(static_cast<int>(v[0]), v[1]);
  });
  Task task{.modes = modesOf(in),
            .revolves = flagOf(in, "revolves"),
            .walls = walls,
            .waves = records(in, "waves", 6,
                             [](const double* v) {
                               return Wave{v[0] != 0, vectorAt(v + 1), v[4], v[5]};
                             }),
            .waveform = waveformOf(in.array("waveform")),
            .solvesTotal = flagOf(in, "total"),
            .sources = sourcesOf(in, walls.size()),
            .kernels = kernelChoiceOf(in),
            .localDepth = in.integer("localDepth", 0, 100),
            .transform = static_cast<boundary::Transform::Way>(in.integer("transform", 0, 2)),
            .stepping = {orders, in.number("step"), in.number("alpha"), in.number("beta"), in.number("gamma"),
                         static_cast<Stepping::Memory>(in.integer("memory", 0, 2)),
                         static_cast<Stepping::Storage>(in.integer("storage", 0, 2)), in.number("residual")},
            .readout = readoutOf(in),
            .start = in.number("start"),
            .end = in.number("end"),
            .mostUpdates = in.number("mostUpdates")};
  require(!orders.empty() && (task.waveform || task.waves.empty()), "the task");
  return task;
}

void addOutputs(std::vector<Reals> lists, Outputs& out) {
  for (std::size_t i = 0; const char* name : {"probes", "map", "farField", "energy", "modes"})
    out[name] = i < lists.size() ? std::move(lists[i++]) : Reals();
}

Outputs outputsOf(Outcome o) {
  Outputs out{{"report",
               {1.0 * static_cast<int>(o.ending), 1.0 * o.pace.order, o.pace.step, o.pace.limit, o.time, o.steps,
                o.updates, o.unknowns, o.cells, o.states, o.peak, o.indicator}}};
  addOutputs(std::move(o.outputs), out);
  return out;
}

Outputs transientElements(const Inputs& in, const RunControl& run) {
  const Task task = taskOf(in);
  elements::Mesh mesh = meshOf(in);
  std::vector<int> beyond = beyondOf(in, mesh, task.walls.size());
  const Meshed meshed{std::move(mesh), std::move(beyond), in.array("media"),
                      in.integer("degree", 1, elements::Laplacian::kHighestDegree), flagOf(in, "lumped")};
  const auto isForEach = [cells = 1UL * meshed.mesh.cells()](std::size_t size, std::size_t each) {
    return size == 0 || size == each * cells;
  };
  require(isForEach(meshed.media.size(), 2) && meshed.mesh.dimension() == task.dimension() - (task.revolves ? 1 : 0),
          "the mesh");
  for (const Source& source : task.sources) require(isForEach(source.region.marks.size(), 1), "marks");
  const int levels = in.integer("levels", -1, 20);
  if (levels >= 0) {
    require(!meshed.isLumped && task.localDepth == 0, "adaptivity");
    return outputsOf(runAdaptively(
        task, meshed, {levels, in.integer("rimLevels", 0, 20), in.number("courant"), in.number("indicator")}, run));
  }
  Outcome outcome = runOn(task, SpectralElements(task, meshed, nullptr, run), run);
  outcome.cells = meshed.mesh.cells();
  return outputsOf(std::move(outcome));
}

double innerOf(const Inputs& in, const Task& task) {
  require(task.walls.size() == 1 && in.number("inner") > 0 && in.number("inner") < 1, "the obstacle");
  return in.number("inner");
}

Outputs transientDifferences(const Inputs& in, const RunControl& run) {
  const Task task = taskOf(in);
  require(task.revolves == (task.dimension() == 3), "the grid");
  const auto grid = polarGrid(task, innerOf(in, task), in.integer("across", 3, 20000), in.integer("around", 4, 100000),
                              flagOf(in, "sampled"), run);
  return outputsOf(runOn(task, *grid, run));
}

Outputs transientModal(const Inputs& in, const RunControl& run) {
  const Task task = taskOf(in);
  const int terms = in.integer("terms", 1, 200);
  require(terms == 1 || (task.stepping.isTaylor() && (task.modes.terms().sines || task.modes.terms().orders == 0)),
          "the series");
  return outputsOf(runOn(task, *modalShell(task, innerOf(in, task), in.integer("degree", 2, 400), terms, run), run));
}

// Probes and far fields from the modes on the rim, which go by mode and then by the times `sampleTimes`.
Outputs transientExterior(const Inputs& in, const RunControl& run) {
  const boundary::Modes modes = modesOf(in);
  const Readout readout = readoutOf(in);
  const std::span<const double> times = risingOf(in, "sampleTimes"),
                                values = in.array("samples", times.size() * modes.size());
  require(times.size() >= 12 && times[1] > times[0] && in.number("accuracy") > 0 && in.number("horizon") >= 1,
          "samples");
  Recorder recorder(readout, modes, 12, in.number("horizon"), in.number("accuracy"), in.number("step"), run);
  Snapshot snapshot{0, {}, {}, Reals(modes.size())};
  for (std::size_t j = 0; j < times.size(); ++j, run.poll()) {
    snapshot.time = times[j];
    for (int mode = 0; mode < modes.size(); ++mode) snapshot.modes[mode] = values[mode * times.size() + j];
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

const KernelRegistration elementsRegistration("transientElements", transientElements);
const KernelRegistration differencesRegistration("transientDifferences", transientDifferences);
const KernelRegistration modalRegistration("transientModal", transientModal);
const KernelRegistration exteriorRegistration("transientExterior", transientExterior);
const KernelRegistration kernelRegistration("boundaryKernel", boundaryKernel);

}  // namespace
}  // namespace scatterwave
