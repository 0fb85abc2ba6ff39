// Plain sums of the layers over all nodes, in whichever way is cheapest.
#pragma once

#include <cstdint>

#include "sums/accelerator.hpp"

namespace scatterwave {

enum class Acceleration : std::uint8_t { Never, Always, IfFaster };

struct SumSettings {
  Acceleration acceleration;
  double digits;                // the error is about exp(−digits)
  bool* accelerated = nullptr;  // is set if the accelerator is used
};

std::unique_ptr<Layers> pointSums(const Nodes& nodes, const Medium& medium, const SumSettings& settings,
                                  const RunControl& run);

}  // namespace scatterwave
