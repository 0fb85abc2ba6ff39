// Apart from its delay and its spreading, a mode reaches the radius 1/ρ through
//   Π (x − ρz)/(x − z) over the zeros of K_ν,  and on a circle also  Π ((x + r)/(x + ρr))^(weight/r) over its cut.
// The first product is applied factor by factor: its partial fractions reach 1e12 by degree 100. The second is smooth
// in ln x, and is fitted by real poles.
#include "boundary/cascade.hpp"

#include "boundary/compression.hpp"

namespace scatterwave::boundary {
namespace {

constexpr int kTerms = Cascade::kTerms;
// Taylor's series about the start of a step, in shares of the step.
using Series = std::array<Pack, kTerms>;

// The fit of the cut's factor, as 1 + Σ residue/(x + rate), on the line Re x = 1/horizon.
class CutFit {
 public:
  CutFit(int degree, double horizon, double accuracy, const RunControl& run) {
    const BranchCut cut(degree, horizon, run);
    for (int n = 0; n <= degree; ++n) poles_.push_back(cut.poles(n, accuracy));
    const double fastest = 1.4 * degree + 25, spacing = std::min(1.0, 7.5 / -std::log(accuracy));
    while (rates_.empty() || rates_.back() < fastest)
      rates_.push_back((std::cosh(spacing * (static_cast<double>(rates_.size()) + 0.5)) - 1) / horizon);
    while (places_.empty() || places_.back().imag() < 50 * fastest)
      places_.push_back(Entry(1, std::sinh(spacing * static_cast<double>(places_.size()) / 2)) / horizon);
    std::vector<Entry> columns;
    for (const double rate : rates_) {
      for (const Entry& x : places_) columns.push_back(1.0 / (x + rate));
    }
    fit_.emplace(columns, places_.size());
  }

  [[nodiscard]] const Reals& rates() const { return rates_; }
  [[nodiscard]] Reals residues(int degree, double nearness) const {
    std::vector<Entry> values;
    for (const Entry& x : places_) {
      Entry exponent;
      for (const auto& [place, weight] : poles_[degree]) {
        const Entry z = -place * (1 - nearness) / (x - nearness * place);
        // ln(1 + z), for tiny z too.
        const Entry logarithm(std::log1p(2 * z.real() + std::norm(z)) / 2, std::atan2(z.imag(), 1 + z.real()));
        exponent -= logarithm * (weight.real() / place.real());
      }
      values.push_back(std::exp(exponent) - 1.0);
    }
    return fit_->coefficientsFor(values);
  }

 private:
  std::vector<std::vector<Pole>> poles_;
  Reals rates_;
  std::vector<Entry> places_;
  std::optional<RealFit> fit_;
};

class ScalarExterior final : public Exterior {
 public:
  ScalarExterior(const Modes& modes, const std::vector<Receiver>& receivers, double horizon, double accuracy,
                 const RunControl& run)
      : cascade_(
            {modes.dimension(), modes.degrees()}, receivers,
            [&](std::size_t i, double* weights) { modes.evaluate(receivers[i].direction, weights); }, horizon, accuracy,
            run) {}

  void advance(const History& history, double from, double to) override {
    const int parts = cascade_.partsOf(to - from);
    const double step = (to - from) / parts;
    for (int part = 0; part < parts; ++part)
      cascade_.advance(history.polynomials(from + part * step, step, history.depth()), from + part * step, step);
  }
  [[nodiscard]] bool isDone() const override { return cascade_.isDone(); }

 private:
  Cascade cascade_;
};

}  // namespace

// A receiver in each lane.
struct Cascade::Group {
  std::span<const Receiver> receivers;
  Pack nearness{};
  std::vector<Pack> harmonics, residues, states;
  std::array<std::size_t, kLanes> done{};
  Series signal{};

  void record(double from, double step) {
    for (int i = 0; const Receiver& receiver : receivers) {
      const int lowest = receiver.quantity == Quantity::kRate ? 1 : 0;
      for (std::size_t& j = done[i]; j < receiver.times.size(); ++j) {
        const double share = (receiver.times[j] - receiver.delay - from) / step;
        if (share > 1 + 1e-6) break;
        double value = 0;
        for (int k = kTerms - 1; k >= lowest && share >= 0; --k)
          value = value * share + signal[k][i] * (lowest == 0 ? 1 : k / step);
        receiver.values[j] += value;
      }
      ++i;
    }
  }
};

Cascade::Cascade(Signals signals, std::vector<Receiver> receivers, const Weights& weightsOf, double horizon,
                 double accuracy, const RunControl& run)
    : signals_(std::move(signals)),
      receivers_(std::move(receivers)),
      run_(run),
      zeros_(std::ranges::max(signals_.degrees) + 1),
      groups_(packsFor(static_cast<int>(receivers_.size()))) {
  const int dimension = signals_.dimension, degree = static_cast<int>(zeros_.size()) - 1;
  const std::size_t count = signals_.degrees.size();
  std::optional<CutFit> cut;
  if (dimension == 2) rates_ = cut.emplace(degree, horizon, accuracy, run).rates();
  parallelFor(zeros_.size(), run, [&](std::size_t n) { zeros_[n] = besselZeros(dimension, static_cast<int>(n)); });
  std::size_t states = 0;
  for (const std::vector<Entry>& own : zeros_) states += 2 * own.size() + rates_.size();
  room_.emplace(run.memory, sizeof(Pack) * static_cast<double>(groups_.size() * (2 * states + count)));
  parallelFor(groups_.size(), run, [&](std::size_t g) {
    Group& group = groups_[g];
    group.receivers =
        std::span(receivers_).subspan(g * kLanes, std::min<std::size_t>(kLanes, receivers_.size() - g * kLanes));
    group.harmonics.resize(count);
    group.residues.resize(zeros_.size() * rates_.size());
    group.states.resize(states);
    Reals values(count);
    for (int i = 0; const Receiver& receiver : group.receivers) {
      group.nearness[i] = receiver.nearness;
      const double spreading = receiver.nearness > 0 ? std::pow(receiver.nearness, (dimension - 1) / 2.0) : 1;
      weightsOf(g * kLanes + i, values.data());
      for (std::size_t mode = 0; mode < count; ++mode) group.harmonics[mode][i] = spreading * values[mode];
      for (int n = 0, at = 0; cut && n <= degree; ++n, run.poll()) {
        for (const double residue : cut->residues(n, receiver.nearness)) group.residues[at++][i] = residue;
      }
      ++i;
    }
  });
}

Cascade::~Cascade() = default;

// The factors of a high degree together turn the phase by some n²/2x, which bounds the step too.
int Cascade::partsOf(double span) const {
  const auto n = static_cast<double>(zeros_.size() - 1);
  return 1 +
         static_cast<int>(span * signals_.speed * std::max({n, n * n / 12, rates_.empty() ? 0 : rates_.back() / 3}));
}

void Cascade::advance(const Reals& series, double from, double step) {
  shareIf(groups_.size() > 1, groups_.size(), run_,
          [&](std::size_t g) { filter(groups_[g], series, step * signals_.speed); });
  // Receivers may share their values.
  for (Group& group : groups_) group.record(from, step);
}

bool Cascade::isDone() const {
  return std::ranges::all_of(groups_, [](const Group& group) {
    for (std::size_t i = 0; i < group.receivers.size(); ++i) {
      if (group.done[i] < group.receivers[i].times.size()) return false;
    }
    return true;
  });
}

void Cascade::filter(Group& group, const Reals& series, double step) const {
  const FlushToZero flush;
  std::vector<Series> signals(zeros_.size());
  for (std::size_t k = 0, count = signals_.degrees.size(); k * count < series.size(); ++k) {
    for (std::size_t mode = 0; mode < count; ++mode) {
      Pack& own = signals[signals_.degrees[mode]][k];
      own = mulAdd(group.harmonics[mode], splat(series[k * count + mode]), own);
    }
  }
  Series total{}, shares{};
  for (int k = 0; k < kTerms; ++k) shares[k] = splat(k + 1 < kTerms ? step / (k + 1) : 0);
  Pack* state = group.states.data();
  const Pack *residue = group.residues.data(), away = 1 - group.nearness;
  // Adds weight × q to `out`, where dq/dt = pole × q + in.
  const auto addReal = [&shares](double pole, Pack weight, const Series& in, Pack& kept, Series& out) {
    Pack q = kept;
    for (int k = 0; k < kTerms; ++k) {
      const Pack next = mulAdd(q, splat(pole), in[k]) * shares[k];
      out[k] = mulAdd(weight, q, out[k]);
      kept += q = next;
    }
  };
  for (std::size_t n = 0; n < zeros_.size(); ++n) {
    Series& u = signals[n];
    for (const Entry& z : zeros_[n]) {
      if (z.imag() == 0) addReal(z.real(), away * z.real(), u, state[0], u);
      // A pair: q″ = 2 Re z q′ − |z|² q + u.
      const Pack twice = splat(2 * z.real()), square = splat(std::norm(z));
      const Pack ofRate = twice * away, ofValue = square * away * (1 + group.nearness);
      Pack q = state[0], rate = state[1];
      for (int k = 0; k < kTerms && z.imag() != 0; ++k) {
        const Pack next = mulAdd(twice, rate, mulSub(square, q, u[k])) * shares[k];
        u[k] = mulAdd(ofRate, rate, mulSub(ofValue, q, u[k]));
        state[0] += q = rate * shares[k];
        state[1] += rate = next;
      }
      state += 2;
    }
    for (const double rate : rates_) addReal(-rate, *residue++, u, *state++, total);
    for (int k = 0; k < kTerms; ++k) total[k] += u[k];
  }
  group.signal = total;
}

std::unique_ptr<Exterior> Exterior::byCascade(const Modes& modes, const std::vector<Receiver>& receivers,
                                              double horizon, double accuracy, const RunControl& run) {
  return std::make_unique<ScalarExterior>(modes, receivers, horizon, accuracy, run);
}

}  // namespace scatterwave::boundary
