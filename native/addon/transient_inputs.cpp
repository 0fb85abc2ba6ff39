#include "addon/transient_inputs.hpp"

#include "transient/vector/azimuths.hpp"

namespace scatterwave::transient {
namespace {

constexpr int kMostModes = 2000;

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

std::vector<Ray> raysOf(const Inputs& in) {
  std::vector<Ray> rays;
  for (Cursor cursor(in.array("rays")); !cursor.done();) {
    const std::span<const double> own = cursor.take(6);
    Ray& ray = rays.emplace_back(Ray{own[0] != 0, vectorAt(&own[1]), own[4], own[5], {}});
    for (Cursor terms(cursor.list()); !terms.done();) {
      ray.terms.push_back({vectorAt(terms.take(3).data()),
                           {terms.integer(4), terms.integer(4), terms.integer(4)},
                           terms.integer(kOrders) + kLowestOrder});
    }
  }
  return rays;
}

}  // namespace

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
                                      .lessFirstRung = in.integer("localDepth", 0, 100) > 0 && !isVector(in)};
  require(choice.accuracy > 0 && choice.accuracy < 1 && choice.horizon >= 1 && choice.horizon < 1e15, "the kernels");
  return choice;
}

Readout readoutOf(const Inputs& in) {
  using boundary::Quantity;
  const std::span<const double> wave = in.array("spectraWave", 9);
  Readout readout{{},
                  risingOf(in, "energyTimes"),
                  risingOf(in, "modeTimes"),
                  flagOf(in, "marches"),
                  {in.array("frequencies"), vectorAt(wave.data()), vectorAt(&wave[3]), wave[6], wave[7], wave[8]},
                  in.number("frequency"),
                  flagOf(in, "smooth") && in.array("sources").empty(),
                  flagOf(in, "addsIncident")};
  require(readout.spectra.frequencies.empty() || (wave[8] > 0 && wave[8] < 1 && wave[7] < 1e15), "the spectra");
  const int physics = in.integer("physics", 0, 2);
  const Quantity own = std::array{Quantity::kScalar, Quantity::kRate, Quantity::kVector}[physics];
  for (const std::string name : {"probes", "map", "farField"}) {
    std::vector<Vector> points = records(in, name.c_str(), 3, vectorAt);
    const bool isFar = name == "farField";
    require(!isFar || !readout.marches || points.empty(), "marching gives no far field");
    const std::span<const double> delays = isFar ? in.array("delays", points.size()) : std::span<const double>();
    readout.channels.push_back(
        {std::move(points), risingOf(in, name == "map" ? "mapTimes" : "times"), delays, isFar, own});
  }
  for (const auto& [name, quantity] :
       {std::pair{"magnetic", Quantity::kCurl}, {"velocity", Quantity::kRate}, {"stress", Quantity::kStrain}}) {
    Channel channel = readout.channels[0];
    channel.quantity = quantity;
    if (physics == 0 || !flagOf(in, name)) channel.points.clear();
    readout.channels.push_back(std::move(channel));
  }
  return readout;
}

boundary::Multipoles multipolesOf(const Inputs& in, const boundary::Modes& modes, std::vector<int> terms) {
  require(modes.dimension() == 3 && modes.terms().sines && in.number("shear") > 0 && in.number("shear") <= 1,
          "vectors");
  return {modes, std::move(terms), {in.integer("physics", 1, 2) == 2, in.number("shear")}};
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
  if (!isVector(in)) return task;
  task.rays = raysOf(in);
  for (Cursor cursor(in.array("waveforms")); !cursor.done();)
    task.waveforms.push_back(waveformOf(cursor.list()).value());
  task.isSmooth = flagOf(in, "smooth");
  require(task.rays.empty() || task.waveforms.size() == kOrders, "the waveforms");
  task.multipoles.emplace(multipolesOf(in, task.modes, Azimuths::drivenTerms(task)));
  return task;
}

}  // namespace scatterwave::transient
