// Rules for ∫ f(ψ) exp(imψ) dψ around a ring, where f is even or odd and has branch points at ψ = ±iε.
#pragma once

#include <vector>

#include "core/simd.hpp"
#include "core/table.hpp"

namespace scatterwave {

// Its nodes cover ψ > 0, and its weights count both halves.
struct AzimuthRule {
  struct Weights {
    Pack plain, bent, odd;  // w cos mψ,  w (1 − cosψ) cos mψ,  w sinψ sin mψ
  };
  int count = 0;
  std::vector<Pack> versine;  // 1 − cosψ, one node in each lane
  Table<Weights> weights;     // [group][node], one m in each lane
};

class AzimuthRules {
 public:
  // Errors are about exp(−demand), for integrands with harmonics up to `bandwidth` apart from their branch points.
  AzimuthRules(int groups, double bandwidth, double demand) : groups_(groups), bandwidth_(bandwidth), demand_(demand) {}

  // For a point at the distance δ from a ring, given δ²/ρρ′ = 4 sinh²(ε/2).
  const AzimuthRule& near(double closeness);

 private:
  [[nodiscard]] AzimuthRule make(int exponent) const;

  int groups_;
  double bandwidth_;
  double demand_;
  std::vector<AzimuthRule> rules_;  // by the exponent of the closeness, descending
};

}  // namespace scatterwave
