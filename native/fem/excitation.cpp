#include "fem/excitation.hpp"

#include <numeric>

#include "core/thread_pool.hpp"
#include "layers/plane_green.hpp"

namespace scatterwave::fem {
namespace {

using elements::Point;

template <class Item>
std::span<const Item> partOf(const std::vector<Item>& all, std::size_t piece, std::size_t each) {
  return std::span(all).subspan(piece * each, each);
}

// One of the basis's fields, at the points of a piece with these nodes.
Values fieldOn(const elements::Basis& basis, int which, std::span<const int> nodes, const Values& field) {
  Values own, values(basis.points());
  for (const int node : nodes) own.push_back(field[node]);
  basis.addField(which, own.data(), values.data());
  return values;
}

// On a ring, a source's orders die out as exp(−mα), and those beyond twice the steps are taken for lower ones.
int stepsAround(const Incident& wave, std::span<const Point> points, int highestOrder) {
  constexpr double kDigits = 28;
  if (wave.type == Incident::kPlane) return 1 + highestOrder;
  double excess = HUGE_VAL;
  for (const Point& point : points) {
    const Vector gap = point.position - wave.place;
    excess = std::min(excess, dot(gap, gap) / std::abs(2 * point.position.y * wave.place.y));
  }
  // Beside a source in the medium the limit holds. It grows from solve to solve, so that their change shows it.
  return 1 + highestOrder +
         static_cast<int>(std::min(0.5 * highestOrder * highestOrder, kDigits / 2 / std::acosh(1 + excess)));
}

template <class Test>
bool anyPoint(const Discretisation& d, std::size_t cell, Test test) {
  for (std::size_t i = cell * d.basis.points(); i < (cell + 1) * d.basis.points(); ++i) {
    if (test(i)) return true;
  }
  return false;
}

}  // namespace

Excitation::Excitation(const Discretisation& d, const Incident& wave, const Drive& drive, int order,
                       const RunControl& run)
    : d_(d), wave_(wave), drive_(drive), order_(order), run_(run) {
  if (d.task.revolves()) wave_.place = {wave.place.x, std::hypot(wave.place.y, wave.place.z), 0};
}

// uₘ is the mean of u cos mφ over half a circle, by the midpoint rule.
std::vector<Excitation::Sample> Excitation::incidentAt(std::span<const Point> points) const {
  std::vector<Sample> samples(points.size());
  if (magnitude(wave_.strength[0]) == 0) return samples;
  const Task& task = d_.task;
  const int steps = task.revolves() ? stepsAround(wave_, points, task.highestOrder) : 1;
  std::vector<std::pair<Entry, double>> azimuths{{1, 1}};
  for (int j = 0; task.revolves() && j < steps; ++j) {
    azimuths.resize(steps);
    azimuths[j] = {std::polar(1.0, kPi * (j + 0.5) / steps), std::cos(order_ * kPi * (j + 0.5) / steps) / steps};
  }
  for (std::size_t first = 0; first < points.size(); first += kLanes) {
    Vectors x;
    for (int i = 0; i < kLanes; ++i) setLane(x, i, points[std::min(first + i, points.size() - 1)].position);
    Complex<Pack> value{};
    Fields gradient{};
    for (const auto& [turn, weight] : azimuths) {
      const double c = turn.real(), s = turn.imag();
      const Incident::Sound sound =
          soundIn(task.rim.dimension, wave_, {x.x, x.y * c, x.z + x.y * s}, task.rim.wavenumber);
      const auto back = [&](const Vectors& g) { return Vectors{g.x, g.y * c + g.z * s, g.z * c - g.y * s}; };
      value = value + sound.value * weight;
      gradient = gradient + Fields{back(sound.gradient.re), back(sound.gradient.im)} * weight;
    }
    for (int i = 0; i < kLanes && first + i < points.size(); ++i) {
      const Field g = lane(gradient, i);
      samples[first + i] = {entryOf(lane(value, i)),
                            {entryOf(g[0]), entryOf(g[1]), task.revolves() ? 0 : entryOf(g[2])}};
    }
  }
  return samples;
}

Values Excitation::drivenOn(const Surface& walls, std::size_t face) const {
  Values own(walls.basis.nodes()), values(walls.basis.points());
  if (drive_.surface.values.empty()) return values;
  for (std::size_t i = 0; i < own.size(); ++i) own[i] = drive_.surface.at(face, face * own.size() + i);
  walls.basis.addField(0, own.data(), values.data());
  const Vector& e = wave_.place;
  const Vector direction = !d_.task.revolves() ? e : Vector{order_ == 0 ? e.x : 0, order_ == 1 ? e.y / 2 : 0, 0};
  for (std::size_t i = 0; i < values.size(); ++i)
    values[i] *= drive_.isDirected ? -dot(walls.points[face * values.size() + i].normal, direction)
                 : order_ == 0     ? 1
                                   : 0;
  return values;
}

// ∫ (f v − (a − 1) ∇u_inc·∇v + k²(b − 1) u_inc v), or nothing.
Values Excitation::cellLoad(std::size_t cell) const {
  const bool isDriven = !drive_.volume.values.empty() && order_ == 0;
  if (!isDriven && !anyPoint(d_, cell, [&](std::size_t i) { return d_.stiffness(i) != 1.0 || d_.mass(i) != 1.0; }))
    return {};
  const std::size_t count = d_.basis.points();
  const auto points = partOf(d_.points, cell, count);
  const std::vector<Sample> incident = incidentAt(points);
  const double k = d_.task.rim.wavenumber;
  Values load(d_.basis.nodes()), density(count);
  for (int field = 0; field <= d_.basis.dimension(); ++field) {
    for (std::size_t i = 0, at = cell * count; i < count; ++i, ++at) {
      const Entry a = d_.stiffness(at) - 1.0, b = d_.mass(at) - 1.0, f = isDriven ? drive_.volume.at(cell, at) : 0;
      density[i] =
          points[i].measure * (field > 0 ? -a * incident[i].along(points[i].dual[field - 1])
                                         : f + (k * k * b - a * centrifugal(order_, points[i])) * incident[i].value);
    }
    d_.basis.addMoments(field, density.data(), load.data());
  }
  return load;
}

void Excitation::fill(Values& load, Values& field) const {
  load = field = Values(d_.space.size());
  const auto add = [&](const Values& own, std::span<const int> nodes) {
    for (std::size_t i = 0; i < own.size(); ++i) load[nodes[i]] += own[i];
  };
  std::vector<Values> cells(d_.task.mesh.cells());
  parallelFor(cells.size(), run_, [&](std::size_t cell) { cells[cell] = cellLoad(cell); });
  for (int cell = 0; cell < std::ssize(cells); ++cell) add(cells[cell], d_.space.nodesOf(cell));

  for (std::size_t face = 0; face < d_.walls.faces.size(); ++face) {
    run_.poll();
    const Wall& wall = d_.wallOf(face);
    const Surface& surface = wall.isSoft ? d_.wallNodes : d_.walls;
    const auto points = partOf(surface.points, face, surface.basis.points());
    const auto nodes = partOf(surface.nodes, face, surface.basis.nodes());
    const std::vector<Sample> incident = incidentAt(points);
    Values values = drivenOn(surface, face), own(nodes.size());
    if (wall.isSoft) {
      for (std::size_t i = 0; i < nodes.size(); ++i) field[nodes[i]] = values[i] - incident[i].value;
      continue;
    }
    // ∫ (∂u_inc/∂n + iμ u_inc − g) v, where n is against the face's normal.
    for (std::size_t i = 0; i < points.size(); ++i)
      values[i] = points[i].measure *
                  (Entry(0, 1) * wall.impedance * incident[i].value - incident[i].along(points[i].normal) - values[i]);
    surface.basis.addMoments(0, values.data(), own.data());
    add(own, nodes);
  }
}

// ∫ (k² Im b |u|² − Im a |∇u|²).
double Excitation::cellAbsorption(std::size_t cell, const Values& field) const {
  if (!anyPoint(d_, cell, [&](std::size_t i) { return d_.stiffness(i).imag() != 0 || d_.mass(i).imag() != 0; }))
    return 0;
  const std::size_t count = d_.basis.points();
  const auto points = partOf(d_.points, cell, count);
  const std::vector<Sample> incident = incidentAt(points);
  std::array<Values, 4> fields;
  for (int which = 0; which < 4; ++which)
    fields[which] = which > d_.basis.dimension()
                        ? Values(count)
                        : fieldOn(d_.basis, which, d_.space.nodesOf(static_cast<int>(cell)), field);
  double total = 0;
  for (std::size_t i = 0, at = cell * count; i < count; ++i, ++at) {
    const double square = std::norm(fields[0][i] + incident[i].value);
    double steepness = centrifugal(order_, points[i]) * square;
    for (const Vector& axis : {Vector{1, 0, 0}, Vector{0, 1, 0}, Vector{0, 0, 1}})
      steepness += std::norm(points[i].along(axis, std::array{fields[1][i], fields[2][i], fields[3][i]}) +
                             incident[i].along(axis));
    total += points[i].measure *
             (std::pow(d_.task.rim.wavenumber, 2) * d_.mass(at).imag() * square - d_.stiffness(at).imag() * steepness);
  }
  return total;
}

double Excitation::absorption(const Values& field) const {
  std::vector<double> cells(d_.task.mesh.cells());
  parallelFor(cells.size(), run_, [&](std::size_t cell) { cells[cell] = cellAbsorption(cell, field); });
  double total = std::accumulate(cells.begin(), cells.end(), 0.0);
  const Surface& walls = d_.walls;
  for (std::size_t face = 0; face < walls.faces.size(); ++face) {
    const double loss = d_.wallOf(face).impedance.real();
    if (loss == 0) continue;
    const auto points = partOf(walls.points, face, walls.basis.points());
    const std::vector<Sample> incident = incidentAt(points);
    const Values scattered = fieldOn(walls.basis, 0, partOf(walls.nodes, face, walls.basis.nodes()), field);
    for (std::size_t i = 0; i < points.size(); ++i)
      total += loss * points[i].measure * std::norm(scattered[i] + incident[i].value);
  }
  return total / d_.task.rim.wavenumber;
}

}  // namespace scatterwave::fem
