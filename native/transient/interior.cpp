#include "transient/interior.hpp"

#include <stdexcept>

#include "special/pade.hpp"

namespace scatterwave::transient {

Reals ask(Topic topic, int number, std::size_t count, const std::function<Query(std::size_t)>& queryAt,
          std::size_t width, const RunControl& run) {
  static_assert(sizeof(Query) == 8 * sizeof(double));
  constexpr std::size_t kAtOnce = 16000;
  Reals answers;
  answers.reserve(width * count);
  for (std::size_t first = 0; first < count; first += kAtOnce) {
    const std::size_t part = std::min(kAtOnce, count - first);
    Reals question(2 + 8 * part);
    question[0] = static_cast<int>(topic);
    question[1] = number;
    for (std::size_t i = 0; i < part; ++i) {
      const Query query = queryAt(first + i);
      std::memcpy(&question[2 + 8 * i], &query, sizeof query);
    }
    const Reals answer = run.ask(std::move(question));
    if (answer.size() != width * part) throw std::invalid_argument("an answer has the wrong length");
    answers.insert(answers.end(), answer.begin(), answer.end());
  }
  return answers;
}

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
