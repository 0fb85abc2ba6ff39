#include "tmatrix/far/orientation_average.hpp"

#include "special/weighted_gauss.hpp"

namespace scatterwave {
namespace {

// Polar angles and weights that integrate every polynomial in cosβ of degree below 2 level against the density.
QuadratureRule<double> cantingRule(double mean, double deviation, int level) {
  const double reach = 9 * deviation;  // the density is 3e-18 of its peak there
  QuadratureRule<double> measure =
      gaussLegendreOn(std::max(0.0, mean - reach), std::min(kPi, mean + reach), 4 * level + 80);
  // The variable is the squared half-chord from the nearer pole: linear in cosβ, and exact for a narrow density.
  const bool north = mean <= kPi / 2;
  for (std::size_t j = 0; j < measure.nodes.size(); ++j) {
    const double beta = measure.nodes[j];
    measure.weights[j] *= std::exp(-0.5 * std::pow((beta - mean) / deviation, 2)) * std::sin(beta);
    measure.nodes[j] = std::pow(north ? std::sin(beta / 2) : std::cos(beta / 2), 2);
  }
  QuadratureRule<double> rule = weightedGauss(measure, level);
  for (double& node : rule.nodes) {
    const double fromPole = 2 * std::asin(std::sqrt(std::clamp(node, 0.0, 1.0)));
    node = north ? fromPole : kPi - fromPole;
  }
  return rule;
}

}  // namespace

OrientationAverage::OrientationAverage(const Request& request) : request_(request) {
  for (const auto& pairs : request.pairs) pairs_.insert(pairs_.end(), pairs.begin(), pairs.end());
  for (const Wave& wave : request.waves) sources_.push_back(wave.direction);
  for (const DirectionPair& pair : pairs_) sources_.push_back(pair.incident);
  std::ranges::sort(sources_);
  sources_.erase(std::unique(sources_.begin(), sources_.end()), sources_.end());
}

// A rule of some level is exact for spherical harmonics of the axis of degree below twice that level.
OrientationAverage::Rule& OrientationAverage::ruleOf(int level) {
  const auto [found, fresh] = rules_.try_emplace(level);
  Rule& rule = found->second;
  if (!fresh) return rule;
  const Orientations& given = request_.orientations;
  rule.axes = given.axes;
  rule.weights = given.axisWeights;
  const QuadratureRule<double> cones = given.deviation > 0 ? cantingRule(given.mean, given.deviation, level)
                                                           : QuadratureRule<double>{given.cones, given.coneWeights};
  for (std::size_t j = 0; j < cones.nodes.size(); ++j) {
    const double sine = std::sin(cones.nodes[j]), cosine = std::cos(cones.nodes[j]);
    for (int i = 0; i < 2 * level; ++i) {
      const double alpha = kPi * (i + 0.5) / level;
      rule.axes.push_back({sine * std::cos(alpha), sine * std::sin(alpha), cosine});
      rule.weights.push_back(cones.weights[j] / (2 * level));
    }
  }
  // A T-matrix that needs this level has about twice as many degrees.
  constexpr double kMostKept = 32 << 20;
  const double order = 2 * level + 8;
  const double bytes =
      32.0 * order * (order + kLanes) * static_cast<double>(rule.axes.size() * request_.directions.size());
  if (keptBytes_ + bytes < kMostKept) {
    keptBytes_ += bytes;
    rule.views.resize(rule.axes.size());
  }
  return rule;
}

void OrientationAverage::prepare(const Vector& axis, const TMatrix& t, View& view) const {
  bool enough = !view.directions.empty() && view.waves.size() >= t.size();
  for (std::size_t g = 0; enough && g < t.size(); ++g) enough = view.waves[g].covers(t[g]);
  if (enough) return;

  view = {};
  std::vector<double> cosines, sines;
  for (const Direction& direction : request_.directions) {
    const AxialDirection& seen = view.directions.emplace_back(direction, axis);
    cosines.push_back(seen.cosine);
    sines.push_back(seen.sine);
  }
  for (const GroupMatrix& group : t) {
    pollCurrentRun();
    view.waves.emplace_back(group.modes, group.order + 2, cosines, sines);
  }
  view.phases.reshape(static_cast<int>(t.size()), static_cast<int>(pairs_.size()));
  for (int p = 0; p < view.phases.columns(); ++p) {
    const AxialDirection &from = view.directions[pairs_[p].incident], &to = view.directions[pairs_[p].scattered];
    const Complex<double> turn{dot(to.outward, from.outward), dot(to.outward, from.around)};
    Complex<double> phase{1, 0};
    for (int m = 0; m < view.phases.rows() * kLanes; ++m, phase = phase * turn) {
      setLane(view.phases[m / kLanes][p], m % kLanes, phase * (m == 0 ? 1.0 : 2.0));
    }
  }
}

// In the particle's frame, with w_ab = v_a(scattered)ᵀ T v_b(incident) and sums over m with the weight 2 − δ_m0:
//   kS = −2i Σ cos(mΔφ) w on the diagonal,   kS_θφ = −2i Σ sin(mΔφ) w_θφ,   kS_φθ = 2i Σ sin(mΔφ) w_φθ.
void OrientationAverage::addView(const View& view, const TMatrix& t, double weight, Answer& answer) {
  amplitudes_.assign(pairs_.size(), {});
  sections_.assign(request_.directions.size(), {});
  for (std::size_t g = 0; g < t.size(); ++g) {
    const GroupMatrix& group = t[g];
    const PlaneWaveTable<>& waves = view.waves[g];
    const int size = group.size();
    const Pack multiplicity = group.modes.multiplicity();
    scattered_.reshape(waves.rows(), size);
    for (int system = 0; system < group.modes.systems(); ++system) {
      for (const Polarization b : kPolarizations) {
        for (const int source : sources_) {
          if (source % 256 == 255) pollCurrentRun();
          const Pack* v = waves.vector(source, b, system);
          Complex<Pack>* out = scattered_[waveRow(source, b, system)];
          multiply(group.systems[system], v, out);
          Pack extinction{}, scattering{};
          for (int i = 0; i < size; ++i) {
            extinction = mulSub(v[i], out[i].re, extinction);
            scattering += squaredModulus(out[i]);
          }
          sections_[source][b] += extinction * multiplicity;
          sections_[source][2 + b] += scattering * multiplicity;
        }
        for (std::size_t p = 0; p < pairs_.size(); ++p) {
          if (p % 4096 == 4095) pollCurrentRun();
          const Complex<Pack>* out = scattered_[waveRow(pairs_[p].incident, b, system)];
          const Complex<Pack>& phase = view.phases[static_cast<int>(g)][p];
          for (const Polarization a : kPolarizations) {
            const Pack* v = waves.vector(pairs_[p].scattered, a, system);
            Complex<Pack> w{};
            for (int i = 0; i < size; ++i) w = mulAdd(out[i], v[i], w);
            Complex<Pack>& total = amplitudes_[p][2 * a + b];
            total = mulAdd(w, a == b ? phase.re : a == kTheta ? phase.im : -phase.im, total);
          }
        }
      }
    }
  }

  for (std::size_t j = 0; j < request_.waves.size(); ++j) {
    const Wave& wave = request_.waves[j];
    const auto e = view.directions[wave.direction].turned(wave.polarization);
    const double theta = 8 * kPi * weight * squaredModulus(e[0]), phi = 8 * kPi * weight * squaredModulus(e[1]);
    const std::array<Pack, 4>& sections = sections_[wave.direction];
    answer.values[kFixedExtinction][j] += scatterwave::sum(sections[0] * theta + sections[1] * phi);
    answer.values[kFixedScattering][j] += scatterwave::sum(sections[2] * theta + sections[3] * phi);
  }
  std::size_t p = 0;
  for (std::size_t set = 0; set < request_.pairs.size(); ++set) {
    const Output output = kPairOutputs[set];
    for (std::size_t j = 0; j < request_.pairs[set].size(); ++j, ++p) {
      Amplitude own;
      for (int i = 0; i < 4; ++i) own[i] = timesI(scatterwave::sum(amplitudes_[p][i])) * -2.0;
      const AxialDirection &from = view.directions[pairs_[p].incident], &to = view.directions[pairs_[p].scattered];
      Amplitude lab;
      for (int b = 0; b < 2; ++b) {
        const double theta = b == 0 ? from.turnCosine : from.turnSine, phi = b == 0 ? -from.turnSine : from.turnCosine;
        const Complex<double> first = own[0] * theta + own[1] * phi, second = own[2] * theta + own[3] * phi;
        lab[b] = first * to.turnCosine - second * to.turnSine;
        lab[2 + b] = first * to.turnSine + second * to.turnCosine;
      }
      accumulate(output, lab, weight, &answer.values[output][j * valuesPerPair(output)]);
    }
  }
}

void OrientationAverage::sum(const TMatrix& t, int level, Answer& answer, const RunControl& run) {
  answer.clear();
  answer.values[kFixedExtinction].resize(request_.waves.size());
  answer.values[kFixedScattering].resize(request_.waves.size());
  for (std::size_t set = 0; set < request_.pairs.size(); ++set) {
    answer.values[kPairOutputs[set]].resize(request_.pairs[set].size() * valuesPerPair(kPairOutputs[set]));
  }
  Rule& rule = ruleOf(level);
  View passing;
  for (std::size_t i = 0; i < rule.axes.size(); ++i) {
    run.poll();
    View& view = rule.views.empty() ? passing = {} : rule.views[i];
    prepare(rule.axes[i], t, view);
    addView(view, t, rule.weights[i], answer);
  }
}

void OrientationAverage::evaluate(const ShadowedMatrix& t, double tolerance, Answer& answer, const RunControl& run) {
  // Products of two amplitudes have degree 4N in the axis, but the highest degrees are negligible.
  const int exact = request_.orientations.spread() ? 2 * highestOrder(t.best) + 1 : 0;
  int level = tolerance == 0 ? exact : (exact + 3) / 4;
  sum(t.best, level, answer, run);
  if (tolerance == 0) return;
  // The coarsest rule is enough to see what the matrix's own error does.
  sum(t.shadow, level, other_, run);
  answer.addDifference(other_, kShadowWeight);
  const auto ofMatrix = answer.errors;
  for (double error = 1; level < exact && error > tolerance / 2;) {
    std::swap(answer, other_);
    level = std::min(exact, level + 1 + level / 4);
    sum(t.best, level, answer, run);
    if (level < exact) answer.addDifference(other_, 1);
    error = answer.relativeError();
    for (int output = 0; output < kOutputCount; ++output) answer.errors[output] += ofMatrix[output];
  }
}

}  // namespace scatterwave
