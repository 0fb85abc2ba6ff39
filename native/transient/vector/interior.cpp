#include "transient/vector/interior.hpp"

namespace scatterwave::transient {
namespace {

// Fields are worth a thread each from so many unknowns in all.
constexpr std::size_t kWorthSharing = 6000;
// Where the field is zero on the axis, any mass there is right. This many times its neighbour's keeps it slow.
constexpr double kHeavy = 10;

}  // namespace

VectorInterior::VectorInterior(const Task& task, const RunControl& run)
    : task_(task), run_(run), azimuths_(task), outside_(Medium::of(task.multipoles->outside())) {}

std::vector<Medium> VectorInterior::mediaAt(std::span<const Query> queries) const {
  const Reals answers = ask(Topic::kMedium, 0, queries, 4, run_);
  std::vector<Medium> media;
  for (std::size_t at = 0; at < answers.size(); at += 4)
    media.push_back({answers[at], answers[at + 1], answers[at + 2], answers[at + 3]});
  return media;
}

// Near the axis m/ρ would shorten an explicit step m times. The field there goes like ρᵐ⁻¹, so from some order on it
// hardly feels the mass that keeps those nodes slow.
void VectorInterior::finish(double spacing) {
  double nearest = HUGE_VAL;
  for (const Vector& x : points_) nearest = std::min(nearest, x.y > 1e-13 ? x.y : HUGE_VAL);
  const double lastLight = 1 + std::ceil(-0.4 * std::log10(task_.kernels.accuracy));
  const double fastest = std::max(lastLight / nearest, 1.2 / spacing);
  std::vector<int> onWalls;
  for (int number = 0; number < std::ssize(task_.walls); ++number) {
    if (task_.walls[number].isSoft) std::ranges::copy(valuesOn(number, {}).places, std::back_inserter(onWalls));
  }
  orders_.resize(azimuths_.orderOf(azimuths_.fields() - 1) + 1);
  room_.emplace(run_.memory,
                (isLumped() ? 16.0 : 64.0) * each_ * std::min<double>(azimuths_.fields(), std::ssize(orders_)));
  for (int field = 0; field < azimuths_.fields(); ++field, run_.poll()) {
    const int m = azimuths_.orderOf(field);
    if (orders_[m].mass.empty()) orders_[m] = orderFor(m, mass_, onWalls, fastest);
  }
  mass_ = {};
}

VectorInterior::Order VectorInterior::orderFor(int m, BlockDiagonal mass, std::vector<int> fixed,
                                               double fastest) const {
  mass.scale([&](int place) {
    const double radius = points_[owners_[place]].y, share = m > 0 && radius > 1e-13 ? m / (radius * fastest) : 0;
    return std::max(1.0, share * share);
  });
  Order order{std::move(mass), {}, std::move(fixed), {}};
  std::vector<bool> isGiven(each_);
  for (const int place : order.fixed) isGiven[place] = true;
  for (const OnAxis& own : axis_) {
    if (!isGiven[own.place] && (m < own.least || m > own.most)) {
      isGiven[own.place] = true;
      order.fixed.push_back(own.place);
    }
    if (own.line.empty()) continue;
    order.mass(own.place, own.place) = (m > 1 ? kHeavy : 1) * order.mass(own.line[0].first, own.line[0].first);
    if (m <= 1 && !isGiven[own.place]) order.surplus.push_back(&own);
  }
  if (!isLumped()) order.inverse = order.mass.inverse(isGiven);
  return order;
}

template <class Use>
void VectorInterior::forEachField(Use use) const {
  shareIf(size() >= kWorthSharing, azimuths_.fields(), run_, [&](std::size_t field) {
    const FlushToZero flush;
    use(static_cast<int>(field), field * each_);
  });
}

void VectorInterior::addProduct(double mass, double stiffness, const double* x, double* y) const {
  forEachField([&](int field, std::size_t first) {
    const double* from = x + first;
    double* to = y + first;
    if (stiffness != 0) addStiffness(azimuths_.orderOf(field), stiffness, from, to);
    if (mass == 0) return;
    const Order& order = orderOf(field);
    order.mass.addProduct(mass, from, to, run_);
    for (const OnAxis* own : order.surplus) {
      const double weight = mass * order.mass(own->place, own->place);
      double smooth = 0;
      for (const auto& [place, share] : own->line) smooth += share * from[place];
      to[own->place] -= weight * smooth;
      for (const auto& [place, share] : own->line) to[place] -= share * weight * (from[own->place] - smooth);
    }
  });
}

Reals VectorInterior::diagonal(double mass, double /*stiffness*/) const {
  Reals all;
  all.reserve(size());
  for (int field = 0; field < azimuths_.fields(); ++field, run_.poll()) orderOf(field).mass.appendDiagonal(mass, all);
  return all;
}

void VectorInterior::invertMass(double* f, double* a) const {
  forEachField([&](int field, std::size_t first) {
    const Order& order = orderOf(field);
    double *load = f + first, *own = a + first;
    for (const OnAxis* axial : order.surplus) {
      for (const auto& [place, share] : axial->line) load[place] += share * load[axial->place];
    }
    for (const int place : order.fixed) load[place] = own[place];
    order.inverse.setProduct(load, own, run_);
    for (const OnAxis* axial : order.surplus) {
      for (const auto& [place, share] : axial->line) own[axial->place] += share * own[place];
    }
  });
}

void VectorInterior::addLoss(double factor, const double* v, double* y) const {
  if (!loss_.empty())
    forEachField([&](int, std::size_t first) { loss_.addProduct(factor, v + first, y + first, run_); });
}

void VectorInterior::addLossDiagonal(double factor, double* diagonal) const {
  Reals own;
  loss_.appendDiagonal(factor, own);
  for (int field = 0; field < azimuths_.fields(); ++field) addScaled(1, own, diagonal + 1L * field * each_);
}

std::vector<int> VectorInterior::fixed() const {
  std::vector<int> places;
  for (int field = 0; field < azimuths_.fields(); ++field) {
    for (const int place : orderOf(field).fixed) places.push_back(field * each_ + place);
  }
  return places;
}

std::vector<int> VectorInterior::inAllFields(std::span<const int> places) const {
  std::vector<int> all;
  for (int field = 0; field < azimuths_.fields(); ++field) {
    for (const int place : places) all.push_back(field * each_ + place);
  }
  return all;
}

Anchors VectorInterior::valuesAt(std::span<const int> places) const {
  Anchors anchors;
  std::vector<int> numbers(points_.size(), -1);
  std::vector<bool> isSeen(each_);
  for (const int place : places) {
    if (isSeen[place]) continue;
    isSeen[place] = true;
    int& number = numbers[owners_[place]];
    if (number < 0) {
      number = static_cast<int>(anchors.points.size());
      anchors.points.push_back(points_[owners_[place]]);
    }
    anchors.places.push_back(place);
    anchors.owners.push_back(number);
    anchors.directions.push_back(pickers_[place]);
  }
  return anchors;
}

}  // namespace scatterwave::transient
