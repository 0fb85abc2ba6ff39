#include "boundary/vector_transform.hpp"

#include <numbers>

namespace scatterwave::boundary {
namespace {

constexpr std::array kAxes{&Vector::x, &Vector::y, &Vector::z};

class Cartesian final : public VectorTransform {
 public:
  Cartesian(const std::vector<Vector>& directions, const Multipoles& multipoles, Transform::Way way, double accuracy,
            const RunControl& run)
      : components_(multipoles.components()),
        size_(multipoles.cartesian().size()),
        scalar_(Transform::at(directions, multipoles.cartesian(), way, accuracy, run)),
        modes_(3 * size_),
        values_(directions.size()) {}

  void addValues(const double* coefficients, Vector* values) override {
    std::ranges::fill(modes_, 0);
    for (int row = 0; row < components_.rows(); ++row) components_.addRow(row, coefficients[row], modes_.data());
    for (std::size_t axis = 0; axis < 3; ++axis) {
      scalar_->synthesise(&modes_[axis * size_], values_.data());
      for (std::size_t i = 0; i < values_.size(); ++i) values[i].*kAxes[axis] += values_[i];
    }
  }

  void setSums(const Vector* values, double* coefficients) override {
    std::ranges::fill(modes_, 0);
    for (std::size_t axis = 0; axis < 3; ++axis) {
      for (std::size_t i = 0; i < values_.size(); ++i) values_[i] = values[i].*kAxes[axis];
      scalar_->addSums(values_.data(), &modes_[axis * size_]);
    }
    for (int row = 0; row < components_.rows(); ++row) coefficients[row] = components_.rowTimes(row, modes_.data());
  }

 private:
  const Sparse& components_;
  std::size_t size_;
  std::unique_ptr<Transform> scalar_;
  Reals modes_, values_;
};

// With a = P̄′/g and b = −mP̄/(g sin θ), U has the amplitudes (a, b) along θ and φ, and V has (b, a). So their sum and
// their difference each need one table.
class Meridian final : public VectorTransform {
 public:
  Meridian(const std::vector<Vector>& directions, const Multipoles& multipoles, const RunControl& run)
      : multipoles_(multipoles),
        room_(run.memory, 8.0 * static_cast<double>(directions.size() * multipoles.coefficients())),
        tables_(multipoles.modes().terms().orders + 1),
        parts_(3 * directions.size()) {
    const Modes& modes = multipoles.modes();
    Reals angles;
    for (const Vector& d : directions) {
      units_.push_back(d * (1 / length(d)));
      angles.push_back(std::atan2(d.y, d.x));
    }
    for (const int term : multipoles.terms()) {
      const int m = modes.terms().orderOf(term), count = modes.countOf(m);
      if (!tables_[m].empty()) continue;
      const Reals values = Latitudes::tableAt(modes, m, angles, false),
                  slopes = Latitudes::tableAt(modes, m, angles, true);
      for (int row = 0; row < 3 * count; ++row, run.poll()) {
        const int n = m + row / 3, sign = row % 3 == 1 ? 1 : -1;
        for (std::size_t i = 0, at = row / 3; i < units_.size(); ++i, at += count) {
          const double turned =
              n == 0 ? 0 : (slopes[at] - sign * m * values[at] / units_[i].y) / std::sqrt(2.0 * n * (n + 1));
          tables_[m].push_back(row % 3 == 0 ? values[at] : turned);
        }
      }
    }
  }

  void addValues(const double* coefficients, Vector* values) override {
    const std::size_t count = units_.size();
    for (const int term : multipoles_.terms()) {
      const Reals& table = tables_[multipoles_.modes().terms().orderOf(term)];
      std::ranges::fill(parts_, 0);
      for (const double* row = table.data(); row < table.data() + table.size(); coefficients += 3) {
        const std::array own{coefficients[0], coefficients[1] + coefficients[2], coefficients[1] - coefficients[2]};
        for (std::size_t k = 0; k < 3; ++k, row += count) addScaled(own[k], {row, count}, &parts_[k * count]);
      }
      for (std::size_t i = 0; i < count; ++i, ++values) {
        const double plus = parts_[count + i] * kRootHalf, minus = parts_[2 * count + i] * kRootHalf;
        *values = *values + units_[i] * parts_[i] +
                  Vector{-units_[i].y * (plus + minus), units_[i].x * (plus + minus), plus - minus};
      }
    }
  }

  void setSums(const Vector* values, double* coefficients) override {
    const std::size_t count = units_.size();
    for (const int term : multipoles_.terms()) {
      for (std::size_t i = 0; i < count; ++i, ++values) {
        const double down = units_[i].x * values->y - units_[i].y * values->x;
        parts_[i] = dot(units_[i], *values);
        parts_[count + i] = (down + values->z) * kRootHalf;
        parts_[2 * count + i] = (down - values->z) * kRootHalf;
      }
      const Reals& table = tables_[multipoles_.modes().terms().orderOf(term)];
      for (const double* row = table.data(); row < table.data() + table.size(); row += 3 * count) {
        const auto sumOf = [&](std::size_t k) { return inner(row + k * count, &parts_[k * count], count); };
        const double plus = sumOf(1), minus = sumOf(2);
        for (const double own : {sumOf(0), plus + minus, plus - minus}) *coefficients++ = own;
      }
    }
  }

 private:
  static constexpr double kRootHalf = std::numbers::sqrt2 / 2;

  const Multipoles& multipoles_;
  Reservation room_;
  std::vector<Vector> units_;
  // By order, degree, and then P̄, (a + b)/√2 and (a − b)/√2 at all points.
  std::vector<Reals> tables_;
  Reals parts_;
};

}  // namespace

std::unique_ptr<VectorTransform> VectorTransform::at(const std::vector<Vector>& directions,
                                                     const Multipoles& multipoles, Transform::Way way, double accuracy,
                                                     const RunControl& run) {
  return std::make_unique<Cartesian>(directions, multipoles, way, accuracy, run);
}

std::unique_ptr<VectorTransform> VectorTransform::onMeridian(const std::vector<Vector>& directions,
                                                             const Multipoles& multipoles, const RunControl& run) {
  return std::make_unique<Meridian>(directions, multipoles, run);
}

}  // namespace scatterwave::boundary
