#include "core/krylov.hpp"

#include "core/bicgstab.hpp"
#include "core/simd.hpp"

namespace scatterwave {
namespace {

constexpr int kMostVectors = 1000, kFewestVectors = 12;
// Beyond this, keeping the vectors orthogonal costs more than the products that it saves.
constexpr double kCheapBytes = 1.3e9;

}  // namespace

Values Krylov::solve(const Values& b, Values guess, double share) {
  const double aim = std::min(1.0, settings_.residual / share);
  Gmres::Outcome outcome{std::move(guess), 0, HUGE_VAL};
  int used = 0;
  const auto isOpen = [&] { return !(outcome.residual <= aim) && used < settings_.products; };
  const auto byGmres = [&](int vectors, int most) {
    if (!gmres_) gmres_.emplace(apply_, vectors, run_);
    outcome = gmres_->solve(b, std::move(outcome.solution), aim, std::min(most, settings_.products - used));
    used += outcome.iterations;
    report_.method = kGmres;
  };

  if (settings_.method == kAutomatic && report_.method == kGmres) {
    const double bytes = std::min(kCheapBytes, run_.memory.limit / 3) / (2 * sizeof(Entry));
    const auto cheap = static_cast<int>(std::min<double>(kMostVectors, bytes / static_cast<double>(b.size())));
    if (cheap >= kFewestVectors) byGmres(cheap, cheap);
  }
  if (settings_.method != kGmres && isOpen()) {
    gmres_.reset();
    outcome = bicgstab(apply_, b, std::move(outcome.solution), aim, settings_.products - used, run_);
    used += outcome.iterations;
    report_.method = kBicgstab;
  }
  if (settings_.method != kBicgstab && isOpen()) {
    try {
      run_.memory.expect(2.0 * sizeof(Entry) * kFewestVectors * static_cast<double>(b.size()));
      settings_.method = kGmres;
    } catch (const OverBudget&) {
      if (settings_.method == kGmres && !gmres_) throw;
    }
    if (settings_.method == kGmres) byGmres(kMostVectors, settings_.products);
  }
  report_.products = std::max(report_.products, used);
  report_.residual =
      worse(report_.residual, outcome.residual <= aim ? std::min(settings_.residual, outcome.residual * share)
                                                      : outcome.residual * share);
  return std::move(outcome.solution);
}

}  // namespace scatterwave
