#include "tmatrix/ebcm/evidence.hpp"

#include "core/thread_pool.hpp"
#include "special/riccati_bessel.hpp"

namespace scatterwave {
namespace {

// Two roundings can agree by luck.
constexpr double kNoiseWeight = 3;

}  // namespace

Examiner::Examiner(const Shape& shape, const Incidence& incidence, const Settings& settings)
    : settings_(settings),
      spheroid_(shape.type() == Shape::Type::Spheroid),
      ebcm_(shape, settings),
      besideEbcm_(shape, settings),
      gauge_(incidence, settings.wholeMatrix) {}

void Examiner::solveCheck(const Optics& optics, const FirstGuess& guess, const Attempt& attempt, Ebcm& ebcm,
                          const RunControl& run) {
  Resolution other{attempt, guess.besselOrder(attempt.order + 2, attempt.parts)};
  // With stable integrands the last step in N adds little noise, and has shown it, so the cheaper system will do.
  const int shorter = attempt.order - guess.step(attempt.order);
  checked_ = settings_.integrands == Integrands::Stable && shorter >= attempt.outputOrder ? 1 : 2;
  if (checked_ == 1) other.order = shorter;
  // Fewer nodes bound the error from above; but nodes that the user fixed may be only just enough.
  other.nodes = settings_.nodes == kAutomatic ? attempt.nodes - 2 - attempt.nodes / 10 : attempt.nodes * 3 / 2 + 2;
  ebcm.solve(optics.nudged(attempt.parts), other, std::array{other.order}, std::array{&check_.t}, run);
}

int Examiner::solve(const Optics& optics, const FirstGuess& guess, const Attempt& attempt, const RunControl& run) {
  const int besselOrder = settings_.besselOrder == kAutomatic ? guess.besselOrder(attempt.order, attempt.parts)
                                                              : std::max(settings_.besselOrder, attempt.order + 1);
  const int step = guess.step(attempt.order);
  order_ = attempt.order;
  const int cuts[] = {attempt.order - 2 * step, attempt.order - step, attempt.order};
  GroupMatrix* const results[] = {&history_[0].t, &history_[1].t, &history_[2].t};
  const std::size_t wanted = settings_.tolerance > 0 ? 3 : 1;
  const auto solveMain = [&] {
    ebcm_.solve(optics, {attempt, besselOrder}, std::span(cuts).last(wanted), std::span(results).last(wanted), run);
  };

  // A long solve is worth a second thread for its check.
  checkDone_ = settings_.spareThread && settings_.tolerance > 0 && attempt.order * attempt.parts >= 60;
  if (checkDone_) {
    parallelFor(2, run, [&](std::size_t job) {
      const FlushToZero flush;
      job == 0 ? solveMain() : solveCheck(optics, guess, attempt, besideEbcm_, run);
    });
  } else {
    solveMain();
  }
  for (Response& response : std::span(history_).last(wanted)) gauge_.illuminate(response);
  gauge_.measure(history_[2], sections_);
  return besselOrder;
}

Evidence Examiner::evidence(const Optics& optics, const FirstGuess& guess, const PerOutput& scale) {
  const Response& result = history_[2];
  const GroupMatrix& t = result.t;
  Evidence evidence;

  // If differences shrink geometrically, what remains is the last one times rate/(1 − rate). On a spheroid they shrink
  // faster still once they start to; on other shapes they wander. No difference that fell implausibly far is trusted.
  const PerOutput lastStep = gauge_.distance(result, history_[1]),
                  stepBefore = gauge_.distance(history_[1], history_[0]);
  const double last = lastStep.relativeTo(scale);
  evidence.rate = last == 0 ? 0 : last / stepBefore.relativeTo(scale);
  evidence.stepWeight = evidence.rate < 0.8 ? std::max(spheroid_ ? 0.05 : 1, 5 * evidence.rate) : 4;
  const double plausible = guess.usualRate(order_);
  evidence.truncation = lastStep * evidence.stepWeight +
                        stepBefore * (spheroid_ ? std::clamp(4 * plausible * plausible, 1e-6, 0.5) : 2e-2);

  // Entries of degree n scale as ψ_n of the size, so those beyond T are smaller again than its last two rows.
  const int inner = t.modes.count(t.order - 2);
  const double decay = psiDecay(t.order, leading(optics.size));
  transform(t, variant_.t, [&](int system, int i, int j) {
    return i < inner && j < inner ? t.systems[system][i][j] : Complex<Pack>{};
  });
  gauge_.illuminate(variant_);
  evidence.rowWeight = spheroid_ ? std::clamp(8 * decay * decay, 0.03, 1.0) : 1;
  evidence.outerRows = gauge_.distance(result, variant_) * evidence.rowWeight;

  transform(t, variant_.t, [&](int system, int i, int j) { return t.reciprocalEntry(system, i, j); });
  gauge_.illuminate(variant_);
  evidence.identities = gauge_.distance(result, variant_) * 0.5 + energyImbalance(optics);
  return evidence;
}

PerOutput Examiner::energyImbalance(const Optics& optics) const {
  const double loss = leading(optics.index.re) * leading(optics.index.im);  // has the sign of Im ε
  PerOutput imbalance;
  for (int j = 0; j < sections_.count(); ++j) {
    const Pack absorbed = sections_.extinction[j] - sections_.scattering[j];
    const double wrong = sum(select(absorbed * loss > 0, Pack{}, magnitude(absorbed)));
    double& worst = imbalance.values[j == 0 ? PerOutput::kAverageExtinction : PerOutput::kFixedExtinction];
    worst = std::max(worst, wrong);
  }
  return imbalance;
}

PerOutput Examiner::noise(const Optics& optics, const FirstGuess& guess, const Attempt& attempt,
                          const RunControl& run) {
  if (!checkDone_) solveCheck(optics, guess, attempt, ebcm_, run);
  gauge_.illuminate(check_);
  return gauge_.distance(history_[checked_], check_) * kNoiseWeight;
}

void Examiner::copyMatrices(const Evidence& evidence, GroupMatrix& t, GroupMatrix& shadow) const {
  const GroupMatrix& result = history_[2].t;
  const int inner = result.modes.count(result.order - 2);
  transform(result, t, [&](int system, int i, int j) { return result.systems[system][i][j]; });
  transform(result, shadow, [&](int system, int i, int j) {
    const auto at = [&](const Response& response) { return response.t.systems[system][i][j]; };
    const Complex<Pack> entry = at(history_[2]);
    if (settings_.tolerance == 0) return entry;
    const Complex<Pack> displaced = entry + (at(history_[1]) - entry) * evidence.stepWeight +
                                    (at(check_) - at(history_[checked_])) * kNoiseWeight +
                                    (result.reciprocalEntry(system, i, j) - entry) * 0.5;
    return i < inner && j < inner ? displaced : displaced - entry * evidence.rowWeight;
  });
}

}  // namespace scatterwave
