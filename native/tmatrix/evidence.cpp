#include "tmatrix/evidence.hpp"

#include <new>

namespace scatterwave {
namespace {

double roundoffOf(const Attempt& attempt) { return attempt.extended ? kRoundoff<DoubleDouble> : kRoundoff<double>; }

// Sets copy(i, j) = entry(system, i, j) over the modes of `t`.
template <class Entry>
void rearrange(const GroupMatrix& t, GroupMatrix& copy, Entry entry) {
  const int size = t.size();
  copy.modes = t.modes;
  copy.order = t.order;
  for (int system = 0; system < t.modes.systems(); ++system) {
    copy.systems[system].reshape(size, size);
    for (int i = 0; i < size; ++i) {
      for (int j = 0; j < size; ++j) copy.systems[system][i][j] = entry(t.systems[system], i, j);
    }
  }
}

}  // namespace

Examiner::Examiner(const Spheroid& shape, const Incidence& incidence, const Settings& settings)
    : settings_(settings), plain_(shape, settings.integrands), extended_(shape, settings.integrands), gauge_(incidence) {}

void Examiner::run(const Optics& optics, const Attempt& attempt, int besselOrder, std::span<const int> cuts,
                   std::span<Response> responses, const RunControl& run) {
  const Resolution resolution{attempt.order, attempt.outputOrder, besselOrder, attempt.nodes};
  GroupMatrix* results[3];
  for (std::size_t i = 0; i < cuts.size(); ++i) results[i] = &responses[i].t;
  const auto solveWith = [&](auto& ebcm) {
    if (ebcm.memory(resolution) > settings_.memory) throw std::bad_alloc();
    ebcm.solve(optics, attempt.firstM, resolution, cuts, {results, cuts.size()}, run);
  };
  attempt.extended ? solveWith(extended_) : solveWith(plain_);
  for (Response& response : responses) gauge_.illuminate(response);
}

int Examiner::solve(const Optics& optics, const FirstGuess& guess, const Attempt& attempt, const RunControl& control) {
  const int besselOrder = settings_.besselOrder == kAutomatic ? guess.besselOrder(attempt.order, roundoffOf(attempt))
                                                              : std::max(settings_.besselOrder, attempt.order + 1);
  const int cuts[] = {attempt.order - 2 * kStep, attempt.order - kStep, attempt.order};
  const std::size_t wanted = settings_.tolerance > 0 ? 3 : 1;
  run(optics, attempt, besselOrder, std::span(cuts).last(wanted), std::span(history_).last(wanted), control);
  gauge_.measure(history_[2], sections_);
  return besselOrder;
}

Evidence Examiner::evidence(const Optics& optics) {
  const Response& result = history_[2];
  Evidence evidence;
  evidence.lastStep = gauge_.distance(result, history_[1]);
  evidence.stepBefore = gauge_.distance(history_[1], history_[0]);

  const int inner = result.t.modes.count(result.t.order - kStep);
  rearrange(result.t, variant_.t,
            [inner](const auto& t, int i, int j) { return i < inner && j < inner ? t[i][j] : Complex<Pack>{}; });
  gauge_.illuminate(variant_);
  evidence.outerRows = gauge_.distance(result, variant_);

  rearrange(result.t, variant_.t, [](const auto& t, int i, int j) { return t[j][i]; });
  gauge_.illuminate(variant_);
  evidence.identities = gauge_.distance(result, variant_) * 0.5 + energyImbalance(optics);
  return evidence;
}

PerOutput Examiner::energyImbalance(const Optics& optics) const {
  const double loss = optics.index.re.hi * optics.index.im.hi;  // has the sign of Im ε
  PerOutput imbalance;
  for (std::size_t j = 0; j < sections_.extinction.size(); ++j) {
    const Pack absorbed = sections_.extinction[j] - sections_.scattering[j];
    const double wrong = sum(select(absorbed * loss > 0, Pack{}, magnitude(absorbed)));
    double& worst = imbalance.values[j == 0 ? PerOutput::kAverageExtinction : PerOutput::kFixedExtinction];
    worst = std::max(worst, wrong);
  }
  return imbalance;
}

PerOutput Examiner::noise(const Optics& optics, const FirstGuess& guess, const Attempt& attempt,
                          const RunControl& control) {
  Attempt other = attempt;
  // The last step in N has shown its own noise already, so the cheaper system will do.
  const bool shorter = attempt.order - kStep >= attempt.outputOrder;
  if (shorter) other.order -= kStep;
  // Fewer nodes bound the error from above; but nodes that the user fixed may be only just enough.
  other.nodes = settings_.nodes == kAutomatic ? attempt.nodes - 2 - attempt.nodes / 10 : attempt.nodes * 3 / 2 + 2;
  const int cuts[] = {other.order};
  const double roundoff = roundoffOf(attempt);
  run(optics.nudged(roundoff), other, guess.besselOrder(attempt.order + 2, roundoff), cuts, {&variant_, 1}, control);
  return gauge_.distance(history_[shorter ? 1 : 2], variant_);
}

}  // namespace scatterwave
