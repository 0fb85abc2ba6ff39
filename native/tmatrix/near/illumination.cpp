#include "tmatrix/near/illumination.hpp"

namespace scatterwave {

Illumination::Illumination(const Request& request) : request_(request) {
  for (const Wave& wave : request.waves) {
    const AxialDirection& frame =
        frames_.emplace_back(request.directions[wave.direction], request.orientations.axes[0]);
    const auto e = frame.turned(wave.polarization);
    firstChannels_.push_back(static_cast<int>(channels_.size()));
    for (const Polarization polarization : kPolarizations) {
      if (magnitude(e[polarization]) == 0) continue;
      channels_.push_back({incidence_.count(), polarization});
      amplitudes_.push_back(e[polarization]);
    }
    incidence_.cosines.push_back(frame.cosine);
    incidence_.sines.push_back(frame.sine);
    incidence_.thetaShares.push_back(squaredModulus(e[0]) / (squaredModulus(e[0]) + squaredModulus(e[1])));
  }
  firstChannels_.push_back(static_cast<int>(channels_.size()));
}

// With E in the plane of incidence, E_ρ and E_z are even in φ and E_φ is odd; with E across it, the reverse.
// So m and −m together give 2 cos mφ or 2i sin mφ.
Field Illumination::assemble(int wave, std::span<const ModalField> parts, const Complex<double>& azimuth) const {
  Field field{};
  Complex<double> phase{1, 0};
  for (std::size_t first = 0; first < parts.size(); first += channels_.size()) {
    Complex<Pack> phases;
    for (int i = 0; i < kLanes; ++i, phase = phase * azimuth)
      setLane(phases, i, phase * (first == 0 && i == 0 ? 1.0 : 2.0));
    for (int c = firstChannels_[wave]; c < firstChannels_[wave + 1]; ++c) {
      for (int i = 0; i < 3; ++i) {
        const bool even = (i != 1) == (channels_[c].polarization == kTheta);
        const Complex<Pack>& part = parts[first + c][i];
        field[i] = mulAdd(sum(even ? part * phases.re : timesI(part * phases.im)), amplitudes_[c], field[i]);
      }
    }
  }
  return field;
}

Field Illumination::assembleAt(int wave, std::span<const ModalField> parts, const Vector& point) const {
  const AxialDirection& frame = frames_[wave];
  const double x = dot(point, frame.outward), y = dot(point, frame.around), rho = std::hypot(x, y);
  const Complex<double> azimuth = rho > 0 ? Complex<double>{x / rho, y / rho} : Complex<double>{1, 0};
  return inCartesian(assemble(wave, parts, azimuth), frame.outward * azimuth.re + frame.around * azimuth.im,
                     frame.around * azimuth.re - frame.outward * azimuth.im, request_.orientations.axes[0]);
}

Field Illumination::incidentAt(int wave, const Vector& point) const {
  const auto& [index, e] = request_.waves[wave];
  const Direction& direction = request_.directions[index];
  const Complex<double> phase{std::cos(dot(point, direction.radial)), std::sin(dot(point, direction.radial))};
  return inCartesian({Complex<double>{}, e[0] * phase, e[1] * phase}, direction.radial, direction.theta, direction.phi);
}

}  // namespace scatterwave
