#include "special/prolate_radial.hpp"

#include <numbers>

#include "core/run_control.hpp"

namespace scatterwave {
namespace {

using Plain = Scaled::Plain;
using Step = OutgoingWalk::Step;
constexpr Plain kI(0, 1);
constexpr double kNegligible = 1e-18;
// A step spans at most so many radians or e-foldings, and this share of its distance from the singular point t = c.
constexpr double kLongest = 3, kNearest = 0.3;

double sizeOf(const Plain& z) { return std::abs(z.real()) + std::abs(z.imag()); }

Scaled raised(double base, double power) {
  int exponent = 0;
  const double mantissa = std::frexp(base, &exponent), whole = std::floor(exponent * power), half = power / 2;
  return Scaled(std::pow(mantissa, half) * std::exp2(exponent * power - whole), static_cast<int>(whole)) *
         std::pow(mantissa, half);
}

// From w and w′ to the function itself.
Radial dressed(const ProlateRadial& r, double place, const Radial& w) {
  if (r.family.power() == 0) return w;
  const double square = place * (place + 2 * r.c);
  const Scaled factor = raised(square, r.family.power() / 2.0);
  return {w.value * factor, (w.derivative + w.value * (r.family.power() * (place + r.c) / square)) * factor};
}

// Of w, in units of 2^exponent.
std::pair<Plain, Plain> valueAndSlope(const Step& step, double place) {
  const double x = (place - step.place) / step.length;
  Plain value = 0, slope = 0;
  for (auto term = step.terms.rbegin(); term != step.terms.rend(); ++term) {
    slope = slope * x + value;
    value = value * x + *term;
  }
  return {value, slope / step.length};
}

Radial radialAt(const Step& step, double place) {
  const auto [value, slope] = valueAndSlope(step, place);
  return {{value, step.exponent}, {slope, step.exponent}};
}

// Taylor's terms, from those that `step` has. At the singular point one term determines the regular solution.
void expand(const ProlateRadial& r, Step& step) {
  const double s = step.place, t = s + r.c, h = step.length, nu = 2 * r.family.alpha + 2;
  const double square = s * (s + 2 * r.c), potential = t * t - r.lambda;
  std::vector<Plain>& w = step.terms;
  for (int i = 0, small = 0; small < 4 && i < 200; ++i) {
    const double j = i, next = t * (j + 1) * (2 * j + nu) * h;
    Plain rest = w[i] * ((j * (j - 1 + nu) + potential) * h * h);
    if (i > 0) rest += w[i - 1] * (2 * t * h * h * h);
    if (i > 1) rest += w[i - 2] * (h * h * h * h);
    w.push_back(s == 0 ? rest * (-1 / next) : (rest + w[i + 1] * next) * (-1 / (square * (j + 1) * (j + 2))));
    // The slope keeps its own digits too, however small it is.
    small = sizeOf(w.back()) < kNegligible * std::min(sizeOf(w[0]), sizeOf(w[1])) ? small + 1 : 0;
  }
}

// Begins a step at `place`, inwards or outwards by the sign of `sense`.
void begin(const ProlateRadial& r, Step& step, double place, std::pair<Plain, Plain> w, double sense) {
  const double t = place + r.c, square = place * (place + 2 * r.c);
  const double rate = (2 * r.family.alpha + 2) * t / square + std::sqrt((t * t + std::abs(r.lambda)) / square);
  // So that the end is a double, and no rounding of the place adds up.
  const double length = (place + sense * std::min(kLongest / rate, kNearest * place)) - place;
  const int shift = std::ilogb(sizeOf(w.first) + sizeOf(w.second * length));
  const double scale = std::ldexp(1.0, -shift);
  step.place = place;
  step.length = length;
  step.exponent += shift;
  step.terms.assign({w.first * scale, w.second * (scale * length)});
  expand(r, step);
}

Radial walkTo(const ProlateRadial& r, Step& step, double place) {
  for (int count = 1; (place - step.place) / step.length > 1; ++count) {
    const double end = step.place + step.length;
    begin(r, step, end, valueAndSlope(step, end), step.length > 0 ? 1 : -1);
    if (count % 4096 == 0) pollCurrentRun();
  }
  return dressed(r, place, radialAt(step, place));
}

}  // namespace

OutgoingWalk::OutgoingWalk(const ProlateRadial& radial) : own_(radial), series_{1.0} {
  // In the equation of se, the factor sinhμ would cancel a pole of w.
  if (radial.family.isMathieu())
    own_ = {ProlateFamily::evenMathieu(), radial.c, radial.family.separation(radial.lambda)};
  // w = exp(it) Σ gⱼ t^(−q−j), with q = α + 1.
  const double q = own_.family.alpha + 1, c = own_.c, gap = c * c - own_.lambda;
  start_ = std::ceil(40 + std::abs(gap - q * (q - 1)) / 4 + c * std::max(2.0, std::sqrt(q)));
  const double t = start_ + c, ratio = c * c / (t * t);
  for (int j = 1, small = 0; small < 3 && j < 80; ++j) {
    const double e = q + j - 1;
    Plain sum = series_[j - 1] * ((e * (e + 1 - 2 * q) + gap) / t);
    if (j > 1) sum += series_[j - 2] * kI * (2 * ratio * (e - 1));
    if (j > 2) sum -= series_[j - 3] * (ratio * (e - 2) * (e - 1) / t);
    series_.push_back(sum * -kI / (2.0 * j));
    small = sizeOf(series_.back()) < kNegligible ? small + 1 : 0;
  }
}

Radial OutgoingWalk::far(double place) const {
  const double t = place + own_.c, x = (start_ + own_.c) / t, q = own_.family.alpha + 1;
  Plain sum = 0, slope = 0;
  for (int j = static_cast<int>(series_.size()) - 1; j >= 0; --j) {
    sum = sum * x + series_[j];
    slope = slope * x + series_[j] * (q + j);
  }
  const Scaled factor = raised(t, -q) * (std::polar(1.0, place) * std::polar(1.0, own_.c));
  return {factor * sum, factor * (kI * sum - slope / t)};
}

Radial OutgoingWalk::at(double place) {
  if (place >= start_) return dressed(own_, place, far(place));
  if (step_.terms.empty()) {
    const Radial w = far(start_);
    step_.exponent = -static_cast<int>((own_.family.alpha + 1) * std::log2(start_ + own_.c));
    const Scaled unit(1, step_.exponent);
    begin(own_, step_, start_, {(w.value / unit).plain(), (w.derivative / unit).plain()}, -1);
  }
  return walkTo(own_, step_, place);
}

ProlateKinds prolateKinds(const ProlateRadial& r, int zeros, double place) {
  const int degree = zeros + r.family.power();
  const Plain turn = std::array<Plain, 4>{1, -kI, -1, kI}[degree % 4];
  const Scaled factor = turn * (r.family.isMathieu() ? Plain(1, -1) * std::numbers::inv_sqrtpi : -kI);
  OutgoingWalk walk(r);
  const auto thirdAt = [&](double s) {
    const Radial own = walk.at(s);
    return Radial{own.value * factor, own.derivative * factor};
  };
  // Beyond the turning point both kinds oscillate, and the first is as large as the third.
  const double turning = 1 + std::sqrt(r.family.separation(r.lambda)) + r.c;
  const Radial outer = thirdAt(std::max(place, turning));
  const auto real = [](const Scaled& z) { return Scaled(z.plain().real()); };
  if (place >= turning) return {{real(outer.value), real(outer.derivative)}, outer};

  const double reach = (2 * r.family.alpha + 2) * r.c / (std::abs(r.c * r.c - r.lambda) + 1);
  Step step{0, std::min({1.0, kNearest * r.c, reach}), 0, {1.0}};
  expand(r, step);
  const Radial here = walkTo(r, step, place), there = walkTo(r, step, turning);
  // The least-squares fit of the regular solution to the real part of the third kind.
  const Scaled scale = (real(outer.value) * there.value + real(outer.derivative) * there.derivative) /
                       (there.value * there.value + there.derivative * there.derivative);
  return {{here.value * scale, here.derivative * scale}, thirdAt(place)};
}

}  // namespace scatterwave
