#include "layers/equation.hpp"

namespace scatterwave {
namespace {

constexpr Entry kI(0, 1);

}  // namespace

LayerEquation::LayerEquation(const Boundary& boundary, std::vector<Obstacle> obstacles, const LayerMethod& method,
                             const RunControl& run)
    : nodes_(boundary.nodes()), obstacles_(std::move(obstacles)), method_(method), run_(run) {
  Needs needs;
  bool hasSingles = !method.direct || method.scattered;
  for (const Obstacle& body : obstacles_) {
    hasFluxes_ |= !body.soft;
    hasValues_ |= body.soft || method.direct || body.impedance != 0.0;
    hasSingles |= body.soft || body.impedance != 0.0;
    needs.regularized.push_back(!body.soft);
  }
  method_.regularized &= hasFluxes_;
  method_.calderon &= method_.regularized;
  method_.scattered &= method.direct && hasFluxes_;
  needs.wavenumber = method.wavenumber;
  needs.decay = method.decay;
  needs.calderon = method_.calderon;
  for (const Layer layer : {kSingle, kDouble, kAdjoint, kHypersingular}) {
    if ((layer < kAdjoint ? hasValues_ : hasFluxes_) && (layer % 2 == 1 || hasSingles)) needs.wave.push_back(layer);
  }
  if (method_.regularized) needs.regular.push_back(kSingle);
  if (method_.calderon) needs.regular.push_back(method.direct ? kDouble : kAdjoint);
  operators_ = boundary.operators(needs, run);

  for (std::size_t i = 0; i < nodes_.size(); ++i) {
    const double root = std::sqrt(nodes_.weights[i]);
    const bool isFlux = !obstacle(i).soft && !(method.direct && method.regularized);
    rowWeights_.push_back(isFlux ? root / method.scale : root);
    unknownWeights_.push_back(isFlux && method.regularized ? root / method.scale : root);
  }
}

Traces LayerEquation::traces(const Layers& layers, const Sheets& sheets, bool value, bool flux) const {
  Traces traces{Values(value ? nodes_.size() : 0), Values(flux ? nodes_.size() : 0)};
  layers.add(sheets, traces, run_);
  return traces;
}

Values LayerEquation::offSoft(Values values) const {
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (obstacle(i).soft) values[i] = 0;
  }
  return values;
}

Sheets LayerEquation::sheetsOf(const Values& unknowns, Traces& first) const {
  Sheets sheets{Values(nodes_.size()), unknowns};
  for (std::size_t i = 0; i < nodes_.size(); ++i) {
    const Obstacle& body = obstacle(i);
    sheets.dipole[i] /= unknownWeights_[i];
    sheets.single[i] = kI * (method_.direct && !body.soft ? body.impedance : -body.coupling) * sheets.dipole[i];
  }
  if (method_.direct || !method_.regularized) return sheets;
  first = traces(*operators_.regular, {offSoft(sheets.dipole), {}}, true, method_.calderon);
  for (std::size_t i = 0; i < nodes_.size(); ++i) {
    if (!obstacle(i).soft) sheets.dipole[i] = first.value[i];
  }
  return sheets;
}

Values LayerEquation::rows(Traces fields, const Sheets& sheets, const Traces* first) const {
  const bool calderon = method_.calderon && first != nullptr;
  fields.value.resize(nodes_.size());
  Values &value = fields.value, &flux = fields.flux;
  for (std::size_t i = 0; i < nodes_.size(); ++i) {
    const double side = method_.direct && !obstacle(i).soft ? -0.5 : 0.5;
    if (!sheets.dipole.empty()) value[i] += side * sheets.dipole[i];
    if (!sheets.single.empty() && hasFluxes_) flux[i] -= side * sheets.single[i];
    if (calderon && method_.direct) flux[i] -= first->flux[i];
  }
  if (method_.direct && method_.regularized)
    flux = traces(*operators_.regular, {offSoft(flux), calderon ? offSoft(first->value) : Values()}, true, false).value;
  if (calderon && !method_.direct) {
    Sheets second{offSoft(first->flux), offSoft(first->value)};
    for (Entry& dipole : second.dipole) dipole = -dipole;
    Traces sum{{}, std::move(flux)};
    operators_.regular->add(second, sum, run_);
    flux = std::move(sum.flux);
  }
  for (std::size_t i = 0; i < nodes_.size(); ++i) {
    const Obstacle& body = obstacle(i);
    if (!body.soft) value[i] = flux[i] + kI * (method_.direct ? -body.coupling : body.impedance) * value[i];
    value[i] *= rowWeights_[i];
  }
  return value;
}

Values LayerEquation::apply(const Values& unknowns) const {
  Traces first;
  const Sheets sheets = sheetsOf(unknowns, first);
  if (method_.direct && method_.calderon) first = traces(*operators_.regular, {{}, offSoft(sheets.dipole)}, true, true);
  Values product = rows(traces(*operators_.wave, sheets, hasValues_, hasFluxes_), sheets, &first);
  for (std::size_t i = 0; method_.calderon && i < nodes_.size(); ++i) {
    if (!obstacle(i).soft) product[i] -= 0.25 * unknowns[i];
  }
  return product;
}

Values LayerEquation::data(const Traces& incident) const {
  Values data(nodes_.size());
  for (std::size_t i = 0; i < nodes_.size(); ++i)
    data[i] = incident.flux[i] + kI * obstacle(i).impedance * incident.value[i];
  return offSoft(std::move(data));
}

Values LayerEquation::rightSide(const Traces& incident) const {
  const Sheets known{method_.scattered ? data(incident) : Values(), {}};
  Traces fields = method_.scattered ? traces(*operators_.wave, known, true, true) : incident;
  for (std::size_t i = 0; method_.scattered && i < nodes_.size(); ++i) {
    if (obstacle(i).soft) fields.value[i] += incident.value[i];
  }
  Values side = rows(std::move(fields), known, nullptr);
  for (Entry& entry : side) entry = -entry;
  return side;
}

Sheets LayerEquation::sheets(const Values& unknowns, const Traces& incident) const {
  Traces first;
  Sheets sheets = sheetsOf(unknowns, first);
  const Values known = method_.scattered ? data(incident) : Values();
  for (std::size_t i = 0; i < known.size(); ++i) sheets.single[i] += known[i];
  return sheets;
}

Values LayerEquation::surfaceField(const Sheets& sheets, const Traces& incident) const {
  Values field = method_.direct ? Values(nodes_.size()) : traces(*operators_.wave, sheets, true, false).value;
  for (std::size_t i = 0; i < nodes_.size(); ++i) {
    field[i] += (method_.direct ? 1 : 0.5) * sheets.dipole[i];
    if (!method_.direct || method_.scattered) field[i] += incident.value[i];
  }
  return field;
}

}  // namespace scatterwave
