// The kernels of the method "fem". src/harmonic/fem/ is their other side.
#include "fem/fem.hpp"

#include "addon/mesh_inputs.hpp"
#include "addon/wave_inputs.hpp"
#include "fem/readout.hpp"

namespace scatterwave {
namespace {

using elements::Mesh;
using elements::power;

constexpr int kHighestDegree = 24, kMostHarmonics = 5000;

std::vector<elements::Face> wallFaces(const std::vector<int>& beyond, const Mesh& mesh) {
  return fem::facesWhere(beyond, mesh.dimension(), [](int own) { return own >= 0; });
}

fem::Samples samplesOf(const Inputs& in, const std::string& name, std::size_t pieces, std::size_t each) {
  const std::span<const Entry> values = entriesOf(in, name);
  require(values.size() == pieces || values.size() == pieces * each, "samples");
  return {values, values.size() == pieces};
}

Outputs harmonicElements(const Inputs& in, const RunControl& run) {
  const WaveRequest request = waveRequestOf(in);
  Mesh mesh = meshOf(in);
  const int d = mesh.dimension(), degree = in.integer("degree", 1, kHighestDegree);
  const std::size_t cells = mesh.cells(), points = power(static_cast<int>(fem::ruleFor(degree).nodes.size()), d);
  const auto walls = records(in, "walls", 3, [](const double* v) { return fem::Wall{v[0] != 0, {v[1], v[2]}}; });
  const std::vector<int> beyond = beyondOf(in, mesh, walls.size());

  // Each record has the wave's number, and 0 for a volume, 1 for a surface or 2 for a directed one.
  std::vector<fem::Drive> drives(request.waves.size());
  for (Cursor cursor(in.array("drives")); !cursor.done();) {
    const int wave = cursor.integer(drives.size()), kind = cursor.integer(3);
    const std::string name = "drive" + std::to_string(wave);
    if (kind == 0) drives[wave].volume = samplesOf(in, name, cells, points);
    if (kind > 0) drives[wave].surface = samplesOf(in, name, wallFaces(beyond, mesh).size(), power(degree + 1, d - 1));
    drives[wave].isDirected = kind == 2;
  }
  const boundary::Rim rim{in.integer("dimension", d, 3), in.number("major"), in.number("minor"),
                          in.number("wavenumber")};
  require(rim.minor > 0 && rim.major >= rim.minor && rim.wavenumber > 0 && rim.wavenumber * rim.major < kMostHarmonics,
          "the rim");
  const fem::Task task{.mesh = std::move(mesh),
                       .beyond = beyond,
                       .walls = walls,
                       .stiffness = samplesOf(in, "stiffness", cells, points),
                       .mass = samplesOf(in, "mass", cells, points),
                       .drives = drives,
                       .rim = rim,
                       .local = static_cast<boundary::Local>(in.integer("local", 0, 2)),
                       .degree = degree,
                       .exactDegree = in.integer("exactDegree", -1, kMostHarmonics),
                       .outputDegree = in.integer("outputDegree", 1, kMostHarmonics),
                       .highestOrder = in.integer("highestOrder", 0, rim.dimension > d ? kMostHarmonics : 0),
                       .storage = static_cast<fem::Storage>(in.integer("storage", 0, 2)),
                       .solver = static_cast<fem::Solver>(in.integer("solver", 0, 2)),
                       .residual = in.number("residual"),
                       .relaxation = in.number("relaxation"),
                       .iterations = in.integer("iterations", 1, 1000000)};
  WaveAnswer answer(request);
  const auto [unknowns, outputDegree, effort] = fem::solve(task, request, answer, run);
  Outputs out = outputsOf(request, answer);
  out["report"] = {1.0 * unknowns, 1.0 * outputDegree, 1.0 * effort.iterations, effort.residual};
  return out;
}

// Where functions are sampled: the points of the cells' rule; and each node of the walls, with the normal out of its
// obstacle.
Outputs elementPoints(const Inputs& in, const RunControl& run) {
  const Mesh mesh = meshOf(in);
  const int degree = in.integer("degree", 1, kHighestDegree);
  Outputs out{{"cells", {}}, {"walls", {}}};
  std::vector<double>&cells = out["cells"], &walls = out["walls"];
  const auto add = [](const Vector& x, std::vector<double>& list) { list.insert(list.end(), {x.x, x.y, x.z}); };
  for (const elements::Point& point : mesh.pointsOf(fem::ruleFor(degree), run)) add(point.position, cells);
  const auto faces = wallFaces(beyondOf(in, mesh, in.array("walls").size() / 3), mesh);
  for (const elements::Point& point : mesh.pointsOf(faces, elements::lobattoRule(degree + 1), run)) {
    add(point.position, walls);
    add(point.normal * -1.0, walls);
  }
  return out;
}

// The cell that holds each point, or −1.
Outputs elementCells(const Inputs& in, const RunControl& run) {
  const Mesh mesh = meshOf(in);
  const elements::Locator locator(mesh);
  return {{"cells", records(in, "points", 3, [&](const double* v) {
             run.poll();
             const auto place = locator.find(vectorAt(v), fem::kSlack * in.number("major"));
             return place ? place->cell : -1.0;
           })}};
}

const KernelRegistration solveRegistration("harmonicElements", harmonicElements);
const KernelRegistration pointsRegistration("elementPoints", elementPoints);
const KernelRegistration cellsRegistration("elementCells", elementCells);

}  // namespace
}  // namespace scatterwave
