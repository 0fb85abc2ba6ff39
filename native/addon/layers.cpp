// The kernels of the methods "nystrom" and "patches". src/harmonic/layers is their other side.
#include "addon/wave_inputs.hpp"
#include "curves/nystrom.hpp"
#include "geometry/crossing.hpp"
#include "layers/scatter.hpp"
#include "patches/atlas.hpp"
#include "patches/layout.hpp"
#include "patches/near_rule.hpp"
#include "patches/panels.hpp"

namespace scatterwave {
namespace {

// Each has its number of sides, and for each side its nodes and points. With no sides, its nodes and harmonics.
CurveBoundary curvesOf(const Inputs& in, const char* key = "curves") {
  std::vector<Curve> curves;
  for (Cursor cursor(in.array(key)); !cursor.done();) {
    const int count = cursor.integer(1000000);
    std::vector<Curve::Side> sides;
    for (int i = 0; i < std::max(1, count); ++i) {
      const int nodes = cursor.integer(1000000);
      sides.push_back({cursor.complexes(), nodes});
      require(nodes > 0 && nodes % 4 == 0 && (count > 0 ? sides[i].points.size() > 1 : sides[i].points.size() % 2 == 1),
              key);
    }
    curves.push_back(count > 0 ? Curve(std::move(sides)) : Curve(sides[0].points, sides[0].nodes));
  }
  return CurveBoundary(std::move(curves));
}

std::vector<Panel> panelsOf(const Inputs& in, const Layout& layout, const RunControl& run) {
  require(!in.array("faces").empty(), "faces");
  return layOut(facesOf(in, run), layout, run);
}

SumSettings sumSettingsOf(const Inputs& in, bool& accelerated) {
  return {static_cast<Acceleration>(in.integer("acceleration", 0, 2)), in.number("digits"), &accelerated};
}

Outputs solveOn(const Boundary& boundary, const bool& accelerated, const Inputs& in, const RunControl& run,
                std::vector<Values> densities = {}) {
  const auto obstacles = records(in, "obstacles", 4, [](const double* v) {
    return Obstacle{v[0] != 0, {v[1], v[2]}, v[3]};
  });
  require(static_cast<int>(obstacles.size()) == boundary.nodes().bodies.back() + 1, "obstacles");
  const auto flag = [&in](const char* name) { return in.integer(name, 0, 1) == 1; };
  const LayerMethod method{in.number("wavenumber"), in.number("decay"), in.number("scale"), flag("direct"),
                           flag("regularized"),     flag("calderon"),   flag("scattered")};
  const WaveRequest request = waveRequestOf(in);
  WaveAnswer answer(request);
  const Iteration worst =
      scatter(boundary, obstacles, method, {in.number("residual"), in.integer("iterations", 1, 1000000)}, request,
              in.array("inside", request.points.size()), densities, answer, run);
  Outputs out = outputsOf(request, answer);
  std::vector<double>& kept = out["densities"];
  for (const Values& density : densities) append(density, kept);
  out["report"] = {static_cast<double>(boundary.nodes().size()), 1.0 * worst.count, worst.residual,
                   accelerated ? 1.0 : 0.0};
  return out;
}

// The first waves start from their solutions at another resolution.
template <class Interpolate>
std::vector<Values> guessesOf(const Inputs& in, Interpolate interpolate) {
  std::vector<Values> densities(in.integer("kept", 0, 100));
  const std::span<const Entry> guesses = entriesOf(in, "guesses");
  for (std::size_t w = 0; w < densities.size() && !guesses.empty(); ++w) {
    const std::size_t each = guesses.size() / densities.size();
    densities[w] = interpolate(guesses.subspan(w * each, each));
  }
  return densities;
}

Outputs harmonicCurves(const Inputs& in, const RunControl& run) {
  const CurveBoundary boundary = curvesOf(in);
  const auto refined = [&](std::span<const Entry> own) {
    return boundary.interpolate(own, curvesOf(in, "earlier"), run);
  };
  return solveOn(boundary, false, in, run, guessesOf(in, refined));
}

Outputs harmonicPanels(const Inputs& in, const RunControl& run) {
  const int order = in.integer("order", 1, NearRule::kHighestOrder);
  const Layout layout{in.number("largest"), in.integer("bendDegree", 1, 100), in.number("bend"), in.number("innermost"),
                      records(in, "sources", 3, vectorAt)};
  require(layout.largest > 0 && layout.innermost > 0, "layout");
  bool accelerated = false;
  const PanelBoundary boundary(panelsOf(in, layout, run), order, sumSettingsOf(in, accelerated), run);
  const auto refined = [&](std::span<const Entry> own) {
    return boundary.interpolate(own, in.integer("guessed", 1, NearRule::kHighestOrder));
  };
  return solveOn(boundary, accelerated, in, run, guessesOf(in, refined));
}

Outputs harmonicCharts(const Inputs& in, const RunControl& run) {
  const std::vector<int> steps =
      records(in, "steps", 1, [](const double* v) { return std::max(8, checkedInteger(*v, 4000)); });
  const std::vector<Vector> frames = records(in, "frames", 3, vectorAt);
  require(!steps.empty() && frames.size() == 4 * steps.size(), "frames");
  std::vector<PlacedSurface> bodies;
  for (std::size_t i = 0; i < steps.size(); ++i)
    bodies.push_back(
        {surfaceOf(in, std::to_string(i)), frames[4 * i], {frames[4 * i + 1], frames[4 * i + 2], frames[4 * i + 3]}});
  bool accelerated = false;
  return solveOn(Atlas(bodies, steps, sumSettingsOf(in, accelerated), run), accelerated, in, run);
}

// For each point: the body that holds it, the one that it touches, and a point clear of that.
Outputs outputsOf(std::span<const Place> places) {
  Outputs out{{"places", {}}, {"contact", {}}};
  std::vector<double>& values = out["places"];
  for (const auto& [inside, touching, outside] : places)
    values.insert(values.end(), {1.0 * inside, 1.0 * touching, outside.x, outside.y, outside.z});
  return out;
}

Outputs locateOnCurves(const Inputs& in, const RunControl& run) {
  return outputsOf(curvesOf(in).locate(records(in, "points", 3, vectorAt), in.number("clearance"), run));
}

// `contact` has two bodies and a point, if any touch.
Outputs locateOnPanels(const Inputs& in, const RunControl& run) {
  try {
    const Layout coarse{HUGE_VAL, 4, 0.03, 1, {}};
    const PanelBoundary boundary(panelsOf(in, coarse, run), 4, {Acceleration::Never, 8}, run);
    return outputsOf(boundary.locate(records(in, "points", 3, vectorAt), in.number("clearance"), run));
  } catch (const Contact& contact) {
    return {
        {"places", {}},
        {"contact", {1.0 * contact.first, 1.0 * contact.second, contact.point.x, contact.point.y, contact.point.z}}};
  }
}

Outputs meshCrossing(const Inputs& in, const RunControl& run) {
  const std::vector<Vector> vertices = records(in, "vertices", 3, vectorAt);
  const auto corner = [&](double index) { return checkedInteger(index, vertices.size()); };
  const auto triangles = records(in, "triangles", 3, [&](const double* v) {
    return std::array{corner(v[0]), corner(v[1]), corner(v[2])};
  });
  const std::optional<Vector> point = findCrossing(vertices, triangles, run);
  return {{"point", point ? std::vector{point->x, point->y, point->z} : std::vector<double>()}};
}

const KernelRegistration curvesRegistration("harmonicCurves", harmonicCurves);
const KernelRegistration panelsRegistration("harmonicPanels", harmonicPanels);
const KernelRegistration chartsRegistration("harmonicCharts", harmonicCharts);
const KernelRegistration curvePlacesRegistration("locateOnCurves", locateOnCurves);
const KernelRegistration panelPlacesRegistration("locateOnPanels", locateOnPanels);
const KernelRegistration crossingRegistration("meshCrossing", meshCrossing);

}  // namespace
}  // namespace scatterwave
