#include "boundary/transform.hpp"

#include <optional>

#include "special/gauss_legendre.hpp"

namespace scatterwave::boundary {
namespace {

class Tabulated final : public Transform {
 public:
  Tabulated(std::vector<Vector> directions, Modes modes, bool isStored, const RunControl& run)
      : directions_(std::move(directions)),
        modes_(std::move(modes)),
        isStored_(isStored),
        room_(run.memory, isStored ? 8.0 * modes_.size() * static_cast<double>(directions_.size()) : 0),
        table_(modes_.size() * (isStored ? directions_.size() : 1)) {
    parallelFor(isStored ? directions_.size() : 0, run,
                [&](std::size_t i) { modes_.evaluate(directions_[i], &table_[i * modes_.size()]); });
  }

  void synthesise(const double* modes, double* values) override {
    for (std::size_t i = 0; i < directions_.size(); ++i) values[i] = inner(rowOf(i).data(), modes, modes_.size());
  }
  void addSums(const double* values, double* modes) override {
    for (std::size_t i = 0; i < directions_.size(); ++i) addScaled(values[i], rowOf(i), modes);
  }

 private:
  std::span<const double> rowOf(std::size_t i) {
    if (isStored_) return std::span(table_).subspan(i * modes_.size(), modes_.size());
    pollCurrentRun();
    modes_.evaluate(directions_[i], table_.data());
    return table_;
  }

  std::vector<Vector> directions_;
  Modes modes_;
  bool isStored_;
  Reservation room_;
  Reals table_;
};

class Meridian final : public Transform {
 public:
  Meridian(const Modes& modes, std::span<const double> angles) : latitudes_(modes, angles) {}

  void synthesise(const double* modes, double* values) override { latitudes_.synthesise(modes, 1, values); }
  void addSums(const double* values, double* modes) override { latitudes_.addSums(values, 1, modes); }

 private:
  Latitudes latitudes_;
};

// A series is a sum of shifted windows, if its terms are divided by the window's spectrum first. The window is that of
// Barnett, Magland and af Klinteberg (2019), on a grid with four steps to the shortest wave. On a sphere the polar
// angle runs on past the poles, and is treated alike.
class Gridded final : public Transform {
 public:
  Gridded(std::span<const Vector> directions, const Modes& modes, double accuracy, const RunControl& run)
      : modes_(modes),
        width_(std::clamp(1 + static_cast<int>(std::ceil(-std::log10(accuracy))), 4, 16)),
        tall_(kLanes * (modes.dimension() == 2 ? 1 : packsFor(width_))),
        grid_({modes.terms().orders, true}, Fft::fastSize(std::max(4 * modes.degree() + 2, 2 * width_))),
        rows_(modes.dimension() == 2 ? tall_ : grid_.points() / 2 + tall_ + 1),
        room_(run.memory, 8.0 * (static_cast<double>(directions.size()) * (width_ + tall_ + 1) +
                                 rows_ * (2.0 * grid_.points() + modes.size()))),
        terms_(1UL * grid_.terms().count() * rows_),
        values_(1UL * (grid_.points() + width_) * rows_) {
    const QuadratureRule<double> rule = gaussLegendreOn(-width_ / 2.0, width_ / 2.0, 60);
    const double step = grid_.angle(1);
    for (int k = 0; k <= std::max(modes.degree(), modes.terms().orders); ++k) {
      double spectrum = 0;
      for (std::size_t i = 0; i < rule.nodes.size(); ++i)
        spectrum += rule.weights[i] * window(rule.nodes[i]) * std::cos(k * step * rule.nodes[i]);
      sharpening_.push_back(1 / spectrum);
    }
    if (modes.dimension() == 3) latitudes_.emplace(modes, rows_, [this](int order) { return sharpenedTable(order); });
    const auto addWeights = [&](double position, int count) {
      const int first = static_cast<int>(std::ceil(position - width_ / 2.0));
      for (int i = 0; i < count; ++i) weights_.push_back(i < width_ ? window(position - first - i) : 0);
      return first;
    };
    for (const Vector& d : directions) {
      int row = 0;
      if (latitudes_) row = addWeights(std::atan2(std::hypot(d.y, d.z), d.x) / step, tall_) + width_ / 2;
      for (int i = 0; !latitudes_ && i < tall_; ++i) weights_.push_back(i == 0 ? 1 : 0);
      const int column = addWeights((latitudes_ ? std::atan2(d.z, d.y) : std::atan2(d.y, d.x)) / step, width_);
      starts_.push_back((column + grid_.points()) % grid_.points() * rows_ + row);
    }
  }

  void synthesise(const double* modes, double* values) override {
    if (latitudes_) latitudes_->synthesise(modes, 1, terms_.data());
    if (!latitudes_) std::ranges::fill(terms_, 0);
    for (int i = 0; !latitudes_ && i < modes_.size(); ++i) terms_[placeOnCircle(i)] = modes[i];
    sharpen();
    grid_.synthesise(terms_.data(), rows_, values_.data());
    std::copy_n(values_.begin(), width_ * rows_, values_.end() - width_ * rows_);
    const double* weights = weights_.data();
    for (const int start : starts_) {
      Pack total{};
      for (int i = 0; i < tall_; i += kLanes) {
        Pack line{};
        for (int j = 0; j < width_; ++j)
          line = mulAdd(splat(weights[tall_ + j]), packAt(&values_[start + j * rows_ + i]), line);
        total = mulAdd(line, packAt(weights + i), total);
      }
      *values++ = sum(total);
      weights += tall_ + width_;
    }
  }

  void addSums(const double* values, double* modes) override {
    std::ranges::fill(values_, 0);
    const double* weights = weights_.data();
    for (const int start : starts_) {
      for (int i = 0; i < tall_; i += kLanes) {
        const Pack line = packAt(weights + i) * *values;
        double* at = &values_[start + i];
        for (int j = 0; j < width_; ++j, at += rows_)
          storePack(mulAdd(splat(weights[tall_ + j]), line, packAt(at)), at);
      }
      ++values;
      weights += tall_ + width_;
    }
    addScaled(1, std::span(values_).last(1UL * width_ * rows_), values_.data());
    std::ranges::fill(terms_, 0);
    grid_.addSums(values_.data(), rows_, terms_.data());
    sharpen();
    if (latitudes_) latitudes_->addSums(terms_.data(), 1, modes);
    for (int i = 0; !latitudes_ && i < modes_.size(); ++i) modes[i] += terms_[placeOnCircle(i)];
  }

 private:
  [[nodiscard]] double window(double steps) const {
    const double z = 2 * steps / width_;
    return std::exp(2.3 * width_ * (std::sqrt(std::max(0.0, 1 - z * z)) - 1));
  }

  [[nodiscard]] int placeOnCircle(int mode) const {
    return rows_ * (modes_.terms().sines || mode == 0 ? mode : 2 * mode - 1);
  }

  void sharpen() {
    for (int term = 0; term < grid_.terms().count(); ++term) {
      for (int row = 0; row < rows_; ++row) terms_[term * rows_ + row] *= sharpening_[grid_.terms().orderOf(term)];
    }
  }

  [[nodiscard]] Reals sharpenedTable(int order) const {
    const FourierGrid circle({modes_.degree(), true}, grid_.points());
    const std::size_t count = modes_.countOf(order);
    Reals angles(circle.points()), terms(count * circle.terms().count()), table;
    for (int j = 0; j < circle.points(); ++j) angles[j] = circle.angle(j);
    Reals values = Latitudes::tableAt(modes_, order, angles, false);
    circle.addSums(values.data(), count, terms.data());
    for (int term = 0; term < circle.terms().count(); ++term) {
      for (std::size_t i = 0; i < count; ++i)
        terms[term * count + i] *= sharpening_[circle.terms().orderOf(term)] / circle.points();
    }
    circle.synthesise(terms.data(), count, values.data());
    for (int row = 0; row < rows_; ++row) {
      const double* first = values.data() + (row - width_ / 2 + circle.points()) % circle.points() * count;
      table.insert(table.end(), first, first + count);
    }
    return table;
  }

  Modes modes_;
  int width_, tall_;  // of the window; and that in whole packs
  FourierGrid grid_;
  int rows_;
  Reservation room_;
  // The values go by azimuth and then by latitude, and repeat their first azimuths at the end.
  Reals terms_, values_, sharpening_, weights_;
  std::vector<int> starts_;
  std::optional<Latitudes> latitudes_;
};

}  // namespace

std::unique_ptr<Transform> Transform::at(std::vector<Vector> directions, const Modes& modes, Way way, double accuracy,
                                         const RunControl& run) {
  if (way == kGrid) return std::make_unique<Gridded>(directions, modes, accuracy, run);
  return std::make_unique<Tabulated>(std::move(directions), modes, way == kStored, run);
}

std::unique_ptr<Transform> Transform::onMeridian(std::span<const Vector> directions, const Modes& modes) {
  Reals angles;
  for (const Vector& d : directions) angles.push_back(std::atan2(d.y, d.x));
  return std::make_unique<Meridian>(modes, angles);
}

}  // namespace scatterwave::boundary
