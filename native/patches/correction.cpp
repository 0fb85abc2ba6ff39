#include "patches/correction.hpp"

#include <algorithm>
#include <cstring>

#include "core/thread_pool.hpp"
#include "layers/pair.hpp"

namespace scatterwave {
namespace {

using HalfFloats = float __attribute__((vector_size(4 * kLanes)));

// It may run past a plane's end, where the densities are zero.
SCATTERWAVE_INLINE Pack widened(const float* values) {
  HalfFloats floats;
  std::memcpy(&floats, values, sizeof floats);
  return __builtin_convertvector(floats, Pack);
}

}  // namespace

double PanelCorrection::bytes(std::size_t blocks, int nodesOfPanel, std::size_t planes, bool precise) {
  return static_cast<double>(blocks * nodesOfPanel * planes * sizeof(float) * (precise ? 2 : 1));
}

PanelCorrection::PanelCorrection(std::shared_ptr<const NearLists> lists, int nodesOfPanel, std::vector<Layer> layers,
                                 bool isComplex, bool precise, const RunControl& run)
    : lists_(std::move(lists)),
      nodes_(nodesOfPanel),
      layers_(std::move(layers)),
      isComplex_(isComplex),
      planes_(static_cast<int>(layers_.size()) * (isComplex ? 2 : 1)),
      parts_(precise ? 2 : 1),
      reservation_(run.memory, bytes(lists_->panels.size(), nodes_, planes_, precise)) {
  const std::size_t count = lists_->panels.size() * nodes_ * planes_ * parts_;
  weights_.reset(new float[count + kLanes]);
  std::fill_n(&weights_[count], kLanes, 0.0F);
}

void PanelCorrection::store(std::size_t block, const double* weights) {
  const int count = planes_ * nodes_;
  float* to = &weights_[block * count * parts_];
  for (int i = 0; i < count; ++i) to[i] = static_cast<float>(weights[i]);
  for (int i = 0; parts_ > 1 && i < count; ++i) to[count + i] = static_cast<float>(weights[i] - to[i]);
}

void PanelCorrection::add(const Sheets& sheets, Traces& traces, const RunControl& run) const {
  const std::size_t packs = packsFor(nodes_), panels = (lists_->starts.size() - 1) / nodes_;
  std::array<std::vector<Complex<Pack>>, 2> densities;
  for (int kind = 0; kind < 2; ++kind) {
    const Values& sheet = kind == 0 ? sheets.single : sheets.dipole;
    densities[kind].resize(sheet.empty() ? 0 : panels * packs);
    for (std::size_t p = 0; p < panels && !sheet.empty(); ++p) {
      for (int i = 0; i < nodes_; ++i)
        setLane(densities[kind][p * packs + i / kLanes], i % kLanes, partsOf(sheet[p * nodes_ + i]));
    }
  }
  parallelFor(panels, run, [&](std::size_t own) {
    for (std::size_t target = own * nodes_; target < (own + 1) * nodes_; ++target) {
      std::array<Complex<Pack>, 2> sums{};
      for (std::size_t at = lists_->starts[target] * parts_; at < lists_->starts[target + 1] * parts_; ++at) {
        const float* weights = &weights_[at * planes_ * nodes_];
        const std::size_t first = lists_->panels[at >> (parts_ - 1)] * packs;
        for (const Layer layer : layers_) {
          const std::vector<Complex<Pack>>& density = densities[layer % 2];
          Complex<Pack> total{};
          for (std::size_t i = 0; i < packs && !density.empty(); ++i) {
            total = mulAdd(density[first + i], widened(weights + i * kLanes), total);
            if (isComplex_) total = mulAdd(timesI(density[first + i]), widened(weights + nodes_ + i * kLanes), total);
          }
          sums[layer / 2] = sums[layer / 2] + total;
          weights += isComplex_ ? 2 * nodes_ : nodes_;
        }
      }
      if (!traces.value.empty()) traces.value[target] += entryOf(sum(sums[0]));
      if (!traces.flux.empty()) traces.flux[target] += entryOf(sum(sums[1]));
    }
  });
}

}  // namespace scatterwave
