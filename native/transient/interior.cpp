#include "transient/interior.hpp"

#include "special/pade.hpp"

namespace scatterwave::transient {

std::vector<int> Interior::placesOf(std::span<const int> nodes, bool inAllTerms) const {
  std::vector<int> places;
  for (int field = 0; field < angles_.fields() * (inAllTerms ? terms_ : 1); ++field) {
    for (const int node : nodes) places.push_back(field * nodes_ + node);
  }
  return places;
}

Reals Interior::valuesAt(const Stencils& stencils, const double* u) const {
  const int fields = angles_.fields();
  Reals values(stencils.rows.rows()), terms(terms_);
  for (int point = 0; point < std::ssize(values); ++point) {
    if (point % 256 == 255) pollCurrentRun();
    std::ranges::fill(terms, 0);
    for (int at = 0; at < terms_ * fields; ++at)
      terms[at / fields] +=
          stencils.factors[1UL * point * fields + at % fields] * stencils.rows.rowTimes(point, u + 1L * at * nodes_);
    values[point] = terms_ == 1 ? terms[0] : padeSum(terms.data(), 1, terms_);
  }
  return values;
}

Reals weightsOfNodes(const Patch& patch) {
  Reals weights(patch.nodes.size());
  for (std::size_t i = 0; i < patch.weights.size(); ++i) weights[i % weights.size()] += patch.weights[i];
  return weights;
}

Patch partOf(const Patch& patch, const std::function<bool(std::size_t)>& isWanted) {
  std::vector<bool> isKept(patch.nodes.size());
  for (std::size_t i = 0; i < patch.points.size(); ++i) {
    if (isWanted(i)) isKept[i % isKept.size()] = true;
  }
  Patch part;
  for (std::size_t i = 0; i < patch.points.size(); ++i) {
    if (!isKept[i % isKept.size()]) continue;
    if (i < isKept.size()) part.nodes.push_back(patch.nodes[i]);
    part.points.push_back(patch.points[i]);
    if (!patch.normals.empty()) part.normals.push_back(patch.normals[i]);
    part.weights.push_back(patch.weights[i]);
  }
  return part;
}

}  // namespace scatterwave::transient
