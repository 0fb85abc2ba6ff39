// Outside the rim a field is a pressure wave and a transverse one, whose Cartesian components each solve the scalar
// wave equation. On the rim they have the coefficients (u_r + gB, gA, 0) and (−gB, u_U − gA, u_V). Two mixtures of Y r̂
// and U have components of the one degree n − 1 or n + 1, and V has those of n; so each passes through a scalar
// cascade.
#include "boundary/cascade.hpp"
#include "boundary/potentials.hpp"

namespace scatterwave::boundary {
namespace {

// Central differences of the sixth order, in steps that are this share of the shortest scale.
constexpr std::array kSlopeWeights{0.75, -0.15, 1.0 / 60};
constexpr double kSlopeStep = 0.1;

// The mixtures, of coefficients or of harmonics.
template <class Item>
std::array<Item, 3> mixed(int n, const Item& radial, const Item& u, const Item& v) {
  const double a = std::sqrt(n / (2.0 * n + 1)), b = std::sqrt((n + 1) / (2.0 * n + 1));
  return {radial * a + u * b, u * a - radial * b, v};
}

// A scalar receiver, which gets the field's product with `along`.
struct Pickup {
  Receiver receiver;
  Vector along;
};

void addPickups(const Receiver& whole, double step, std::vector<Pickup>& pickups) {
  const std::array<Vector, 3> units{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  const auto add = [&](Receiver own, int component, const Vector& along) {
    own.values += component * own.times.size();
    pickups.push_back({own, along});
  };
  if (whole.quantity == Quantity::kVector || whole.quantity == Quantity::kRate) {
    for (int c = 0; c < 3; ++c) add(whole, c, units[c]);
    return;
  }
  for (int at = 0; at < 18; ++at) {
    const int axis = at / 6, steps = at % 6 / 2 + 1, sign = at % 2 == 0 ? 1 : -1;
    Receiver beside = whole;
    beside.direction = whole.direction + units[axis] * (sign * steps * step);
    beside.nearness = 1 / length(beside.direction);
    beside.delay = length(beside.direction) - 1;
    const double weight = sign * kSlopeWeights[steps - 1] / step;
    for (int c = 0; c < 3; ++c) {
      const int third = 3 - axis - c;
      if (whole.quantity == Quantity::kStrain)
        add(beside, c == axis ? c : 3 + third, units[c] * (c == axis ? weight : weight / 2));
      if (whole.quantity == Quantity::kCurl && c != axis) add(beside, third, cross(units[third], units[axis]) * weight);
    }
  }
}

class VectorExterior final : public Exterior {
 public:
  VectorExterior(const Multipoles& multipoles, const std::vector<Receiver>& receivers, double frequency,
                 const RunControl& run)
      : multipoles_(multipoles) {
    const Surroundings& outside = multipoles.outside();
    const int top = multipoles.modes().degree();
    for (int n = 0; n <= top; ++n) potentials_.emplace_back(MemoryKernel::ladder(3, n, n), n, outside);
    std::vector<int> degrees;
    for (const int n : multipoles.degrees()) {
      degrees.insert(degrees.end(), {std::max(0, n - 1), n + 1, n});
      states_.resize(states_.size() + potentials_[n].size());
    }
    std::vector<Pickup> pickups;
    for (const Receiver& receiver : receivers)
      addPickups(receiver, kSlopeStep / std::max(1.0 * top, frequency / outside.shear), pickups);
    const auto weightsOf = [&](std::size_t i, double* weights) {
      const std::vector<Vector> harmonics = multipoles.evaluate(pickups[i].receiver.direction);
      for (std::size_t at = 0; at < harmonics.size(); at += 3) {
        for (const Vector& own :
             mixed(multipoles.degrees()[at / 3], harmonics[at], harmonics[at + 1], harmonics[at + 2]))
          *weights++ = dot(own, pickups[i].along);
      }
    };
    for (int wave = 0; wave < (outside.isElastic ? 2 : 1); ++wave) {
      const double speed = wave == 0 ? outside.shear : 1;
      std::vector<Receiver> own;
      for (const Pickup& pickup : pickups) own.emplace_back(pickup.receiver).delay /= speed;
      cascades_.push_back(
          std::make_unique<Cascade>(Cascade::Signals{3, degrees, speed}, std::move(own), weightsOf, 1, 0, run));
    }
  }

  void advance(const History& history, double from, double to) override {
    const int parts = cascades_.back()->partsOf(to - from);
    const double step = (to - from) / parts;
    for (int part = 0; part < parts; ++part) {
      const std::array<Reals, 2> waves = split(history.polynomials(from + part * step, step, Cascade::kTerms), step);
      for (std::size_t wave = 0; wave < cascades_.size(); ++wave)
        cascades_[wave]->advance(waves[wave], from + part * step, step);
    }
  }

  [[nodiscard]] bool isDone() const override { return std::ranges::all_of(cascades_, &Cascade::isDone); }

 private:
  // The series of the transverse wave and of the pressure wave. It moves the potentials on by the step.
  std::array<Reals, 2> split(const Reals& series, double step) {
    const FlushToZero flush;
    const std::size_t width = multipoles_.coefficients();
    std::array waves{Reals(series.size()), Reals(series.size())};
    Reals term, next;
    double* state = states_.data();
    for (std::size_t first = 0; first < width; first += 3) {
      const int n = multipoles_.degrees()[first / 3];
      const Potentials& potentials = potentials_[n];
      const double g = std::sqrt(n * (n + 1.0));
      term.assign(state, state + potentials.size());
      for (std::size_t k = 0, at = first;; at += width) {
        const double *u = &series[at], a = g * term[0], b = g * term[1];
        std::ranges::copy(mixed(n, -b, u[1] - a, u[2]), &waves[0][at]);
        std::ranges::copy(mixed(n, u[0] + b, a, 0.0), &waves[1][at]);
        if (++k == Cascade::kTerms) break;
        next.assign(term.size(), 0);
        potentials.addRate(term.data(), next.data());
        potentials.addInput(u[0], u[1], next.data());
        const double share = step / static_cast<double>(k);
        for (std::size_t i = 0; i < term.size(); ++i) state[i] += term[i] = share * next[i];
      }
      state += potentials.size();
    }
    return waves;
  }

  const Multipoles& multipoles_;
  std::vector<Potentials> potentials_;  // by degree
  Reals states_;
  std::vector<std::unique_ptr<Cascade>> cascades_;
};

}  // namespace

std::unique_ptr<Exterior> Exterior::ofVectors(const Multipoles& multipoles, const std::vector<Receiver>& receivers,
                                              double frequency, const RunControl& run) {
  return std::make_unique<VectorExterior>(multipoles, receivers, frequency, run);
}

}  // namespace scatterwave::boundary
