#include "fem/readout.hpp"

#include "layers/plane_green.hpp"

namespace scatterwave::fem {
namespace {

void inChunks(std::size_t count, std::size_t size, const RunControl& run,
              const std::function<void(std::size_t first, std::size_t end)>& work) {
  parallelFor((count + size - 1) / size, run, [&](std::size_t i) { work(i * size, std::min(count, (i + 1) * size)); });
}

template <class Number>
Entry sumOf(const Entry* coefficients, const Number* values, std::size_t count) {
  Entry total = 0;
  for (std::size_t j = 0; j < count; ++j) total += coefficients[j] * values[j];
  return total;
}

}  // namespace

Readout::Readout(const Discretisation& d, const WaveRequest& request, WaveAnswer& answer, const RunControl& run)
    : d_(d), request_(request), answer_(answer), run_(run) {
  if (request.points.empty()) return;
  const boundary::Rim& rim = d.task.rim;
  const elements::Locator locator(d.task.mesh);
  std::vector<std::optional<elements::Place>> places(request.points.size());
  std::vector<double> majors(places.size());
  parallelFor(places.size(), run, [&](std::size_t p) {
    majors[p] = rim.majorAt(request.points[p]);
    if (majors[p] < rim.major) places[p] = locator.find(turned(request.points[p]), kSlack * rim.major);
  });
  for (std::size_t p = 0; p < places.size(); ++p) {
    if (const auto& place = places[p]) {
      inside_.emplace_back(p, *place);
    } else if (majors[p] - rim.focal() > (1 - 1e-4) * (rim.major - rim.focal())) {
      outside_.push_back(p);
    } else {
      run.poll();
      for (std::size_t w = 0; w < request.listed; ++w)
        answer.near[w * places.size() + p][0] =
            -lane(soundIn(rim.dimension, request.waves[w], splat(request.points[p]), rim.wavenumber).value, 0);
    }
  }
  std::ranges::sort(outside_, {}, [&](std::size_t p) { return -majors[p]; });
}

Vector Readout::turned(const Vector& x) const { return d_.task.revolves() ? Vector{x.x, std::hypot(x.y, x.z), 0} : x; }

void Readout::add(Field& sum, const Entry& value, int order, std::size_t wave, const Vector& x) const {
  const Vector& e = request_.waves[wave].place;
  const double factor = order == 0 ? 1 : 2 * std::cos(order * (std::atan2(x.z, x.y) - std::atan2(e.z, e.y)));
  sum[0] = sum[0] + partsOf(value * factor);
}

void Readout::addInside(const System& system, std::size_t first, std::span<const Values> fields) {
  const Lagrange lagrange(d_.space.lobatto().nodes);
  inChunks(inside_.size(), 64, run_, [&](std::size_t from, std::size_t end) {
    for (const auto& [p, place] : std::span(inside_).subspan(from, end - from)) {
      const std::vector<double> weights = weightsAt(lagrange, d_.basis.dimension(), place);
      const std::span<const int> nodes = d_.space.nodesOf(place.cell);
      for (std::size_t w = first; w < std::min(request_.listed, first + fields.size()); ++w) {
        Entry value = 0;
        for (std::size_t i = 0; i < nodes.size(); ++i) value += fields[w - first][nodes[i]] * weights[i];
        add(answer_.near[w * request_.points.size() + p], value, system.order, w, request_.points[p]);
      }
    }
  });
}

void Readout::addOutside(const System& system, Values coefficients) {
  const boundary::Harmonics& harmonics = system.harmonics;
  const std::size_t count = harmonics.size();
  inChunks(outside_.size(), 1 + 500000 / (count + 200), run_, [&](std::size_t from, std::size_t end) {
    std::vector<Vector> points;
    for (std::size_t i = from; i < end; ++i) points.push_back(turned(request_.points[outside_[i]]));
    const Values waves = harmonics.wavesAt(points, run_);
    for (std::size_t w = 0; w < request_.listed; ++w, run_.poll()) {
      for (std::size_t i = from; i < end; ++i)
        add(answer_.near[w * request_.points.size() + outside_[i]],
            sumOf(&coefficients[w * count], &waves[(i - from) * count], count), system.order, w,
            request_.points[outside_[i]]);
    }
  });

  for (std::size_t i = 0; i < coefficients.size(); ++i) {
    coefficients[i] *= harmonics.farFactor(static_cast<int>(i % count));
    if (i / count < answer_.scattering.size())
      answer_.scattering[i / count] += aroundAxis(system.order) * std::norm(coefficients[i]);
  }
  const std::size_t listed = request_.directions.size();
  parallelFor(listed + request_.waves.size() - request_.listed, run_, [&](std::size_t j) {
    const std::size_t echo = request_.listed + j - listed;
    const Vector direction = j < listed ? request_.directions[j] : request_.waves[echo].place * -1.0;
    std::vector<double> values(count);
    harmonics.evaluate(turned(direction), values.data());
    for (std::size_t w = j < listed ? 0 : echo; w < (j < listed ? request_.listed : echo + 1); ++w)
      add(j < listed ? answer_.far[w * listed + j] : answer_.backward[w],
          sumOf(&coefficients[w * count], values.data(), count), system.order, w, direction);
  });
}

}  // namespace scatterwave::fem
