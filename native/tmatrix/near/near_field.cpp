#include "tmatrix/near/near_field.hpp"

#include "tmatrix/near/field_outputs.hpp"

namespace scatterwave {
namespace {

using PointSets = std::array<std::vector<Vector>, 2>;

// One resolution of everything: the series inside and the quadratures over the surface.
struct Rung {
  InsideField inside;
  int basePanels;
  double demand;
  double weight = 1;  // of its difference from the rung below
  Answer answer{};
  bool complete = false;  // whether the answer is at every point
};

// Neighbouring rungs differ a lot in their quadrature, since the errors of two similar rules can agree by luck.
double demandOn(int rung, double tolerance) { return -std::log(tolerance) + 4 + 6 * (rung < 4 ? rung : 2 + rung % 2); }

// A few points from all over each set, to find the resolution cheaply.
PointSets sampleOf(const PointSets& sets) {
  constexpr std::size_t kSample = 256;
  PointSets sample;
  for (std::size_t set = 0; set < sets.size(); ++set) {
    const std::size_t count = sets[set].size();
    if (count <= kSample) sample[set] = sets[set];
    for (std::size_t j = 0; count > kSample && j < kSample; ++j) {
      const double golden = std::fmod(static_cast<double>(j) * 0.6180339887498949, 1);
      sample[set].push_back(sets[set][static_cast<std::size_t>(golden * static_cast<double>(count))]);
    }
  }
  return sample;
}

}  // namespace

Answer solveNearField(const Shape& shape, const Optics& optics, double wavenumber, const Request& request,
                      const Settings& settings, Report& report, const RunControl& run) {
  const double size = leading(optics.size);
  const Meridian meridian(shape, size);
  const Illumination illumination(request);
  Ebcm ebcm(shape, settings);
  // Cross sections are quadratic in what the series leave out, and fields are linear in it.
  Settings stricter = settings;
  stricter.tolerance = std::pow(settings.target(), 1.4);
  const int order = std::max(report.order, FirstGuess(shape, optics, stricter).attempt(false).order);
  Ladder ladder(shape, optics, settings, order, report.parts);

  PointSets all = request.points;
  for (std::vector<Vector>& set : all) {
    for (Vector& point : set) point = point * wavenumber;
  }
  const PointSets sample = sampleOf(all);
  bool sampling = settings.tolerance > 0 && sample[0].size() + sample[1].size() < all[0].size() + all[1].size();
  const auto evaluate = [&](Rung& rung) {
    const FieldOutputs outputs{shape, meridian, illumination, rung.inside, rung.basePanels, rung.demand};
    rung.answer.clear();
    if (request.surface) outputs.surfaceMeans(rung.answer, run);
    for (std::size_t set = 0; set < all.size(); ++set) {
      rung.answer.values[kPointOutputs[set]] =
          outputs.atPoints((sampling ? sample : all)[set], request.orientations.axes[0], run);
    }
    rung.complete = !sampling;
  };
  const auto differenceOf = [](Rung& rung, const Rung& below) {
    rung.answer.errors = {};
    rung.answer.addDifference(below.answer, 1);
    return rung.answer.relativeError();
  };
  const auto compare = [&](Rung& rung, const Rung& below) {
    rung.answer.errors = {};
    rung.answer.addDifference(below.answer, rung.weight);
    for (const Output output : {kMeanE2, kMeanE4, kNearField, kMap}) {
      if (rung.answer.values[output].empty()) continue;
      // Outside, a weak total field is the small sum of the incident and the scattered one.
      const double largest = rung.answer.largest(output);
      rung.answer.errors[output] +=
          (rung.inside.omitted() + 8 * kResultRounding) * largest + std::exp(-rung.demand) * std::max(1.0, largest);
    }
    return rung.answer.relativeError();
  };

  std::vector<Rung> rungs;
  std::size_t best = 0;  // of the rungs that have one below them
  double least = std::numeric_limits<double>::infinity();
  const auto completeBest = [&] {
    sampling = false;
    evaluate(rungs[best - 1]);
    evaluate(rungs[best]);
    return least = compare(rungs[best], rungs[best - 1]);
  };
  for (double error = least, difference = least;;) {
    const double waves = size * (1 + std::sqrt(squaredModulus(leading(optics.index)))) + shape.lobes();
    const int panels =
        4 * (1 + static_cast<int>(waves / 3 +
                                  (shape.type() == Shape::Type::Spheroid ? 0 : ladder.resolution(0).order / 8.0)));
    rungs.push_back({{ebcm, ladder, optics, meridian, illumination.incidence(), illumination.channels(), settings, run},
                     panels,
                     demandOn(ladder.rung(), settings.target())});
    evaluate(rungs.back());
    if (rungs.size() > 1) {
      Rung& below = rungs[rungs.size() - 2];
      difference = differenceOf(rungs.back(), below);
      rungs.back().weight = ladder.weight(difference);
      error = compare(rungs.back(), below);
      if (error <= least) least = error, best = rungs.size() - 1;
      // The sample may have missed the worst point, so it must do better than the tolerance.
      if (sampling && error <= settings.tolerance)
        error = error > settings.tolerance / 4 ? 1.01 * settings.tolerance : completeBest();
    }
    if (!ladder.climb(difference, error)) break;
  }
  if (!rungs[best].complete) completeBest();
  report.azimuthalOrder = std::max(report.azimuthalOrder, rungs[best].inside.highestAbove(0));
  ladder.record(report);
  return std::move(rungs[best].answer);
}

}  // namespace scatterwave
