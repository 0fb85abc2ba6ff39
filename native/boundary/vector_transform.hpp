// Between vectors at points of the sphere and the coefficients of multipoles.
#pragma once

#include "boundary/multipoles.hpp"
#include "boundary/transform.hpp"

namespace scatterwave::boundary {

class VectorTransform {
 public:
  // Through the scalar transform of each Cartesian component.
  static std::unique_ptr<VectorTransform> at(const std::vector<Vector>& directions, const Multipoles& multipoles,
                                             Transform::Way way, double accuracy, const RunControl& run);
  // For points of a meridian, off the axis. Its values are the amplitudes of each Fourier term in turn.
  static std::unique_ptr<VectorTransform> onMeridian(const std::vector<Vector>& directions,
                                                     const Multipoles& multipoles, const RunControl& run);

  virtual ~VectorTransform() = default;
  virtual void addValues(const double* coefficients, Vector* values) = 0;
  // The transpose of that.
  virtual void setSums(const Vector* values, double* coefficients) = 0;
};

}  // namespace scatterwave::boundary
