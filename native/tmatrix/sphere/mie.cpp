#include "tmatrix/sphere/mie.hpp"

#include "special/riccati_bessel.hpp"
#include "tmatrix/sphere/outputs.hpp"

namespace scatterwave {

int completeOrder(double size) { return orderOfDecay(size, 2, 1e-34); }

Report solveSphere(std::span<const Optics> layers, double wavenumber, const Request& request, const Settings& settings,
                   Answer& answer, const RunControl& run) {
  const int complete = completeOrder(leading(layers.back().size));
  Report report{.order = settings.order == kAutomatic ? complete : settings.order,
                .parts = std::max(1, settings.parts)};
  const int order = report.outputOrder = std::min(report.order, complete);
  const bool transparent = std::ranges::all_of(layers, &Optics::transparent);
  const auto evaluate = [&](std::span<const Optics> given, int degrees, Answer& result) {
    SphereSolution sphere = solveLayers(given, degrees, report.parts, request.fields(), run);
    for (int n = 0; transparent && n < degrees; ++n) sphere.modes[n].coefficient = {};  // not their rounding errors
    result.clear();
    sphereFarField(sphere, request, result, run);
    if (request.expansion && &result == &answer) sphereExpansion(sphere, result, run);
    if (request.fields()) sphereNearField(sphere, request, wavenumber, result, run);
  };

  for (;; ++report.parts) {
    evaluate(layers, order, answer);
    if (settings.tolerance == 0) return report;
    // A second solve, complete and with other roundings. One difference can be small by luck, so it counts several
    // times, beside what a weak contrast and long recurrences usually cost.
    std::vector<Optics> nudged;
    double contrast = 0;
    for (const Optics& layer : layers) {
      nudged.push_back(transparent ? layer : layer.nudged(report.parts));
      contrast = std::max(contrast, magnitude(layer.index + -1.0));
    }
    Answer other;
    evaluate(nudged, complete + 1, other);
    answer.addDifference(other, 4);
    // The expansion is too dear to repeat. It is made of the same products of coefficients as the asymmetry.
    if (request.expansion && !transparent) {
      answer.errors[kExpansion] +=
          4 * answer.errors[kAsymmetry] / answer.largest(kAsymmetry) * answer.largest(kExpansion);
    }
    const double usual =
        8 * roundoffOf(report.parts) * ((transparent ? 0 : 1 / contrast) + std::sqrt(order)) + kResultRounding;
    for (int output = 0; output < kOutputCount; ++output)
      answer.errors[output] += usual * answer.largest(static_cast<Output>(output));
    // Absorption is their difference, and is measured against extinction.
    answer.errors[kAverageExtinction] += answer.errors[kAverageScattering];
    answer.errors[kFixedExtinction] += answer.errors[kFixedScattering];

    report.error = answer.relativeError();
    if (report.error <= settings.tolerance) return report;
    if (report.parts > 1 || settings.parts != kAutomatic || order < complete) break;
  }
  report.obstacle = order < complete ? Obstacle::Fixed : Obstacle::Rounding;
  return report;
}

}  // namespace scatterwave
