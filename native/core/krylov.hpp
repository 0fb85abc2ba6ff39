// GMRES or BiCGSTAB, for one right-hand side after another.
#pragma once

#include <cstdint>
#include <optional>

#include "core/gmres.hpp"

namespace scatterwave {

class Krylov {
 public:
  // Automatic is GMRES while its vectors are cheap, then BiCGSTAB; and if that stalls, GMRES in all the memory.
  enum Method : std::uint8_t { kGmres, kBicgstab, kAutomatic };
  struct Settings {
    Method method;
    double residual;
    int products;  // the most for one right-hand side
  };
  // The worst of all so far.
  struct Report {
    int products = 0;
    double residual = 0;
    Method method = kGmres;
  };

  Krylov(std::function<Values(const Values&)> apply, const Settings& settings, const RunControl& run)
      : apply_(std::move(apply)), settings_(settings), run_(run) {}

  // An empty guess is zero. If b is itself a residual, `share` is its relative size.
  Values solve(const Values& b, Values guess, double share = 1);
  [[nodiscard]] const Report& report() const { return report_; }

 private:
  std::function<Values(const Values&)> apply_;
  Settings settings_;
  const RunControl& run_;
  std::optional<Gmres> gmres_;
  Report report_;
};

}  // namespace scatterwave
