#include "addon/wave_inputs.hpp"

namespace scatterwave {

WaveRequest waveRequestOf(const Inputs& in) {
  WaveRequest request;
  request.electromagnetic = in.integer("electromagnetic", 0, 1) == 1;
  request.waves = records(in, "waves", 11, [](const double* v) {
    return Incident{static_cast<Incident::Type>(checkedInteger(v[0], 4)),
                    vectorAt(v + 1),
                    {{{v[4], v[5]}, {v[6], v[7]}, {v[8], v[9]}}},
                    v[10] != 0};
  });
  request.listed = in.integer("listed", 0, static_cast<int>(request.waves.size()));
  request.directions = records(in, "directions", 3, vectorAt);
  request.points = records(in, "points", 3, vectorAt);
  request.crossSections = in.integer("crossSections", 0, 1) == 1;
  request.thetas = in.array("thetas");
  request.phis = in.array("phis");
  return request;
}

Outputs outputsOf(const WaveRequest& request, const WaveAnswer& answer) {
  Outputs out{{"scattering", answer.scattering}, {"absorption", answer.absorption}};
  for (const auto& [name, fields] : {std::pair{"far", &answer.far},
                                     {"near", &answer.near},
                                     {"density", &answer.density},
                                     {"backward", &answer.backward}}) {
    std::vector<double>& values = out[name];
    values.reserve(fields->size() * (request.electromagnetic ? 6 : 2));
    for (const Field& field : *fields) {
      for (int i = 0; i < (request.electromagnetic ? 3 : 1); ++i)
        values.insert(values.end(), {field[i].re, field[i].im});
    }
  }
  return out;
}

MappedSurface surfaceOf(const Inputs& in, const std::string& suffix) {
  const std::vector<double>& breaks = in.array("breaks" + suffix);
  require(breaks.size() > 1, "breaks");
  const int order = in.integer("surfaceOrder" + suffix, 1, 1000);
  return {breaks, order,
          in.array("series" + suffix, (breaks.size() - 1) * MappedSurface::kTerms * 3 * (2 * order + 1))};
}

std::vector<Panel> facesOf(const Inputs& in, const RunControl& run) {
  std::vector<Panel> faces;
  for (Cursor cursor(in.array("faces")); !cursor.done(); run.poll()) {
    const int last = faces.empty() ? -1 : faces.back().body(), body = cursor.integer(last + 2),
              sharp = cursor.integer(16), count = cursor.integer(Panel::kMostTerms + 1);
    require(body >= last && count > 1, "faces");
    std::vector<Vector> samples(1UL * count * count);
    for (Vector& sample : samples) sample = vectorAt(cursor.take(3).data());
    faces.emplace_back(samples, std::array{count, count}, in.number("accuracy"), body, sharp);
  }
  return faces;
}

}  // namespace scatterwave
