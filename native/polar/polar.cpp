#include "polar/polar.hpp"

#include "core/thread_pool.hpp"
#include "polar/angular.hpp"
#include "polar/layered.hpp"
#include "polar/scaled_bessel.hpp"
#include "special/gauss_legendre.hpp"
#include "special/lagrange.hpp"

namespace scatterwave::volume {
namespace {

constexpr double kWorkingLists = 10;
// The layers help while they hold most of the medium.
constexpr double kMostAsymmetry = 0.5;

double angleOf(const Vector& x) { return std::atan2(x.y, x.x); }
Entry powerOfI(int power) { return std::array<Entry, 4>{{1, {0, 1}, -1, {0, -1}}}[power & 3]; }

// Values run over the modes from −M to M, with the nodes fastest.
struct PolarGrid {
  std::vector<Ring> rings;
  int modes, order;
  double k;
  Lagrange basis{chebyshevZeros(order)};
  std::vector<double> radii{}, weights{};  // for ∫ r dr

  void placeNodes() {
    const QuadratureRule<double> rule = gaussLegendreOn(-1, 1, order);
    std::vector<double> own(order), values(order);
    for (int j = 0; j < order; ++j) {
      basis.evaluate(rule.nodes[j], values.data());
      for (int i = 0; i < order; ++i) own[i] += rule.weights[j] * values[i];
    }
    const std::vector<double> places = chebyshevZeros(order);
    for (const Ring& ring : rings) {
      for (int i = 0; i < order; ++i)
        weights.push_back(own[i] * radii.emplace_back(ring.radius(places[i])) * ring.slope(places[i]));
    }
  }

  [[nodiscard]] std::size_t size() const { return (2 * modes + 1) * radii.size(); }
  [[nodiscard]] std::size_t start(int l) const { return (l + modes) * radii.size(); }
  [[nodiscard]] double edge() const { return rings.back().radius(1); }

  // Opposite modes share their moments, and so a thread.
  void overModes(const RunControl& run, const std::function<void(int)>& body) const {
    parallelFor(modes + 1, run, [&](std::size_t l) {
      body(static_cast<int>(l));
      if (l > 0) body(-static_cast<int>(l));
    });
  }

  // Σ coefficient(l) exp(ilθ).
  template <class Coefficient>
  [[nodiscard]] Entry sum(double angle, Coefficient coefficient) const {
    const Entry turn = std::polar(1.0, angle);
    Entry total = coefficient(0), phase = 1;
    for (int l = 1; l <= modes; ++l) {
      phase = product(phase, turn);
      total += product(phase, coefficient(l)) + product(std::conj(phase), coefficient(-l));
    }
    return total;
  }

  // Jacobi and Anger's iˡ J_l(kr), or Graf's H_l(k r_>) J_l(k r_<), times exp(−ilα). Orders are |l|.
  [[nodiscard]] Values incident(const Incident& wave, const RunControl& run) const {
    const bool isPlane = wave.type == Incident::kPlane;
    const double distance = std::max(length(wave.place), 1e-12 * radii[0]);
    const ScaledBessel source(isPlane ? 1 : k * distance, modes);
    Values field(size()), turns;
    for (int l = 0; l <= modes; ++l) turns.push_back(std::polar(1.0, -l * angleOf(wave.place)));
    parallelFor(radii.size(), run, [&](std::size_t j) {
      const ScaledBessel own(k * radii[j], modes);
      const ScaledBessel &inner = radii[j] < distance ? own : source, &outer = radii[j] < distance ? source : own;
      const std::vector<double> scale = isPlane ? own.inverseSize() : outer.decayFrom(inner);
      for (int l = 0; l <= modes; ++l) {
        const Entry radial = (isPlane ? powerOfI(l) * own.regular[l] : outer.outgoing[l] * inner.regular[l]) * scale[l];
        field[start(l) + j] = product(radial, turns[l]);
        field[start(-l) + j] = product(radial, std::conj(turns[l]));
      }
    });
    return field;
  }
};

// The scattered field −G∗q. Outside it is Σ T_l H_l(kr) exp(ilθ).
class Scattered {
 public:
  Scattered(const PolarGrid& grid, const Sweeps& sweeps, const Values& q, const RunControl& run)
      : grid_(grid),
        edge_(grid.k * grid.edge(), grid.modes),
        inverse_(edge_.inverseSize()),
        inside_(q.size()),
        leaving_(2 * grid.modes + 1) {
    grid.overModes(run, [&](int l) {
      leaving_[l + grid.modes] = -sweeps.convolve(l, &q[grid.start(l)], &inside_[grid.start(l)]);
    });
  }

  [[nodiscard]] Entry far(const Vector& direction) const {
    return std::polar(std::sqrt(2 / (kPi * grid_.k)), -kPi / 4) *
           grid_.sum(angleOf(direction), [&](int l) { return product(powerOfI(-std::abs(l)), amplitude(l)); });
  }

  [[nodiscard]] double scattering() const {
    double total = 0;
    for (int l = -grid_.modes; l <= grid_.modes; ++l) total += std::norm(amplitude(l));
    return 4 * total / grid_.k;
  }

  [[nodiscard]] Entry at(const Vector& x) const {
    const double r = length(x);
    if (r >= grid_.edge()) {
      const ScaledBessel own(grid_.k * r, grid_.modes);
      const std::vector<double> decay = own.decayFrom(edge_);
      return grid_.sum(angleOf(x), [&](int l) {
        return product(own.outgoing[std::abs(l)], leaving_[l + grid_.modes]) * decay[std::abs(l)];
      });
    }
    const auto ring = std::ranges::upper_bound(grid_.rings, r, {}, [](const Ring& each) { return each.radius(1); });
    std::vector<double> weights(grid_.order);
    grid_.basis.evaluate(ring->place(r), weights.data());
    return grid_.sum(angleOf(x), [&](int l) {
      return -std::inner_product(weights.begin(), weights.end(),
                                 &inside_[grid_.start(l) + (ring - grid_.rings.begin()) * grid_.order], Entry());
    });
  }

 private:
  [[nodiscard]] Entry amplitude(int l) const { return leaving_[l + grid_.modes] * inverse_[std::abs(l)]; }

  const PolarGrid& grid_;
  ScaledBessel edge_;
  std::vector<double> inverse_;
  Values inside_, leaving_;
};

}  // namespace

Summary solvePolar(const Task& task, RingLimits limits, WaveAnswer& answer, const RunControl& run) {
  const WaveRequest& request = task.request;
  for (const Incident& wave : request.waves) {
    if (wave.type != Incident::kPlane) limits.sources.push_back(length(wave.place));
  }
  PolarGrid grid{ringsOf(task.medium, limits, run), limits.modes, limits.order, task.wavenumber};
  grid.placeNodes();
  const Reservation working(run.memory, kWorkingLists * sizeof(Entry) * static_cast<double>(grid.size()));
  const AngularProduct potential(task, grid.rings, grid.radii, grid.modes, run);
  const Sweeps sweeps(grid.rings, grid.modes, grid.order, grid.k, run);
  std::optional<LayeredInverse> layered;
  if (task.preconditioned.value_or(potential.asymmetry(grid.weights) < kMostAsymmetry))
    layered.emplace(sweeps, grid.modes, potential.means(), run);

  // It acts on the right, so the residual is the equation's own.
  const auto fieldFrom = [&](const Values& y) {
    Values v = y;
    if (layered) grid.overModes(run, [&](int l) { layered->solve(l, &y[grid.start(l)], &v[grid.start(l)]); });
    return v;
  };
  const auto equation = [&](const Values& y) {
    Values v = fieldFrom(y);
    const Values q = potential.times(v);
    grid.overModes(run, [&](int l) {
      Values field(grid.radii.size());
      sweeps.convolve(l, &q[grid.start(l)], field.data());
      for (std::size_t j = 0; j < field.size(); ++j) v[grid.start(l) + j] += field[j];
    });
    return v;
  };

  Krylov krylov(equation, task.krylov, run);
  for (std::size_t w = 0; w < request.waves.size(); ++w) {
    const Incident& wave = request.waves[w];
    const Values v = fieldFrom(krylov.solve(grid.incident(wave, run), {})), q = potential.times(v);
    const Scattered scattered(grid, sweeps, q, run);
    if (wave.type == Incident::kPlane) answer.backward[w] = fieldOf(scattered.far(wave.place * -1.0));
    if (w >= request.listed) continue;
    const std::size_t directions = request.directions.size(), points = request.points.size();
    parallelFor(directions, run,
                [&](std::size_t j) { answer.far[w * directions + j] = fieldOf(scattered.far(request.directions[j])); });
    parallelFor(points, run,
                [&](std::size_t p) { answer.near[w * points + p] = fieldOf(scattered.at(request.points[p])); });
    if (request.crossSections) answer.scattering[w] = scattered.scattering();
    for (std::size_t i = 0; i < v.size() && request.crossSections && task.absorbs; ++i)
      answer.absorption[w] -=
          2 * kPi / grid.k * grid.weights[i % grid.radii.size()] * product(std::conj(v[i]), q[i]).imag();
  }
  return {grid.size(), krylov.report(), layered.has_value()};
}

}  // namespace scatterwave::volume
