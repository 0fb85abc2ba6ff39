#include "tmatrix/body.hpp"

#include "tmatrix/far/random_orientation.hpp"
#include "tmatrix/near/illumination.hpp"
#include "tmatrix/near/near_field.hpp"

namespace scatterwave {
namespace {

void setCrossSections(const CrossSections<double>& sections, Answer& answer) {
  answer.dispersion = sections.dispersion;
  answer.values[kAverageExtinction].assign(1, sections.extinction[0]);
  answer.values[kAverageScattering].assign(1, sections.scattering[0]);
  answer.values[kFixedExtinction].assign(sections.extinction.begin() + 1, sections.extinction.end());
  answer.values[kFixedScattering].assign(sections.scattering.begin() + 1, sections.scattering.end());
}

// No output is more accurate than the solve behind it.
void raiseErrors(double relative, Answer& answer) {
  for (int output = 0; output < kOutputCount; ++output) {
    answer.errors[output] = worse(answer.errors[output], relative * answer.largest(static_cast<Output>(output)));
  }
}

}  // namespace

BodySolver::BodySolver(const Request& request, const Settings& settings, bool keepsMatrix)
    : request_(request), settings_(settings), searchSettings_(settings), average_(request) {
  searchSettings_.wholeMatrix = keepsMatrix || request.needsWholeMatrix();
  if (!searchSettings_.wholeMatrix) incidence_ = Illumination(request).incidence();
}

void BodySolver::evaluate(const Kept& kept, Answer& answer, const RunControl& run) {
  answer.clear();
  setCrossSections(averageCrossSections(kept.matrix.best), answer);
  if (!request_.waves.empty() || request_.hasPairs()) {
    average_.evaluate(kept.matrix, settings_.tolerance, part_, run);
    part_.errors[kFixedExtinction] += part_.errors[kFixedScattering];  // absorption is their difference
    answer.take(part_);
  }
  if (request_.randomOrientation()) {
    averageRandomly(kept.matrix, request_, part_, run);
    answer.take(part_);
  }
  raiseErrors(kept.report.error, answer);
}

Report BodySolver::solveFarField(const Optics& optics, Kept& kept, Answer& answer, const RunControl& run) {
  if (!searchSettings_.wholeMatrix) {
    const Report report = search_->solve(optics, sections_, kept.matrix, run);
    answer.clear();
    setCrossSections(sections_, answer);
    raiseErrors(report.error, answer);
    return report;
  }
  // An output may be small beside the matrix, as backscatter is. Then its error says how much more T needs.
  double tolerance = settings_.tolerance / (shape_->type() == Shape::Type::Spheroid ? 8 : 2);
  Report best;
  Answer candidate;
  for (int round = 0; round < 4; ++round) {
    const bool reused = round == 0 && !kept.matrix.best.empty();
    searchSettings_.tolerance = tolerance;
    if (!reused) kept.report = search_->solve(optics, sections_, kept.matrix, run);
    const bool solved = std::isfinite(kept.report.error);
    candidate.clear();
    if (solved) evaluate(kept, candidate, run);
    const double error = solved ? candidate.relativeError() : kept.report.error;
    if (round == 0 || error < best.error) {
      best = kept.report;
      best.error = error;
      std::swap(answer, candidate);
    }
    if (settings_.tolerance == 0 || error <= settings_.tolerance) break;
    if (kept.report.obstacle != Obstacle::None || tolerance < kResultRounding) break;
    tolerance = std::min(tolerance, kept.report.error) * std::max(1e-6, 0.3 * settings_.tolerance / error);
  }
  return best;
}

Report BodySolver::solve(const Shape& shape, const Optics& optics, double wavenumber, Kept& kept, Answer& answer,
                         const RunControl& run) {
  if (!shape_ || !(*shape_ == shape)) {
    search_.reset();
    shape_ = std::make_unique<Shape>(shape);
    search_ = std::make_unique<Search>(*shape_, incidence_, searchSettings_);
  }
  Report report = solveFarField(optics, kept, answer, run);
  if (request_.fields() && report.error < 1) {
    answer.take(solveNearField(shape, optics, wavenumber, request_, settings_, report, run));
    report.error = answer.relativeError();
  }
  if (report.obstacle == Obstacle::None) report.obstacle = Obstacle::Rounding;
  return report;
}

}  // namespace scatterwave
