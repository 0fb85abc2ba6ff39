#include "tmatrix/ebcm/cross_sections.hpp"

#include <limits>

namespace scatterwave {
namespace {

// k²⟨C_ext⟩ = −2π Re tr T and k²⟨C_sca⟩ = 2π ‖T‖²; for one wave, k²C_ext = −8π vᵀ Re T v and k²C_sca = 8π |Tv|².
constexpr double kAverage = 2 * kPi;
constexpr double kFixed = 8 * kPi;

// Bounds the change in |z|².
SCATTERWAVE_INLINE Pack squareChange(const Complex<Pack>& a, const Complex<Pack>& b) {
  return mulAdd(magnitude(a.re - b.re), magnitude(a.re + b.re), magnitude(a.im - b.im) * magnitude(a.im + b.im));
}

void setAverage(const GroupMatrix& t, CrossSections<Pack>& sections) {
  Pack extinction{}, scattering{}, dispersion{};
  for (int system = 0; system < t.modes.systems(); ++system) {
    for (int i = t.size() - 1; i >= 0; --i) {
      extinction -= t.systems[system][i][i].re;
      dispersion -= t.systems[system][i][i].im;
      for (int j = t.size() - 1; j >= 0; --j) scattering += squaredModulus(t.systems[system][i][j]);
    }
  }
  sections.extinction[0] = extinction * t.modes.multiplicity() * kAverage;
  sections.scattering[0] = scattering * t.modes.multiplicity() * kAverage;
  sections.dispersion = dispersion * t.modes.multiplicity() * kAverage;
}

}  // namespace

CrossSections<double> averageCrossSections(const TMatrix& t) {
  CrossSections<double> total{{0}, {0}};
  CrossSections<Pack> group;
  group.assign(1, Pack{});
  for (const GroupMatrix& matrix : t) {
    setAverage(matrix, group);
    addLanes(group, 0, kLanes, total);
  }
  return total;
}

PerOutput& PerOutput::operator+=(const PerOutput& other) {
  for (int i = 0; i < kCount; ++i) values[i] += other.values[i];
  return *this;
}

PerOutput operator*(PerOutput a, double factor) {
  for (double& value : a.values) value *= factor;
  return a;
}

double PerOutput::relativeTo(const PerOutput& sizes) const {
  double ratio = 0;
  for (int i = 0; i < kCount; ++i) {
    if (values[i] != 0) ratio = worse(ratio, values[i] / sizes.values[i]);
  }
  return std::isnan(ratio) ? std::numeric_limits<double>::infinity() : ratio;
}

void addLanes(const CrossSections<Pack>& group, int first, int end, CrossSections<double>& total) {
  const Mask wanted = (countingFrom(0) >= first) & (countingFrom(0) < end);
  total.dispersion += sum(select(wanted, group.dispersion, Pack{}));
  for (int j = 0; j < total.count(); ++j) {
    total.extinction[j] += sum(select(wanted, group.extinction[j], Pack{}));
    total.scattering[j] += sum(select(wanted, group.scattering[j], Pack{}));
  }
}

PerOutput sizesOf(const CrossSections<double>& sections, bool wholeMatrix) {
  PerOutput sizes{{std::abs(sections.extinction[0]), std::abs(sections.scattering[0])}};
  auto& values = sizes.values;
  for (std::size_t j = 1; j < sections.extinction.size(); ++j) {
    values[PerOutput::kFixedExtinction] = worse(values[PerOutput::kFixedExtinction], std::abs(sections.extinction[j]));
    values[PerOutput::kFixedScattering] = worse(values[PerOutput::kFixedScattering], std::abs(sections.scattering[j]));
  }
  if (wholeMatrix) values[PerOutput::kMatrix] = std::sqrt(sections.scattering[0] / kAverage);
  return sizes;
}

CrossSectionGauge::CrossSectionGauge(const Incidence& incidence, bool wholeMatrix)
    : incidence_(incidence), wholeMatrix_(wholeMatrix) {
  for (int wave = 0; wave < incidence.count(); ++wave) {
    const double share = incidence.thetaShares[wave];
    if (share > 0) probes_.push_back({wave, kTheta, share});
    if (share < 1) probes_.push_back({wave, kPhi, 1 - share});
  }
}

const PlaneWaveTable<>& CrossSectionGauge::tableFor(const GroupMatrix& t) {
  const auto found = tables_.find(t.modes.firstM);
  if (found != tables_.end() && found->second.covers(t)) return found->second;
  return tables_
      .insert_or_assign(t.modes.firstM, PlaneWaveTable<>(t.modes, t.order, incidence_.cosines, incidence_.sines))
      .first->second;
}

void CrossSectionGauge::illuminate(Response& response) {
  if (probes_.empty()) return;
  const GroupMatrix& t = response.t;
  const PlaneWaveTable<>& table = tableFor(t);
  const int size = t.size();
  response.scattered.reshape(static_cast<int>(probes_.size()) * t.modes.systems(), size);
  int row = 0;
  for (const Probe& probe : probes_) {
    for (int system = 0; system < t.modes.systems(); ++system, ++row) {
      const Pack* v = table.vector(probe.wave, probe.polarization, system);
      multiply(t.systems[system], v, response.scattered[row]);
    }
  }
}

void CrossSectionGauge::measure(const Response& response, CrossSections<Pack>& sections) {
  const GroupMatrix& t = response.t;
  const int size = t.size();
  const Pack multiplicity = t.modes.multiplicity();
  sections.assign(1 + incidence_.count(), Pack{});

  setAverage(t, sections);

  int row = 0;
  for (const Probe& probe : probes_) {
    Pack extinction{}, scattering{};
    for (int system = 0; system < t.modes.systems(); ++system, ++row) {
      const Pack* v = tableFor(t).vector(probe.wave, probe.polarization, system);
      for (int i = size - 1; i >= 0; --i) {
        extinction -= v[i] * response.scattered[row][i].re;
        scattering += squaredModulus(response.scattered[row][i]);
      }
    }
    sections.extinction[1 + probe.wave] += extinction * multiplicity * (kFixed * probe.share);
    sections.scattering[1 + probe.wave] += scattering * multiplicity * (kFixed * probe.share);
  }
}

PerOutput CrossSectionGauge::distance(const Response& a, const Response& b) {
  const Modes& modes = a.t.modes;
  const int size = a.t.size();
  const Pack multiplicity = modes.multiplicity();
  PerOutput change;
  auto& values = change.values;

  Pack extinction{}, scattering{}, squares{};
  for (int system = 0; system < modes.systems(); ++system) {
    for (int i = 0; i < size; ++i) {
      const Complex<Pack>*rowA = a.t.systems[system][i], *rowB = b.t.systems[system][i];
      Pack ofRow{};
      for (int j = 0; j < size; ++j) ofRow += squareChange(rowA[j], rowB[j]);
      extinction += magnitude(rowA[i].re - rowB[i].re);
      scattering += ofRow;
      for (int j = 0; wholeMatrix_ && j < size; ++j) squares += squaredModulus(rowA[j] - rowB[j]);
    }
  }
  values[PerOutput::kAverageExtinction] = kAverage * sum((extinction + scattering) * multiplicity);
  values[PerOutput::kAverageScattering] = kAverage * sum(scattering * multiplicity);
  values[PerOutput::kMatrix] = std::sqrt(sum(squares * multiplicity));

  int row = 0;
  for (const Probe& probe : probes_) {
    extinction = scattering = Pack{};
    for (int system = 0; system < modes.systems(); ++system, ++row) {
      const Pack* v = tableFor(a.t).vector(probe.wave, probe.polarization, system);
      for (int i = 0; i < size; ++i) {
        extinction += magnitude(v[i] * (a.scattered[row][i].re - b.scattered[row][i].re));
        scattering += squareChange(a.scattered[row][i], b.scattered[row][i]);
      }
    }
    // A mixture of the two polarisations errs by no more than the worse of them.
    values[PerOutput::kFixedExtinction] =
        worse(values[PerOutput::kFixedExtinction], kFixed * sum((extinction + scattering) * multiplicity));
    values[PerOutput::kFixedScattering] =
        worse(values[PerOutput::kFixedScattering], kFixed * sum(scattering * multiplicity));
  }
  return change;
}

}  // namespace scatterwave
