#include "sums/accelerator.hpp"

#include <algorithm>

#include "waves/green.hpp"

namespace scatterwave {
namespace {

constexpr std::size_t kCellsAtOnce = 24;
// Below this kH, plane waves differ too little for a fit of high order.
constexpr double kLeastPhase = 3;

// Each axis has a frame of its own, whose axis a is the laboratory's (axis + a) mod 3.
Triple inFrame(const Triple& v, int axis) { return {v[axis], v[(axis + 1) % 3], v[(axis + 2) % 3]}; }
int imageOut(int image, int axis) { return (image << axis | image >> (3 - axis)) & 7; }

// Half-integer positions: index i of an image stands for ±(i + ½), and here that becomes a whole number less ½.
int signedIndex(int index, int image, int bit) { return (image & bit) != 0 ? -1 - index : index; }

std::vector<TwoFaces::Site> discSites(int steps) {
  std::vector<TwoFaces::Site> sites;
  for (int at = 0; at < 2 * steps * steps; ++at) {
    const TwoFaces::Site site{at % 2, at / 2 / steps, at / 2 % steps};
    if (std::hypot(site.row + 0.5, site.column + 0.5) <= steps) sites.push_back(site);
  }
  return sites;
}

// About as many points as sources. Twice that gains under a digit, and doubles the largest sums.
int collocationSteps(int steps) { return 2 * ((3 * steps + 3) / 4); }

// Spread evenly over an octant by the golden angle.
std::vector<Vector> octantDirections(int count) {
  std::vector<Vector> directions;
  directions.reserve(count);
  for (int i = 0; i < count; ++i)
    directions.push_back(
        directionAt(std::acos((i + 0.5) / count), kPi / 2 * std::fmod((i + 0.5) * std::numbers::phi, 1)).radial);
  return directions;
}

Triple latticeOf(const Cells& cells, int steps, int axis) {
  const auto [planes, rows, columns] = inFrame(cells.counts(), axis);
  return {planes + 1, (rows + 1) * steps, (columns + 1) * steps};
}

template <class Use>
void inBatches(std::size_t cells, const RunControl& run, Use use) {
  parallelFor((cells + kCellsAtOnce - 1) / kCellsAtOnce, run, [&](std::size_t batch) {
    const FlushToZero flush;
    use(batch * kCellsAtOnce, std::min(kCellsAtOnce, cells - batch * kCellsAtOnce));
  });
}

}  // namespace

std::vector<Vector> facePoints(double side, int steps) {
  std::vector<Vector> points;
  const int half = steps / 2;
  for (int at = 0; at < 3 * half * half; ++at) {
    const int face = at / (half * half), row = at / half % half;
    std::array<double, 3> p{};
    p[face] = side / 2;
    p[(face + 1) % 3] = (row + 0.5) * side / steps;
    p[(face + 2) % 3] = (at % half + 0.5) * side / steps;
    points.push_back({p[0], p[1], p[2]});
  }
  return points;
}

TwoFaces::TwoFaces(const Medium& medium, double side, int steps, int tested, double threshold)
    : medium_(medium),
      side_(side),
      step_(side / steps),
      sites_(discSites(steps)),
      collocation_(facePoints(3 * side, tested)),
      fit_(
          static_cast<int>(collocation_.size()), static_cast<int>(sites_.size()),
          [this](int i, int image, int j) { return field(collocation_[i], sites_[j], image); }, threshold) {}

Entry TwoFaces::field(const Vector& x, const Site& site, int image, int layer) const {
  const Vector gap =
      mirrored(x, image) - Vector{(layer + 0.5) * side_, (site.row + 0.5) * step_, (site.column + 0.5) * step_};
  const auto [value, slope] = medium_.at(length(gap) < step_ / 2 ? 0 : length(gap));
  return site.kind == 0 ? value : -slope * gap.x * step_;
}

double Accelerator::cost(const Cells& cells, const PairSums& pairs, int steps) {
  const double square = steps * steps, nodes = static_cast<double>(cells.nodes().size());
  double lattices = 0;
  for (int axis = 0; axis < 3; ++axis) {
    const auto [across, down, along] = PlaneConvolution::padded(latticeOf(cells, steps, axis), steps / 2);
    lattices += 1.0 * across * down * along;
  }
  return (3 + 9 * pairs.cost()) * nodes * square +
         static_cast<double>(cells.all().size()) * square * (900 + 40 * square) + 14 * lattices +
         30 * std::pow(square, 3);
}

double Accelerator::memory(const Cells& cells, int steps) {
  double kept = 0, scratch = 0;
  for (int axis = 0; axis < 3; ++axis) {
    const auto [own, working] = PlaneConvolution::storage(latticeOf(cells, steps, axis), steps / 2);
    kept += own;
    scratch = std::max(scratch, working);
  }
  return sizeof(Entry) * (kept + scratch + 44.0 * steps * steps * static_cast<double>(cells.all().size()));
}

Accelerator::Accelerator(std::shared_ptr<const Cells> cells, const PairSums& pairs, int steps, double threshold,
                         const RunControl& run)
    : cells_(std::move(cells)),
      pairs_(pairs),
      medium_(pairs.medium),
      steps_(steps),
      reservation_(run.memory, memory(*cells_, steps)),
      sources_(medium_, cells_->side(), steps, collocationSteps(steps), threshold),
      faces_(facePoints(cells_->side(), steps)),
      hasPlaneWaves_(medium_.wavenumber * cells_->side() >= kLeastPhase),
      waves_(hasPlaneWaves_ ? octantDirections(steps * steps / 2 + 4)
                            : facePoints(3 * cells_->side(), 2 * ((2 * steps + 4) / 5))),
      waveFit_(
          static_cast<int>(faces_.size()), static_cast<int>(waves_.size()),
          [this](int i, int image, int j) {
            const Vector wave = mirrored(waves_[j], image);
            return hasPlaneWaves_ ? std::polar(1.0, medium_.wavenumber * dot(wave, faces_[i]))
                                  : medium_.at(length(faces_[i] - wave))[0];
          },
          1e-14),
      // The adjacent cells' sources lie on two layers each way, out to two sides from the axis.
      adjacent_(steps * steps / 4, 16 * steps * steps, [this](int i, int image, int j) {
        const int wide = 2 * steps_;
        return sources_.field(faces_[i], {j % 2, j / 4 / wide, j / 4 % wide}, image, j / 2 % 2);
      }) {
  for (const Triple& offset : Cells::offsetsWithin(0)) {
    auto& gather = gathers_.emplace_back();
    for (int image = 0; image < 8; ++image) {
      for (const auto& [kind, row, column] : sources_.sites()) {
        Triple at{signedIndex(0, image, 1) + offset[0], signedIndex(row, image, 2) + offset[1] * steps,
                  signedIndex(column, image, 4) + offset[2] * steps};
        int own = 0;
        for (int a = 0; a < 3; ++a) {
          own |= at[a] < 0 ? 1 << a : 0;
          at[a] = signedIndex(at[a], own, 1 << a);
        }
        gather.emplace_back(own * 16 * steps * steps + ((at[1] * 2 * steps + at[2]) * 2 + at[0]) * 2 + kind,
                            kind == 1 && ((own ^ image) & 1) != 0 ? -1 : 1);
      }
    }
  }
  const double side = cells_->side(), step = sources_.step();
  for (int axis = 0; axis < 3; ++axis) {
    const auto kernel = [&](int planes, int rows, int columns) {
      const auto [value, slope] = medium_.at(length({planes * side, rows * step, columns * step}));
      return std::array{value, -slope * (planes * side * step)};
    };
    convolutions_.push_back(
        std::make_unique<PlaneConvolution>(latticeOf(*cells_, steps, axis), steps / 2, kernel, run));
  }
}

Accelerator::Strengths Accelerator::equivalents(const Sheets& sheets, const RunControl& run) const {
  const std::vector<Source> sources = cells_->sources(sheets);
  const std::vector<Vector>& points = sources_.collocation();
  const std::size_t octant = points.size(), face = octant / 3, width = 8 * sources_.sites().size();
  std::vector<Vectors> packs(8 * octant / kLanes);
  for (std::size_t i = 0; i < 8 * octant; ++i)
    setLane(packs[i / kLanes], static_cast<int>(i % kLanes),
            mirrored(points[i % octant], static_cast<int>(i / octant)));
  Strengths strengths;
  for (Values& own : strengths) own.resize(width * cells_->all().size());
  inBatches(cells_->all().size(), run, [&](std::size_t first, std::size_t count) {
    Values fields;
    std::vector<Targets> targets(packs.size());
    for (const Cell& cell : std::span(cells_->all()).subspan(first, count)) {
      const Vector centre = cells_->centre(cell);
      for (std::size_t i = 0; i < packs.size(); ++i) targets[i].point = packs[i] + splat(centre);
      const std::array own{std::span(sources).subspan(cell.first, cell.count)};
      for (const TracePack& sums : pairs_(own, centre, targets, false, run)) {
        for (int i = 0; i < kLanes; ++i) fields.push_back(entryOf(lane(sums.value, i)));
      }
    }
    for (int axis = 0; axis < 3; ++axis) {
      Values turned(fields.size());
      for (std::size_t at = 0; at < 24 * count; ++at) {
        const std::size_t image = imageOut(static_cast<int>(at / 3 % 8), axis);
        std::copy_n(&fields[((at / 24 * 8 + image) * 3 + (at + axis) % 3) * face], face, &turned[at * face]);
      }
      std::ranges::copy(sources_.fit(std::move(turned)), &strengths[axis][first * width]);
    }
  });
  return strengths;
}

void Accelerator::convolve(int axis, const Values& strengths, Values& faces, Values& scratch,
                           const RunControl& run) const {
  const std::vector<TwoFaces::Site>& sites = sources_.sites();
  const int half = steps_ / 2;
  std::vector<std::vector<std::size_t>> layers(cells_->counts()[axis]);
  for (std::size_t c = 0; c < cells_->all().size(); ++c) layers[cells_->all()[c].at[axis]].push_back(c);
  // Calls use(cell, image, place of a row and column) for the images that lie on a plane.
  const auto overImages = [&](int plane, int stride, auto use) {
    for (int image = 0; image < 8; ++image) {
      const int layer = plane - 1 + (image & 1);
      if (layer < 0 || layer >= static_cast<int>(layers.size())) continue;
      for (const std::size_t c : layers[layer]) {
        const Triple at = inFrame(cells_->all()[c].at, axis);
        use(c, image, [&](int row, int column) {
          return ((at[1] + 1) * steps_ + signedIndex(row, image, 2)) * stride + (at[2] + 1) * steps_ +
                 signedIndex(column, image, 4);
        });
      }
    }
  };
  const auto fill = [&](int plane, Entry* monopoles, Entry* dipoles, int stride) {
    overImages(plane, stride, [&](std::size_t c, int image, auto place) {
      const Entry* strength = &strengths[(8 * c + image) * sites.size()];
      for (const auto& [kind, row, column] : sites) {
        (kind == 0 ? monopoles : dipoles)[place(row, column)] += kind == 1 && (image & 1) != 0 ? -*strength : *strength;
        ++strength;
      }
    });
  };
  const auto read = [&](int plane, const Entry* field, int stride) {
    overImages(plane, stride, [&](std::size_t c, int image, auto place) {
      Entry* face = &faces[((8 * c + imageOut(image, axis)) * 3 + axis) * half * half];
      for (int i = 0; i < half * half; ++i) face[i] = field[place(i / half, i % half)];
    });
  };
  convolutions_[axis]->apply(fill, read, scratch, run);
}

void Accelerator::subtractAdjacent(int axis, const Values& strengths, std::size_t first, std::size_t count,
                                   Values& faces) const {
  const std::size_t width = 128UL * steps_ * steps_, face = 1UL * steps_ * steps_ / 4;
  Values gathered(width * count);
  for (const Triple& offset : Cells::offsetsWithin(0)) {
    const Triple own = inFrame(offset, axis);
    const auto& gather = gathers_[9 * own[0] + 3 * own[1] + own[2] + 13];
    for (std::size_t c = 0; c < count; ++c) {
      const int other = cells_->find(cells_->all()[first + c], offset);
      for (std::size_t j = 0; other >= 0 && j < gather.size(); ++j)
        gathered[c * width + gather[j].first] += strengths[other * gather.size() + j] * double{gather[j].second};
    }
  }
  const Values fields = adjacent_.apply(std::move(gathered));
  for (std::size_t at = 0; at < 8 * count; ++at) {
    Entry* to = &faces[((at / 8 * 8 + imageOut(static_cast<int>(at % 8), axis)) * 3 + axis) * face];
    for (std::size_t i = 0; i < face; ++i) to[i] -= fields[at * face + i];
  }
}

// The targets are about the cell's centre.
TracePack Accelerator::inside(const Entry* amplitudes, const Targets& targets) const {
  const std::size_t count = waves_.size();
  TracePack sums;
  if (!hasPlaneWaves_) {
    std::vector<Source> sources;
    for (std::size_t j = 0; j < 8 * count; ++j)
      sources.push_back({mirrored(waves_[j % count], static_cast<int>(j / count)), {}, partsOf(amplitudes[j]), {}});
    return medium_.with([&](const auto& green) { return sumSources<true>(green, targets, sources, 0); });
  }
  // Opposite waves share a cosine and a sine.
  for (int image = 0; image < 4; ++image) {
    for (std::size_t j = 0; j < count; ++j) {
      const Vectors wave = splat(mirrored(waves_[j], image) * medium_.wavenumber);
      const Entry there = amplitudes[image * count + j], back = amplitudes[(7 - image) * count + j];
      const Complex<Pack> even = splat(partsOf(there + back)), odd = splat(timesI(partsOf(there - back)));
      const auto [sine, cosine] = sineCosine(dot(wave, targets.point));
      sums.value = mulAdd(even, cosine, mulAdd(odd, sine, sums.value));
      sums.flux = mulAdd(mulSub(even, sine, odd * cosine), dot(wave, targets.normal), sums.flux);
    }
  }
  return sums;
}

void Accelerator::add(const Sheets& sheets, Traces& traces, const RunControl& run) const {
  const Strengths strengths = equivalents(sheets, run);
  const std::size_t width = 8 * faces_.size();
  Values faces(width * cells_->all().size()), scratch;
  for (int axis = 0; axis < 3; ++axis) convolve(axis, strengths[axis], faces, scratch, run);
  inBatches(cells_->all().size(), run, [&](std::size_t first, std::size_t count) {
    Values own(&faces[first * width], &faces[first * width] + count * width);
    for (int axis = 0; axis < 3; ++axis) subtractAdjacent(axis, strengths[axis], first, count, own);
    const Values amplitudes = waveFit_.solve(std::move(own));
    for (std::size_t c = 0; c < count; ++c) {
      const Cell& cell = cells_->all()[first + c];
      std::vector<TracePack> sums;
      for (const auto& [point, normal] : cells_->targets(cell)) {
        run.poll();
        sums.push_back(inside(&amplitudes[8 * waves_.size() * c], {point - splat(cells_->centre(cell)), normal}));
      }
      cells_->add(cell, sums, traces);
    }
  });
}

}  // namespace scatterwave
