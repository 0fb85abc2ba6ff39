#include "tmatrix/batch.hpp"

#include <atomic>

#include "core/thread_pool.hpp"
#include "tmatrix/footprint.hpp"
#include "tmatrix/sphere/mie.hpp"

namespace scatterwave {
namespace {

// The power of length in an output.
int dimensionOf(int output) {
  if (output == kAmplitude || output == kForwardAmplitude) return 1;
  return output == kMeanE2 || output == kMeanE4 || output == kNearField || output == kMap ? 0 : 2;
}

}  // namespace

void pack(const Answer& answer, double wavenumber, Solved& solved) {
  const double factors[] = {1, 1 / wavenumber, 1 / (wavenumber * wavenumber)};
  std::size_t total = 0;
  for (const std::vector<double>& values : answer.values) total += values.size();
  solved.values.reserve(total);
  solved.dispersion = answer.dispersion * factors[2];
  for (int output = 0; output < kOutputCount; ++output) {
    const double factor = factors[dimensionOf(output)];
    solved.lengths[output] = static_cast<int>(answer.values[output].size());
    solved.errors[output] = answer.errors[output] * factor;
    for (const double value : answer.values[output]) solved.values.push_back(value * factor);
  }
}

std::span<const double> Batch::lengthsOf(std::size_t i) const {
  const auto each = static_cast<std::size_t>(lengthsEach);
  return lengths.size() == each ? lengths : lengths.subspan(i * each, each);
}

Shape Batch::shapeOf(std::size_t i) const { return {type, {lengthsOf(i).begin(), lengthsOf(i).end()}}; }

DoubleDouble Batch::wavenumber(std::size_t i) const {
  return roundedTo<DoubleDouble>(kExactPi) * (2 * medium[i]) / wavelengths[i];
}

Optics Batch::opticsOf(std::size_t i, int layer, double radius) const {
  const std::size_t at = 2 * (i * layers() + layer);
  return {wavenumber(i) * radius * scales[i],
          {DoubleDouble{indices[at]} / medium[i], DoubleDouble{indices[at + 1]} / medium[i]}};
}

std::vector<Optics> Batch::layersOf(std::size_t i) const {
  std::vector<Optics> result;
  result.reserve(layers());
  for (int layer = 0; layer < layers(); ++layer) result.push_back(opticsOf(i, layer, lengthsOf(i)[layer]));
  return result;
}

std::vector<Solved> solveBatch(const Batch& batch, Request request, const Settings& settings, std::span<Kept> kept,
                               const RunControl& run) {
  const std::size_t count = batch.count();
  const bool keeps = !kept.empty();
  const Footprint footprint = footprintOf(batch, request, settings, !keeps || kept[0].matrix.best.empty(), keeps);
  const auto fits = [&](std::size_t workers, bool spare) { return footprint.on(workers, spare) <= run.memory.limit; };
  if (!fits(1, false)) throw OverBudget(footprint.on(1, false), true);
  std::size_t workers = std::min<std::size_t>(count, run.threads);
  while (!fits(workers, false)) --workers;
  const Reservation lists(run.memory, footprint.shared + static_cast<double>(workers) * footprint.lists);
  request.expandMap();
  std::vector<Solved> results(count);
  Settings each = settings;
  each.spareThread = 2 * workers <= static_cast<std::size_t>(run.threads) && fits(workers, true);

  // Each worker keeps one solver, with its tables and memory, and takes particles as they come.
  std::atomic<std::size_t> next{0};
  parallelFor(workers, run, [&](std::size_t) {
    const FlushToZero flush;
    BodySolver body(request, each, keeps);
    Answer answer;
    try {
      for (std::size_t i = next++; i < count; i = next++) {
        run.poll();
        const double wavenumber = leading(batch.wavenumber(i));
        if (batch.spheres) {
          results[i].report = solveSphere(batch.layersOf(i), wavenumber, request, each, answer, run);
        } else {
          const Shape shape = batch.shapeOf(i);
          Kept passing;
          results[i].report = body.solve(shape, batch.opticsOf(i, 0, shape.outerRadius()), wavenumber,
                                         kept.empty() ? passing : kept[i], answer, run);
        }
        pack(answer, wavenumber, results[i]);
        run.advance(1);
      }
    } catch (...) {
      next = count;  // stops the other workers
      throw;
    }
  });
  return results;
}

}  // namespace scatterwave
