#include "polar/angular.hpp"

#include "core/thread_pool.hpp"

namespace scatterwave::volume {
namespace {

constexpr int kBatch = 8;

// The crossings are in order. The widest gap tells its top most surely, and the jumps give the rest.
Entry meanOf(const Paint& paint, std::span<const Crossing> crossings) {
  const auto gapAfter = [&](std::size_t i) {
    return i + 1 < crossings.size() ? crossings[i + 1].angle - crossings[i].angle
                                    : crossings[0].angle + 2 * kPi - crossings[i].angle;
  };
  std::size_t widest = 0;
  for (std::size_t i = 1; i < crossings.size(); ++i) widest = gapAfter(i) > gapAfter(widest) ? i : widest;
  const double start = crossings[widest].angle + gapAfter(widest) / 2;
  Entry mean = paint(crossings[widest].after);
  for (const Crossing& crossing : crossings) {
    const double left = (start - crossing.angle) / (2 * kPi);
    mean += (paint(crossing.after) - paint(crossing.before)) * (left - std::floor(left));
  }
  return mean;
}

}  // namespace

AngularProduct::AngularProduct(const Task& task, const std::vector<Ring>& rings, std::span<const double> radii,
                               int modes, const RunControl& run)
    : modes_(modes),
      fft_(Fft::fastSize(4 * modes + 1)),
      run_(run),
      samples_(static_cast<int>(radii.size()), fft_.size()),
      means_(radii.size()) {
  parallelFor(radii.size(), run, [&](std::size_t j) {
    const Values own = potentialOn(task, rings[j / (radii.size() / rings.size())], radii[j]);
    std::ranges::copy(own, samples_[static_cast<int>(j)]);
    means_[j] = std::accumulate(own.begin(), own.end(), Entry()) / (1.0 * fft_.size());
  });
}

Values AngularProduct::seriesOf(std::span<const Crossing> crossings,
                                const std::function<Entry(const Crossing&)>& weight,
                                const std::function<Entry(int, const Entry&)>& coefficient) const {
  const int size = fft_.size();
  Values row(size);
  for (const Crossing& crossing : crossings) {
    const Entry turn = std::polar(1.0, -crossing.angle);
    Entry rising = weight(crossing), falling = rising;
    row[0] += rising;
    for (int l = 1; l <= 2 * modes_; ++l) {
      row[l] += rising = product(rising, turn);
      row[size - l] += falling = product(falling, std::conj(turn));
    }
  }
  for (int l = -2 * modes_; l <= 2 * modes_; ++l) row[(l + size) % size] = coefficient(l, row[(l + size) % size]);
  fft_.backward(row.data());
  return row;
}

Values AngularProduct::potentialOn(const Task& task, const Ring& ring, double radius) const {
  const Medium& medium = task.medium;
  const int size = fft_.size();
  const auto pointAt = [&](double angle) { return Vector{radius * std::cos(angle), radius * std::sin(angle), 0}; };
  std::vector<Crossing> crossings;
  crossings.reserve(ring.arcs.size());
  for (const Arc& arc : ring.arcs) crossings.push_back(crossingOf(medium, arc, radius));
  std::ranges::sort(crossings, {}, &Crossing::angle);

  Canvas canvas{static_cast<std::size_t>(size), {}, {}, {}};
  canvas.smoothed = [&](const Paint& paint) {
    if (crossings.empty()) return Values(size, paint(ring.top));
    return seriesOf(
        crossings, [&](const Crossing& c) { return paint(c.after) - paint(c.before); },
        [&](int l, const Entry& sum) {
          return l == 0 ? meanOf(paint, crossings) : product(sum, {0, -1 / (2 * kPi * l)});
        });
  };
  canvas.visit = [&](const Box& box, const auto& body) {
    for (int j = 0; j < size && box.distance({}) <= radius; ++j) body(j, pointAt(2 * kPi * j / size));
  };
  Values m = medium.paintOn(canvas);

  if (task.corrected && !crossings.empty()) {
    // Along the normal the modes end at (M + ½)/(r cos), and a layer is δ(θ)/(r cos).
    const auto layer = [&](const Crossing& c) {
      return missingLayer(task.wavenumber, medium.jump(pointAt(c.angle), c.after, c.before), modes_ + 0.5) *
             std::pow(radius * c.cosine, 2);
    };
    const Values added = seriesOf(crossings, layer, [](int, const Entry& sum) { return sum / (2 * kPi); });
    for (int j = 0; j < size; ++j) m[j] += added[j];
  }
  for (Entry& value : m) value *= task.wavenumber * task.wavenumber;
  return m;
}

Values AngularProduct::times(const Values& v) const {
  const int nodes = samples_.rows(), size = fft_.size();
  Values result = zeros(v.size());
  parallelFor((nodes + kBatch - 1) / kBatch, run_, [&](std::size_t batch) {
    const int first = kBatch * static_cast<int>(batch), count = std::min(kBatch, nodes - first);
    Table<Entry> rows(kBatch + 1, size);
    const auto overModes = [&](auto move) {
      for (int l = -modes_; l <= modes_; ++l) {
        for (int b = 0; b < count; ++b) move(rows[b][l < 0 ? l + size : l], 1UL * (l + modes_) * nodes + first + b);
      }
    };
    overModes([&](Entry& mode, std::size_t at) { mode = v[at] * (1.0 / size); });
    for (int b = 0; b < count; ++b) {
      Entry* __restrict values = rows[kBatch];
      const Entry* potential = samples_[first + b];
      fft_.backward(rows[b], values);
      for (int j = 0; j < size; ++j) values[j] = product(values[j], potential[j]);
      fft_.forward(values, rows[b]);
    }
    overModes([&](const Entry& mode, std::size_t at) { result[at] = mode; });
  });
  return result;
}

double AngularProduct::asymmetry(std::span<const double> weights) const {
  double kept = 0, total = 0;
  for (int j = 0; j < samples_.rows(); ++j, run_.poll()) {
    kept += weights[j] * std::norm(means_[j]) * fft_.size();
    for (int i = 0; i < fft_.size(); ++i)
      total += weights[j] * product(std::conj(samples_[j][i]), samples_[j][i]).real();
  }
  return total > 0 ? 1 - kept / total : 1;
}

}  // namespace scatterwave::volume
