// Cross sections and amplitudes for given directions, averaged over a distribution of the particle's axis.
#pragma once

#include <map>

#include "core/run_control.hpp"
#include "tmatrix/plane_wave.hpp"
#include "tmatrix/request.hpp"

namespace scatterwave {

// It keeps its quadrature rules, and the plane waves at their nodes, from one particle to the next.
class OrientationAverage {
 public:
  explicit OrientationAverage(const Request& request);

  // Gives `answer` the fixed cross sections and the outputs at pairs of directions, with their errors.
  void evaluate(const ShadowedMatrix& t, double tolerance, Answer& answer, const RunControl& run);

 private:
  // The request's directions as a particle with one axis sees them.
  struct View {
    std::vector<AxialDirection> directions;
    std::vector<PlaneWaveTable<>> waves;  // for each group of azimuthal orders
    Table<Complex<Pack>> phases;          // [group][pair]: (2 − δ_m0) exp(im(φ_s − φ_i))
  };
  struct Rule {
    std::vector<Vector> axes;
    std::vector<double> weights;
    std::vector<View> views;  // empty if they are too many to keep
  };

  Rule& ruleOf(int level);
  void prepare(const Vector& axis, const TMatrix& t, View& view) const;
  void addView(const View& view, const TMatrix& t, double weight, Answer& answer);
  void sum(const TMatrix& t, int level, Answer& answer, const RunControl& run);

  const Request& request_;
  std::vector<DirectionPair> pairs_;  // of all outputs, in order
  std::vector<int> sources_;          // the directions that are incident
  std::map<int, Rule> rules_;
  double keptBytes_ = 0;
  Table<Complex<Pack>> scattered_;
  std::vector<std::array<Complex<Pack>, 4>> amplitudes_;
  std::vector<std::array<Pack, 4>> sections_;  // extinction and scattering, for each polarisation
  Answer other_;
};

}  // namespace scatterwave
