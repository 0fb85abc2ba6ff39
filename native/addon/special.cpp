// The kernels of src/special/. Each gives one function's value and derivative, and is brief enough for the event loop.
#include "addon/records.hpp"
#include "special/prolate_radial.hpp"
#include "special/wigner.hpp"

namespace scatterwave {
namespace {

constexpr int kHighest = 100000;

std::vector<double> packed(const Radial& radial) {
  const Entry value = radial.value.plain(), derivative = radial.derivative.plain();
  return {value.real(), value.imag(), derivative.real(), derivative.imag()};
}

Outputs bessel(const Inputs& in, const RunControl& /*run*/) {
  const int dimension = in.integer("dimension", 2, 3);
  const Entry x(in.number("re"), in.number("im"));
  require(std::abs(x) > 0 && std::abs(x) < 10 * kHighest && x.imag() >= 0, "the argument");
  const std::vector<Radial> outgoing = outgoingRadial(dimension, x, in.integer("order", 0, kHighest));
  return {{"first", packed(regularRadial(dimension, x, outgoing).back())}, {"third", packed(outgoing.back())}};
}

struct Member {
  ProlateFamily family;
  double c;
  int zeros;
  ProlateAngular angular;

  explicit Member(const Inputs& in)
      : family{in.integer("twiceAlpha", -1, 2000) / 2.0},
        c(checked(in.number("c"))),
        zeros(in.integer("zeros", 0, 2000)),
        angular(family, c, zeros, 1) {}

  static double checked(double c) {
    require(c >= 0 && c <= 1000, "c");
    return c;
  }
};

Outputs prolateAngular(const Inputs& in, const RunControl& /*run*/) {
  const Member member(in);
  std::vector<double> values(2);
  member.angular.evaluate(in.number("eta"), in.number("factor"), values.data(), &values[1]);
  return {{"values", values}, {"separation", {member.family.separation(member.angular.eigenvalue(0))}}};
}

Outputs prolateRadial(const Inputs& in, const RunControl& /*run*/) {
  const Member member(in);
  const double place = in.number("place");
  require(member.c > 1e-50 && place > 1e-100 && std::isfinite(place), "the argument");
  const auto [first, third] =
      prolateKinds({member.family, member.c, member.angular.eigenvalue(0)}, member.zeros, place);
  return {{"first", packed(first)}, {"third", packed(third)}};
}

Outputs wignerRotation(const Inputs& in, const RunControl& /*run*/) {
  const int degree = in.integer("degree", 0, 1000);
  Table<Pack> d;
  wignerD(in.integer("m", -degree, degree), in.integer("k", -degree, degree), degree,
          PolarAngles(std::array{in.number("angle")}), d);
  return {{"value", {d[degree][0][0]}}};
}

Outputs wignerSymbol(const Inputs& in, const RunControl& /*run*/) {
  const int n = in.integer("j1", 0, 300), k = in.integer("j2", 0, 300), total = in.integer("j3", 0, n + k);
  std::vector<double> symbols(n + k + 2);
  const int lowest = wigner3j(n, k, in.integer("m1", -n, n), in.integer("m2", -k, k), symbols);
  return {{"value", {total < lowest ? 0 : symbols[total]}}};
}

const KernelRegistration besselRegistration("bessel", bessel);
const KernelRegistration angularRegistration("prolateAngular", prolateAngular);
const KernelRegistration radialRegistration("prolateRadial", prolateRadial);
const KernelRegistration rotationRegistration("wignerRotation", wignerRotation);
const KernelRegistration symbolRegistration("wignerSymbol", wignerSymbol);

}  // namespace
}  // namespace scatterwave
