// What some layers add to Gauss's rule: for each target, a block of weights for each panel near it.
#pragma once

#include "layers/layers.hpp"

namespace scatterwave {

// The near panels of all targets in turn.
struct NearLists {
  std::vector<std::size_t> starts{0};
  std::vector<int> panels;
};

class PanelCorrection final : public Layers {
 public:
  // Weights are kept as floats, and if they are to be `precise`, with a second float for the rest.
  PanelCorrection(std::shared_ptr<const NearLists> lists, int nodesOfPanel, std::vector<Layer> layers, bool isComplex,
                  bool precise, const RunControl& run);

  static double bytes(std::size_t blocks, int nodesOfPanel, std::size_t planes, bool precise);
  // A real layer has one, and a complex one two.
  [[nodiscard]] int planes() const { return planes_; }
  // `weights` goes by plane and node.
  void store(std::size_t block, const double* weights);

  void add(const Sheets& sheets, Traces& traces, const RunControl& run) const override;

 private:
  std::shared_ptr<const NearLists> lists_;
  int nodes_;
  std::vector<Layer> layers_;
  bool isComplex_;
  int planes_, parts_;
  Reservation reservation_;
  std::unique_ptr<float[]> weights_;
};

}  // namespace scatterwave
