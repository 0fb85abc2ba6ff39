#include "surface/radiation.hpp"

#include "surface/data.hpp"

namespace scatterwave {

Densities::Densities(const Equation& equation, const Grid& grid, std::span<const Incident> waves,
                     std::span<const Entry> coefficients, const RunControl& run) {
  using enum Channel;
  std::vector channels{Scalar};
  if (equation.formulation == Formulation::ConductorMagnetic) channels = {Theta, Phi};
  if (equation.formulation == Formulation::ConductorCombined)
    channels = {Theta, Phi, GradientTheta, GradientPhi, Scalar, Stream};
  for (const Channel channel : channels) planes_.push_back(grid.synthesize(channel, coefficients, run));
  if (equation.formulation != Formulation::ImpedanceDirect) return;
  std::vector<Entry> data(coefficients.size());
  addInsideData(equation, grid, waves, data, run);
  planes_.push_back(grid.synthesize(Scalar, data, run));
}

template <Formulation kFormulation>
void Radiator::add(const Equation& equation, const Densities& densities, int which) {
  using enum Formulation;
  sources_.resize(grid_.size());
  if (kFormulation == ConductorCombined) electric_.resize(grid_.size());
  for (std::size_t i = 0; i < grid_.size(); ++i) {
    const Site site = grid_.site(i);
    const Currents<kFormulation> at(site, equation.coupling);
    const auto value = [&](int channel) { return densities.planes_[channel].at(which, i) * grid_.weight(i); };
    const Complex<Pack> layer = value(0) * at.area;
    Source& source = sources_[i];
    source.dipole =
        electromagnetic_ ? times(at.magnetic[0], value(0)) + times(at.magnetic[1], value(1)) : times(at.normal, layer);
    if constexpr (kFormulation == SoftCombined || kFormulation == ImpedanceCombined)
      source.scalar = timesI(layer) * -equation.coupling;
    if constexpr (kFormulation == SoftDirect) source = {-layer, {}};
    if constexpr (kFormulation == ImpedanceDirect)
      source.scalar = timesI(layer * splat(equation.impedance)) - value(1) * at.area;
    if constexpr (kFormulation == ConductorCombined) {
      // A loop n × ∇ψ radiates as the dipoles −ikψn do, and they do not cancel at low frequency.
      electric_[i] = times(site.u, value(2)) + times(site.v, value(3));
      source.scalar = -value(4);
      source.dipole = source.dipole + times(at.normal, timesI(value(5)) * (at.area * -k_));
    }
  }
}

Radiator::Radiator(const Equation& equation, const Grid& grid, const Densities& densities, int which)
    : grid_(grid), k_(equation.wavenumber), electromagnetic_(equation.electromagnetic()) {
  withFormulation(equation.formulation,
                  [&]<Formulation kFormulation>() { add<kFormulation>(equation, densities, which); });
}

Field Radiator::far(const Vector& direction) const {
  const Vectors out = splat(direction), wave = splat(direction * -k_);
  const Complex<Pack> factor{Pack{}, splat(k_ / (4 * kPi))};
  if (!electromagnetic_) {
    Complex<Pack> total{};
    for (std::size_t i = 0; i < sources_.size(); ++i)
      total =
          mulAdd(phasor(dot(wave, grid_.point(i))), sources_[i].scalar + timesI(dot(wave, sources_[i].dipole)), total);
    return {sum(total) * (1 / (4 * kPi))};
  }
  Fields electric{}, magnetic{};
  for (std::size_t i = 0; i < sources_.size(); ++i) {
    const Complex<Pack> phase = phasor(dot(wave, grid_.point(i)));
    magnetic = magnetic + times(sources_[i].dipole, phase);
    if (!electric_.empty()) electric = electric + times(electric_[i], phase);
  }
  return sum(times(cross(out, magnetic - cross(out, electric)), factor));
}

Field Radiator::near(const Vector& x) const {
  Complex<Pack> sound{};
  Fields light{};
  for (std::size_t i = 0; i < sources_.size(); ++i) {
    const Vectors gap = splat(x) - grid_.point(i);
    const Green green(gap, k_);
    const Source& source = sources_[i];
    if (!electromagnetic_) {
      sound = sound + green.value * source.scalar - green.slope * dot(gap, source.dipole);
      continue;
    }
    light = light + times(cross(gap, source.dipole), green.slope);
    if (!electric_.empty())
      light = light + times(electric_[i], timesI(green.value) * k_) +
              times(gap, timesI(green.slope * source.scalar) * (1 / k_));
  }
  return electromagnetic_ ? sum(light) : Field{sum(sound)};
}

}  // namespace scatterwave
