#include "surface/data.hpp"

#include <algorithm>

namespace scatterwave {
namespace {

// The scattered field's value of ∂u/∂n + iμu.
Complex<Pack> impedanceData(const Incident::Sound& sound, const Vectors& normal, const Complex<double>& mu) {
  return -(dot(normal, sound.gradient) + timesI(sound.value * splat(mu)));
}

// Adds the transforms of sample(wave, site), which has a value for each channel.
template <std::size_t kCount, class Sample>
void addTransforms(const Grid& grid, const std::array<Channel, kCount>& channels, int waves, std::span<Entry> columns,
                   const RunControl& run, Sample sample) {
  std::vector<Planes> planes(kCount, Planes(waves, grid.size()));
  for (int wave = 0; wave < waves; ++wave) {
    run.poll();
    for (std::size_t i = 0; i < grid.size(); ++i) {
      const std::array<Complex<Pack>, kCount> values = sample(wave, grid.site(i));
      for (std::size_t c = 0; c < kCount; ++c) planes[c].set(wave, i, values[c] * grid.weight(i));
    }
  }
  for (std::size_t c = 0; c < kCount; ++c) grid.analyze(channels[c], planes[c], columns, run);
}

// −⟨t, E⟩, or with `adjoint`, −⟨a, E⟩ − ⟨m, H⟩. For a loop of Piola's basis, ⟨n × ∇ψ, E⟩ = −ik ⟨ψ, n·H⟩ by Stokes's
// theorem, which spares it the cancellation that would leave no digit at low frequency.
template <Formulation kFormulation>
void addLight(const Discretization& d, const Grid& grid, std::span<const Incident> waves, bool adjoint,
              std::span<Entry> columns, const RunControl& run) {
  constexpr bool kCombined = kFormulation == Formulation::ConductorCombined;
  const double k = d.equation.wavenumber, eta = d.equation.coupling;
  const int count = static_cast<int>(waves.size());
  if (kCombined) {
    addTransforms(grid, std::array{Channel::GradientTheta, Channel::GradientPhi, Channel::Stream}, count, columns, run,
                  [&](int w, const Site& site) {
                    const auto [e, h] = waves[w].light(site.point, k);
                    return std::array{-dot(site.u, e), -dot(site.v, e), timesI(dot(cross(site.u, site.v), h)) * k};
                  });
  }
  if (kCombined && !adjoint) return;
  addTransforms(grid, std::array{Channel::Theta, Channel::Phi}, count, columns, run, [&](int w, const Site& site) {
    const Currents<kFormulation> currents(site, eta);
    const auto [e, h] = waves[w].light(site.point, k);
    const Pair& tangents = adjoint ? currents.magnetic : currents.test;
    return std::array{-dot(tangents[0], adjoint ? h : e), -dot(tangents[1], adjoint ? h : e)};
  });
}

void addData(const Discretization& d, const Grid& grid, std::span<const Incident> waves, bool adjoint,
             std::span<Entry> columns, const RunControl& run) {
  using enum Formulation;
  const Formulation formulation = d.equation.formulation;
  if (formulation == ConductorCombined) return addLight<ConductorCombined>(d, grid, waves, adjoint, columns, run);
  if (formulation == ConductorMagnetic) return addLight<ConductorMagnetic>(d, grid, waves, adjoint, columns, run);
  addTransforms(
      grid, std::array{Channel::Scalar}, static_cast<int>(waves.size()), columns, run, [&](int w, const Site& site) {
        const Equation& equation = d.equation;
        const Currents<SoftCombined> at(site, 0);
        const Incident::Sound sound = waves[w].sound(site.point, equation.wavenumber);
        const Complex<Pack> combined = dot(at.normal, sound.gradient) - timesI(sound.value) * equation.coupling;
        switch (equation.formulation) {
          case SoftCombined:
            return std::array{adjoint ? combined * at.area : -sound.value};
          case SoftDirect:
            return std::array{combined};
          case ImpedanceCombined:
            return std::array{(adjoint ? -combined : impedanceData(sound, at.normal, equation.impedance)) * at.area};
          default:
            return std::array{waves[w].inside ? Complex<Pack>{} : sound.value};
        }
      });
}

}  // namespace

void addBoundaryData(const Discretization& d, const Grid& grid, std::span<const Incident> waves,
                     std::span<Entry> columns, const RunControl& run) {
  addData(d, grid, waves, false, columns, run);
}

void addReactions(const Discretization& d, const Grid& grid, std::span<const Incident> waves, std::span<Entry> columns,
                  const RunControl& run) {
  addData(d, grid, waves, true, columns, run);
}

void addInsideData(const Equation& equation, const Grid& grid, std::span<const Incident> waves,
                   std::span<Entry> columns, const RunControl& run) {
  if (std::ranges::none_of(waves, &Incident::inside)) return;
  addTransforms(grid, std::array{Channel::Scalar}, static_cast<int>(waves.size()), columns, run,
                [&](int w, const Site& site) {
                  if (!waves[w].inside) return std::array{Complex<Pack>{}};
                  const Currents<Formulation::ImpedanceDirect> at(site, 0);
                  return std::array{
                      impedanceData(waves[w].sound(site.point, equation.wavenumber), at.normal, equation.impedance)};
                });
}

}  // namespace scatterwave
