// The field inside a body of revolution, one azimuthal order in each lane. Lengths are times the medium's wavenumber.
#pragma once

#include <span>

#include "geometry/meridian.hpp"
#include "tmatrix/ebcm/ladder.hpp"

namespace scatterwave {

// Components along ρ̂, φ̂ and ẑ, of the part that goes as exp(imφ).
using ModalField = std::array<Complex<Pack>, 3>;

// One incident wave at azimuth 0, with E along θ̂ or φ̂. The mirror plane φ = 0 gives its orders −m.
struct Channel {
  int wave;
  Polarization polarization;
};

class InsideField {
 public:
  struct Fields {
    ModalField e, h;  // h is curl E/ik
  };

  // Adds groups of azimuthal orders until the last order is negligible on the surface.
  InsideField(Ebcm& ebcm, const Ladder& ladder, const Optics& optics, const Meridian& meridian,
              const Incidence& incidence, std::span<const Channel> channels, const Settings& settings,
              const RunControl& run);

  [[nodiscard]] int groups() const { return static_cast<int>(groups_.size()); }
  [[nodiscard]] int channels() const { return channels_; }
  // Results at a point have this many parts: the channels of group 0, those of group 1, and so on.
  [[nodiscard]] int parts() const { return groups() * channels_; }
  [[nodiscard]] Complex<double> index() const { return index_; }
  // The highest m whose field on the surface reaches this share of the strongest.
  [[nodiscard]] int highestAbove(double share) const;
  // The field on the surface of the orders left out, over the strongest.
  [[nodiscard]] double omitted() const { return omitted_; }

  // Fills fields[point][part]; h only if asked.
  void evaluate(std::span<const MeridianPoint> points, bool withH, Table<Fields>& fields) const;

 private:
  struct Group {
    int firstM;
    Table<std::array<Complex<Pack>, 2>> coefficients;  // [degree][channel]: magnetic, electric
  };

  Complex<double> index_;
  int order_;
  int channels_;
  std::vector<Group> groups_;
  std::vector<double> strengths_;  // of each m
  double omitted_ = 0;
};

}  // namespace scatterwave
