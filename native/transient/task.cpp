#include "transient/task.hpp"

#include <stdexcept>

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

}  // namespace scatterwave::transient
