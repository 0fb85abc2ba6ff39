#include "sums/point_sums.hpp"

#include <algorithm>

namespace scatterwave {
namespace {

// Values of kH midway between a cube's Dirichlet resonances, π√(a² + b² + c²); below the last there is none.
constexpr std::array kQuietPhases{12.35, 11.3, 9.9, 8.55, 6.6, 4.4};
constexpr int kMostSteps = 24;
constexpr double kMostCells = 400;  // along an axis

// A fit to measured errors of products with random densities.
int stepsFor(double digits, double phase) {
  return 2 * static_cast<int>(std::ceil((0.62 * digits + 0.33 * phase - 0.5) / 2));
}

struct Choice {
  double cost = HUGE_VAL;
  std::shared_ptr<const Cells> cells;
  std::vector<Triple> offsets;
  PairSums pairs;
  int steps = 0;  // of the accelerator's lattice
};

// The cost falls and then rises again as the cells shrink.
Choice bestAccelerator(const Nodes& nodes, const Medium& medium, double digits, double extent, const RunControl& run) {
  const double k = medium.wavenumber;
  std::vector<double> sides;
  for (const double phase : kQuietPhases) {
    if (phase < k * extent / 3) sides.push_back(phase / k);
  }
  const double largest = std::min({extent / 3.99, sides.empty() ? 4.4 / k : sides.back() / 1.25, 8 / medium.decay});
  for (int i = 0; i < 20; ++i) sides.push_back(largest * std::pow(0.8, i));
  Choice best;
  for (const double side : sides) {
    const int steps = std::max(4, stepsFor(digits, k * side));
    if (extent > kMostCells * side) break;
    if (steps > kMostSteps) continue;
    Choice choice{0, std::make_shared<Cells>(nodes, side), Cells::offsetsWithin(0),
                  PairSums::to(digits, medium, side, nodes.exclusion), steps};
    choice.cost = choice.pairs.cost() * choice.cells->pairs(choice.offsets) +
                  Accelerator::cost(*choice.cells, choice.pairs, steps);
    if (choice.cost > 1.3 * best.cost ||
        (best.cells && Accelerator::memory(*choice.cells, steps) > run.memory.limit / 4))
      break;
    if (choice.cost < best.cost) best = std::move(choice);
  }
  return best;
}

}  // namespace

std::unique_ptr<Layers> pointSums(const Nodes& nodes, const Medium& medium, const SumSettings& settings,
                                  const RunControl& run) {
  const double extent = Box::around(nodes.points).extent(), size = static_cast<double>(nodes.size());
  // Most of the cells that are taken reach a seventh further than this.
  const double range = medium.wavenumber > 0 ? HUGE_VAL : (settings.digits - 1.5) / medium.decay;
  Choice choice;
  if (range < extent) {
    const double side = std::max(range / 4, extent / 1e6);
    choice = {0, std::make_shared<Cells>(nodes, side), Cells::offsetsWithin(3.5),
              PairSums::to(settings.digits, medium, side, nodes.exclusion)};
    choice.cost = choice.pairs.cost() * choice.cells->pairs(choice.offsets);
  } else {
    const double side = extent / std::max(2.0, std::sqrt(size / 1000));
    choice = {size * size, std::make_shared<Cells>(nodes, side), {}, {medium, side, nodes.exclusion}};
  }
  const bool forced = settings.acceleration == Acceleration::Always;
  if (forced || (settings.acceleration == Acceleration::IfFaster && Fft::available() && choice.cost > 1500 * size)) {
    Choice fast = bestAccelerator(nodes, medium, settings.digits, extent, run);
    if (fast.cost < (forced ? HUGE_VAL : choice.cost)) choice = std::move(fast);
  }
  auto direct = std::make_unique<DirectSums>(choice.cells, choice.offsets, choice.pairs);
  if (choice.steps == 0) return direct;
  if (settings.accelerated != nullptr) *settings.accelerated = true;
  const double threshold = std::max(1e-14, 1e-3 * std::exp(-settings.digits));
  return std::make_unique<LayerSum>(
      std::move(direct), std::make_unique<Accelerator>(choice.cells, choice.pairs, choice.steps, threshold, run));
}

}  // namespace scatterwave
