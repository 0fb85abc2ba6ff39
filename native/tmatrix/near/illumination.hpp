// The request's waves in the frame of a particle with one axis, and how their modal fields add up at a point.
#pragma once

#include "tmatrix/near/inside_field.hpp"
#include "tmatrix/request.hpp"

namespace scatterwave {

class Illumination {
 public:
  explicit Illumination(const Request& request);

  [[nodiscard]] const Incidence& incidence() const { return incidence_; }
  [[nodiscard]] std::span<const Channel> channels() const { return channels_; }

  // The cylindrical components for a wave, at the azimuth exp(iφ) from its plane of incidence.
  [[nodiscard]] Field assemble(int wave, std::span<const ModalField> parts, const Complex<double>& azimuth) const;
  // The same at a point of the laboratory, in its Cartesian components.
  [[nodiscard]] Field assembleAt(int wave, std::span<const ModalField> parts, const Vector& point) const;
  [[nodiscard]] Field incidentAt(int wave, const Vector& point) const;

 private:
  const Request& request_;
  Incidence incidence_;
  std::vector<AxialDirection> frames_;
  std::vector<Channel> channels_;
  std::vector<Complex<double>> amplitudes_;  // of each channel
  std::vector<int> firstChannels_;           // of each wave, and one past the last
};

}  // namespace scatterwave
