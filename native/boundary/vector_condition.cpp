#include "boundary/vector_condition.hpp"

namespace scatterwave::boundary {

VectorCondition::VectorCondition(const Setting& setting)
    : grid_(setting.grid),
      multipoles_(setting.multipoles),
      setting_(setting),
      margin_(grid_.revolves || setting.way != Transform::kGrid || setting.kernels.empty() ? 1
                                                                                           : 1 + 3 * setting.accuracy),
      coefficients_(multipoles_.coefficients()) {
  for (const int term : multipoles_.terms()) orders_.push_back(multipoles_.modes().terms().orderOf(term));
  if (!grid_.revolves) orders_ = {0};
  values_.resize(orders_.size() * grid_.points.size());
  analysed_.resize(orders_.size() * grid_.places.size());
}

VectorTransform& VectorCondition::transform() {
  if (!transform_) {
    transform_ = grid_.revolves
                     ? VectorTransform::onMeridian(grid_.points, multipoles_, setting_.run)
                     : VectorTransform::at(grid_.points, multipoles_, setting_.way, setting_.accuracy, setting_.run);
  }
  return *transform_;
}

void VectorCondition::weigh(Values& values, double factor) const {
  for (std::size_t at = 0; at < values.size();) {
    for (const double weight : grid_.weights) {
      values[at] = values[at] * (factor * weight);
      ++at;
    }
  }
}

void VectorCondition::addIntegrals(const Trace& trace, Values& values, std::size_t each, double* load) const {
  weigh(values, 1);
  trace.addLoads(orders_, each, values.data(), load);
}

VectorCondition::Values& VectorCondition::valuesOf(const double* u) {
  std::ranges::fill(values_, Vector{});
  grid_.field.addValues(orders_, grid_.places.size(), u, values_.data());
  return values_;
}

Vector VectorCondition::dashpotAt(std::size_t point, const Vector& v) const {
  const Vector& normal = grid_.points[point];
  const double shear = multipoles_.outside().shear;
  return (v * shear + normal * ((1 - shear) * dot(normal, v))) * margin_;
}

VectorCondition::Values& VectorCondition::dashpotOf(const double* v, double factor) {
  valuesOf(v);
  for (std::size_t at = 0; at < values_.size();) {
    for (std::size_t point = 0; point < grid_.points.size(); ++point, ++at)
      values_[at] = dashpotAt(point, values_[at]) * factor;
  }
  return values_;
}

void VectorCondition::analyse(Values& values, double* coefficients) {
  weigh(values, 1 / (4 * kPi));
  transform().setSums(values.data(), coefficients);
}

void VectorCondition::addSynthesis(const Reals& coefficients, Values& values) {
  transform().addValues(coefficients.data(), values.data());
}

// The load and the drive of one stage ask for the same.
const Reals& VectorCondition::coefficientsOf(const double* u) {
  if (std::equal(analysed_.begin(), analysed_.end(), u)) return coefficients_;
  std::copy_n(u, analysed_.size(), analysed_.begin());
  analyse(valuesOf(u), coefficients_.data());
  return coefficients_;
}

void VectorCondition::addLocalProduct(double damping, double /*stiffness*/, const double* x, double* y) {
  if (damping != 0) addRimLoad(dashpotOf(x, damping), y);
}

Reals VectorCondition::dampingDiagonal() const {
  Reals diagonal(analysed_.size());
  for (std::size_t field = 0; field < orders_.size(); ++field) {
    grid_.field.addDiagonal(
        [this](std::size_t point, const Vector& d) { return grid_.weights[point] * dot(d, dashpotAt(point, d)); },
        &diagonal[field * grid_.places.size()]);
  }
  return diagonal;
}

}  // namespace scatterwave::boundary
