#include "tmatrix/near/field_outputs.hpp"

#include <atomic>

#include "core/thread_pool.hpp"
#include "tmatrix/near/surface_integral.hpp"

namespace scatterwave {
namespace {

// Just outside, the tangential field is that inside and the normal one is s² times it.
void crossSurface(const MeridianPoint& point, const Complex<double>& index, const InsideField::Fields* inside,
                  std::span<ModalField> outside) {
  const double norm = std::hypot(point.normalRho, point.normalZ), nRho = point.normalRho / norm,
               nZ = point.normalZ / norm;
  for (std::size_t part = 0; part < outside.size(); ++part) {
    const ModalField& e = inside[part].e;
    const Complex<Pack> jump = (e[0] * nRho + e[2] * nZ) * splat(contrastOf(index));
    outside[part] = {e[0] + jump * nRho, e[1], e[2] + jump * nZ};
  }
}

class PointWorker {
 public:
  PointWorker(const FieldOutputs& outputs, std::span<const Vector> points, const Vector& axis,
              std::vector<double>& values)
      : outputs_(outputs),
        points_(points),
        axis_(axis),
        values_(values),
        integral_(outputs.meridian, outputs.inside, outputs.basePanels, outputs.demand),
        parts_(outputs.inside.parts()),
        skin_(std::max(1e-10, 1e-6 / std::pow(outputs.shape.aspectRatio(), 2))) {}

  void evaluate(std::size_t first, std::size_t end, const RunControl& run) {
    std::vector<MeridianPoint> within;
    std::vector<std::size_t> indices;
    for (std::size_t p = first; p < end; ++p) {
      run.poll();
      const double z = dot(points_[p], axis_), rho = length(points_[p] - axis_ * z);
      const MeridianPoint surface = outputs_.meridian.towards(rho, z);
      const double height = std::hypot(rho, z) / std::hypot(surface.rho, surface.z) - 1;
      if (height < -1e-14) {
        within.push_back({rho, z});
        indices.push_back(p);
      } else if (height > skin_) {
        integral_.evaluate(rho, z, parts_.data());
        add(p, points_[p], 1, true);
      } else {
        // The integral loses digits as 1/height. This close, a straight line from the surface is more accurate.
        const double share = std::max(0.0, height) / skin_;
        outputs_.inside.evaluate({&surface, 1}, false, fields_);
        crossSurface(surface, outputs_.inside.index(), fields_[0], parts_);
        add(p, points_[p], 1 - share, false);
        if (share == 0) continue;
        integral_.evaluate(surface.rho * (1 + skin_), surface.z * (1 + skin_), parts_.data());
        add(p, points_[p] * ((1 + skin_) / (1 + height)), share, true);
      }
    }
    if (within.empty()) return;
    outputs_.inside.evaluate(within, false, fields_);
    for (int j = 0; j < fields_.rows(); ++j) {
      for (int part = 0; part < fields_.columns(); ++part) parts_[part] = fields_[j][part].e;
      add(indices[j], points_[indices[j]], 1, false);
    }
  }

 private:
  void add(std::size_t p, const Vector& point, double weight, bool withIncident) {
    for (int wave = 0; wave < outputs_.illumination.incidence().count(); ++wave) {
      const Field own = outputs_.illumination.assembleAt(wave, parts_, point);
      const Field incident = withIncident ? outputs_.illumination.incidentAt(wave, point) : Field{};
      double* values = &values_[6 * (wave * points_.size() + p)];
      for (int i = 0; i < 3; ++i) {
        values[2 * i] += weight * (own[i].re + incident[i].re);
        values[2 * i + 1] += weight * (own[i].im + incident[i].im);
      }
    }
  }

  const FieldOutputs& outputs_;
  std::span<const Vector> points_;
  Vector axis_;
  std::vector<double>& values_;
  SurfaceIntegral integral_;
  std::vector<ModalField> parts_;
  Table<InsideField::Fields> fields_;
  double skin_;  // a relative height far below the least radius of curvature
};

}  // namespace

std::vector<double> FieldOutputs::atPoints(std::span<const Vector> points, const Vector& axis,
                                           const RunControl& run) const {
  constexpr std::size_t kChunk = 64;
  std::vector<double> values(6 * points.size() * illumination.incidence().count());
  std::atomic<std::size_t> next{0};
  parallelFor(std::min<std::size_t>(run.threads, (points.size() + kChunk - 1) / kChunk), run, [&](std::size_t) {
    const FlushToZero flush;
    PointWorker worker(*this, points, axis, values);
    for (std::size_t first = next.fetch_add(kChunk); first < points.size(); first = next.fetch_add(kChunk)) {
      worker.evaluate(first, std::min(points.size(), first + kChunk), run);
    }
  });
  return values;
}

void FieldOutputs::surfaceMeans(Answer& answer, const RunControl& run) const {
  const int waves = illumination.incidence().count();
  const QuadratureRule<double> rule = gaussLegendreOn(0, 1, static_cast<int>(demand / 2) + 4);
  const int azimuths = 4 * inside.highestAbove(std::exp(-demand)) + 1;  // exact for |E|⁴
  std::vector<double> meanE2(waves), meanE4(waves);
  double area = 0;
  std::vector<std::pair<double, double>> panels;
  panels.reserve(2 * basePanels);
  for (int j = 0; j < 2 * basePanels; ++j) panels.emplace_back(j / (2.0 * basePanels), (j + 1) / (2.0 * basePanels));
  Table<InsideField::Fields> fields;
  std::vector<ModalField> parts(inside.parts());

  while (!panels.empty()) {
    run.poll();
    const auto [from, to] = panels.back();
    panels.pop_back();
    std::vector<MeridianPoint> rings;
    for (const double node : rule.nodes) rings.push_back(meridian.at(from + (to - from) * node));
    // The field outside follows the normal, so panels shrink wherever that turns fast.
    const MeridianPoint &first = rings.front(), &last = rings.back();
    const double turn = std::atan2(first.normalZ * last.normalRho - first.normalRho * last.normalZ,
                                   first.normalZ * last.normalZ + first.normalRho * last.normalRho);
    if (std::abs(turn) > 0.4) {
      panels.emplace_back(from, (from + to) / 2);
      panels.emplace_back((from + to) / 2, to);
      continue;
    }
    inside.evaluate(rings, false, fields);
    for (int j = 0; j < fields.rows(); ++j) {
      run.poll();
      crossSurface(rings[j], inside.index(), fields[j], parts);
      const double weight =
          rule.weights[j] * (to - from) * rings[j].rho * std::hypot(rings[j].normalRho, rings[j].normalZ);
      area += weight * azimuths;
      for (int i = 0; i < azimuths; ++i) {
        const Complex<double> azimuth{std::cos(2 * kPi * i / azimuths), std::sin(2 * kPi * i / azimuths)};
        for (int wave = 0; wave < waves; ++wave) {
          const Field e = illumination.assemble(wave, parts, azimuth);
          const double square = squaredModulus(e[0]) + squaredModulus(e[1]) + squaredModulus(e[2]);
          meanE2[wave] += weight * square;
          meanE4[wave] += weight * square * square;
        }
      }
    }
  }
  for (int wave = 0; wave < waves; ++wave) {
    answer.values[kMeanE2].push_back(meanE2[wave] / area);
    answer.values[kMeanE4].push_back(meanE4[wave] / area);
  }
}

}  // namespace scatterwave
