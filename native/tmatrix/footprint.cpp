// The constants follow the tables that each step holds. `node bench/guest.mjs memory` compares them with real peaks.
#include "tmatrix/footprint.hpp"

#include <algorithm>
#include <cmath>

#include "special/riccati_bessel.hpp"
#include "tmatrix/ebcm/ebcm.hpp"
#include "tmatrix/far/random_orientation.hpp"
#include "tmatrix/sphere/mie.hpp"

namespace scatterwave {
namespace {

constexpr double kEntry = sizeof(Complex<Pack>);
// So that a search given the memory foreseen for it seldom runs out.
constexpr double kMargin = 1.3;

// How many of each thing a request has.
struct Counts {
  explicit Counts(const Request& request)
      : waves(static_cast<double>(request.waves.size())),
        directions(static_cast<double>(request.directions.size())),
        points(static_cast<double>(request.points[0].size() + request.mapSize())),
        farValues(2 + 2 * waves + 6 * static_cast<double>(request.angles.size())),
        fieldValues(6 * waves * points) {
    for (std::size_t set = 0; set < request.pairs.size(); ++set) {
      pairs += static_cast<double>(request.pairs[set].size());
      farValues += static_cast<double>(request.pairs[set].size()) * valuesPerPair(kPairOutputs[set]);
    }
  }

  double waves, directions, points, farValues, fieldValues, pairs = 0;
};

// The member that is largest, as seen by the wave outside and the wave inside together.
std::size_t hardestOf(const Batch& batch) {
  std::size_t hardest = 0;
  double largest = 0;
  for (std::size_t i = 0; i < batch.count(); ++i) {
    const std::size_t at = 2 * i * batch.layers();
    const double inside = batch.spheres ? 0 : std::abs(batch.indices[at]) + std::abs(batch.indices[at + 1]);
    const double size =
        std::ranges::max(batch.lengthsOf(i)) * batch.scales[i] * (batch.medium[i] + inside) / batch.wavelengths[i];
    if (size > largest) largest = size, hardest = i;
  }
  return hardest;
}

void addSphere(const Batch& batch, std::size_t i, const Request& request, const Counts& counts, Footprint& footprint) {
  const double order = completeOrder(leading(batch.wavenumber(i)) * batch.lengthsOf(i).back());
  // Fields keep each layer's ratios at both faces, and its constants.
  footprint.lists += order * (300 + (request.fields() ? 200.0 * batch.layers() : 0)) + 100.0 * batch.layers();
  footprint.lists += 8 * (3 * counts.farValues + 2 * counts.fieldValues);
  if (request.expansion) footprint.tables += 2 * order * 32 * sizeof(Pack);
}

void addBody(const Batch& batch, std::size_t i, const Request& request, const Counts& counts, const Settings& settings,
             bool searches, bool keeps, Footprint& footprint) {
  const Shape shape = batch.shapeOf(i);
  const Optics optics = batch.opticsOf(i, 0, shape.outerRadius());
  const bool whole = keeps || request.needsWholeMatrix();
  const FirstGuess guess(shape, optics, settings);
  const Attempt attempt = guess.likelyEnd(request.waves.empty() && !whole);
  footprint.lists += 8 * (5 * counts.farValues + 4 * counts.fieldValues) + sizeof(Vector) * counts.points;
  if (!guess.withinReach(guess.attempt(request.waves.empty() && !whole))) return;

  const double systems = shape.mirror() ? 2 : 4, degrees = attempt.outputOrder;
  // Each precision that the search passes through keeps its own tables.
  const auto solving = [&](Attempt each) {
    double bytes = 0;
    for (; each.parts >= std::max(1, settings.parts); --each.parts) bytes += workspaceBytes(shape, each);
    return bytes;
  };
  if (searches) {
    footprint.check = solving(attempt);
    footprint.tables += footprint.check + systems * (whole ? 7 : 5) * degrees * degrees * kEntry;
    if (!whole) footprint.tables += 11 * systems * degrees * counts.waves * kEntry;
  }

  // Azimuthal orders die beyond the size parameter of the equator.
  const double across =
      leading(optics.size) / (shape.type() != Shape::Type::Profile && shape.prolate() ? shape.aspectRatio() : 1);
  const double orders = std::min<double>(degrees, orderOfDecay(across, 0, settings.target()) + 2);
  const double groups = std::ceil(orders / kLanes), last = std::max(0.0, degrees - groups * kLanes);
  if (whole) {
    // T and its shadow, summed over groups whose size falls from `degrees` to `last`.
    const double side = (degrees * degrees + degrees * last + last * last) / 3 + kLanes * degrees / 2;
    const double matrices = 2 * systems * groups * side * kEntry;
    footprint.tables += matrices + (groups + 2) * systems * degrees * counts.directions * kEntry;
    footprint.lists += (4 + groups) * kEntry * counts.pairs;
    if (keeps) footprint.shared += 2 * matrices;
  }
  if (request.randomOrientation()) footprint.tables += couplingBytes(attempt.outputOrder);
  if (request.fields()) {
    Attempt rung = attempt;
    rung.outputOrder = rung.order = attempt.order + attempt.order / 3 + 4;
    // The coefficients of some rungs, and the currents on the panels of the surface.
    footprint.tables += solving(rung) + groups * counts.waves * kEntry * (16.0 * rung.order + 4000);
  }
}

}  // namespace

Footprint footprintOf(const Batch& batch, const Request& request, const Settings& settings, bool searches, bool keeps) {
  const Counts counts(request);
  Footprint footprint;
  // The inputs and the request made of them. Then each member's values, and their copy in the outputs, which for the
  // last member takes the place of a worker's lists.
  const double listed = static_cast<double>(request.points[0].size() + 3 * request.orientations.axes.size());
  const auto members = static_cast<double>(batch.count());
  footprint.shared = sizeof(Vector) * (counts.points + listed) + 2 * sizeof(Direction) * counts.directions +
                     32 * counts.pairs + members * (2 * sizeof(Solved) + 16.0 * batch.layers()) +
                     (2 * members - 1) * 8 * (counts.farValues + counts.fieldValues);
  const std::size_t i = hardestOf(batch);
  if (batch.spheres) {
    addSphere(batch, i, request, counts, footprint);
  } else {
    addBody(batch, i, request, counts, settings, searches, keeps, footprint);
    footprint.tables *= kMargin;
  }
  return footprint;
}

}  // namespace scatterwave
