#include "geometry/meridian.hpp"

namespace scatterwave {

MeridianPoint Meridian::at(double t) const {
  const double sine = std::sin(kPi * t), cosine = std::cos(kPi * t);
  if (shape_.type() == Shape::Type::Profile) {
    const auto [radius, slope] = shape_.radius<double>(splat(cosine), splat(sine));
    const double r = radius[0] * size_;
    return {r * sine, r * cosine, kPi * r * (sine - slope[0] * cosine), kPi * r * (cosine + slope[0] * sine)};
  }
  const double a = shape_.length<double>(0) * size_, c = shape_.length<double>(1) * size_;
  if (shape_.type() == Shape::Type::Spheroid) return {a * sine, c * cosine, kPi * c * sine, kPi * a * cosine};
  if (t < 0.25) return {4 * t * a, c, 0, 4 * a};
  if (t > 0.75) return {4 * (1 - t) * a, -c, 0, -4 * a};
  return {a, (2 - 4 * t) * c, 4 * c, 0};
}

MeridianPoint Meridian::towards(double rho, double z) const {
  const double distance = std::hypot(rho, z);
  const double sine = distance > 0 ? rho / distance : 0, cosine = distance > 0 ? z / distance : 1;
  const auto [radius, slope] = shape_.radius<double>(splat(cosine), splat(sine));
  const double r = radius[0] * size_, norm = std::hypot(1, slope[0]);
  return {r * sine, r * cosine, (sine - slope[0] * cosine) / norm, (cosine + slope[0] * sine) / norm};
}

}  // namespace scatterwave
