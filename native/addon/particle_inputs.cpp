#include "addon/particle_inputs.hpp"

#include <cstring>
#include <stdexcept>

namespace scatterwave {
namespace {

// Moves through packed numbers, in the same way to write them and to read them.
template <class Number, class Bytes>
void overKept(Kept& kept, Number number, Bytes bytes) {
  bytes(&kept.report, sizeof(Report));
  const int groups = number(static_cast<int>(kept.matrix.best.size()));
  for (TMatrix* matrix : {&kept.matrix.best, &kept.matrix.shadow}) {
    matrix->resize(groups);
    for (int g = 0; g < groups; ++g) {
      GroupMatrix& t = (*matrix)[g];
      t.modes = {g * kLanes, number(t.modes.mirror ? 1 : 0) == 1};
      t.order = number(t.order);
      for (int system = 0; system < t.modes.systems(); ++system) {
        t.systems[system].reshape(t.size(), t.size());
        bytes(t.systems[system][0], sizeof(Complex<Pack>) * t.size() * t.size());
      }
    }
  }
}

}  // namespace

Settings settingsOf(const Inputs& in) {
  return {.tolerance = in.number("tolerance"),
          .integrands = static_cast<Integrands>(in.integer("integrands", 0, 1)),
          .parts = in.integer("parts", kAutomatic, 3),
          .order = in.integer("order", kAutomatic, 1000000),
          .besselOrder = in.integer("besselOrder", kAutomatic, 10000),
          .nodes = in.integer("nodes", kAutomatic, 10000),
          .azimuthalOrder = in.integer("azimuthalOrder", kAutomatic, 10000)};
}

Batch batchOf(const Inputs& in) {
  const int shape = in.integer("shape", 0, 3);
  Batch batch;
  batch.spheres = shape == 3;
  if (!batch.spheres) batch.type = static_cast<Shape::Type>(shape);
  batch.lengthsEach = in.integer("lengthsEach", 1, 1000000);
  batch.lengths = in.array("lengths");
  batch.wavelengths = in.array("wavelengths");
  const std::size_t count = batch.count(), each = batch.lengthsEach;
  require(count > 0 && (batch.lengths.size() == each || batch.lengths.size() == each * count), "lengths");
  batch.scales = in.array("scales", count);
  batch.medium = in.array("medium", count);
  batch.indices = in.array("indices", 2 * count * batch.layers());
  return batch;
}

Request requestOf(const Inputs& in) {
  Request request;
  request.directions = records(in, "directions", 9, [](const double* v) {
    return Direction{vectorAt(v), vectorAt(v + 3), vectorAt(v + 6)};
  });
  const auto direction = [&](double value) { return checkedInteger(value, request.directions.size()); };
  request.waves = records(in, "waves", 5, [&](const double* v) {
    return Wave{direction(v[0]), {{{v[1], v[2]}, {v[3], v[4]}}}};
  });
  const char* pairNames[] = {"amplitude", "coherence", "forwardAmplitude", "backwardCoherence"};
  for (std::size_t set = 0; set < request.pairs.size(); ++set) {
    request.pairs[set] = records(in, pairNames[set], 2, [&](const double* v) {
      return DirectionPair{direction(v[0]), direction(v[1])};
    });
  }
  request.points = {records(in, "nearField", 3, vectorAt), {}};
  request.mapAxes = {in.array("mapX"), in.array("mapY"), in.array("mapZ")};

  Orientations& orientations = request.orientations;
  orientations.axes = records(in, "axes", 3, vectorAt);
  orientations.axisWeights = in.array("axisWeights", orientations.axes.size());
  orientations.cones = in.array("cones");
  orientations.coneWeights = in.array("coneWeights", orientations.cones.size());
  orientations.mean = in.number("cantingMean");
  orientations.deviation = in.number("cantingDeviation");

  request.scatteringMatrix = in.integer("scatteringMatrix", 0, 1) == 1;
  request.backscatter = in.integer("backscatter", 0, 1) == 1;
  request.expansion = in.integer("expansion", 0, 1) == 1;
  request.angles = in.array("angles");
  request.surface = in.integer("surface", 0, 1) == 1;
  require(!request.fields() || (orientations.single() && !request.waves.empty()),
          "fields need waves and one orientation");
  return request;
}

std::vector<double> packKept(std::span<Kept> kept) {
  std::vector<double> values;
  const auto number = [&values](int value) { return values.push_back(value), value; };
  const auto bytes = [&values](const void* data, std::size_t size) {
    const std::size_t at = values.size();
    values.resize(at + size / sizeof(double));
    std::memcpy(values.data() + at, data, size);
  };
  for (Kept& one : kept) overKept(one, number, bytes);
  return values;
}

std::vector<Kept> unpackKept(std::span<const double> values, std::size_t count) {
  std::vector<Kept> kept(count);
  if (values.empty()) return kept;
  const auto bytes = [&values](void* data, std::size_t size) {
    require(size <= values.size_bytes(), "matrices");
    std::memcpy(data, values.data(), size);
    values = values.subspan(size / sizeof(double));
  };
  const auto number = [&bytes](int) {
    double value = 0;
    bytes(&value, sizeof value);
    return checkedInteger(value, 1000);
  };
  for (Kept& one : kept) overKept(one, number, bytes);
  return kept;
}

}  // namespace scatterwave
