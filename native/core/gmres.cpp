#include "core/gmres.hpp"

#include <Eigen/Core>
#include <algorithm>
#include <array>

#include "core/recycling.hpp"
#include "core/thread_pool.hpp"

namespace scatterwave {
namespace {

// It has stalled if so many iterations do not halve the residual.
constexpr std::size_t kPatience = 200;
constexpr std::size_t kFewestVectors = 10, kChunk = 8192;
constexpr double kMostOverlap = 1e-13;

auto mapped(Values& v) { return Eigen::Map<Eigen::VectorXcd>(v.data(), static_cast<Eigen::Index>(v.size())); }
auto mapped(const Values& v) {
  return Eigen::Map<const Eigen::VectorXcd>(v.data(), static_cast<Eigen::Index>(v.size()));
}

}  // namespace

Values zeros(std::size_t size) {
  Values values;
  values.reserve(size);
  preferHugePages(values.data(), size * sizeof(Entry));
  values.resize(size);
  return values;
}

double normOf(const Values& v) { return mapped(v).norm(); }

// Gram and Schmidt's classical sums, and again if a sample shows that they left too much. Chunks are added in order,
// so threads do not change the result.
Values Gmres::project(Values& v) const {
  const std::size_t chunks = (v.size() + kChunk - 1) / kChunk;
  Values total(c_.size());
  const auto isClear = [&] {
    const double allowed = kMostOverlap * mapped(v).norm();
    return std::ranges::all_of(std::array{0UL, c_.size() / 2, c_.size() - 1},
                               [&](std::size_t j) { return std::abs(mapped(c_[j]).dot(mapped(v))) <= allowed; });
  };
  for (int pass = 0; pass < 2 && !c_.empty() && (pass == 0 || !isClear()); ++pass) {
    std::vector<Values> parts(chunks, Values(c_.size()));
    const auto overChunks = [&](auto use) {
      parallelFor(chunks, run_, [&](std::size_t i) {
        const auto first = static_cast<Eigen::Index>(i * kChunk);
        const auto count = static_cast<Eigen::Index>(std::min(kChunk, v.size() - i * kChunk));
        for (std::size_t j = 0; j < c_.size(); ++j)
          use(i, j, mapped(c_[j]).segment(first, count), mapped(v).segment(first, count));
      });
    };
    overChunks([&](std::size_t i, std::size_t j, const auto& c, const auto& own) { parts[i][j] = c.dot(own); });
    for (std::size_t i = 1; i < chunks; ++i) mapped(parts[0]) += mapped(parts[i]);
    overChunks([&](std::size_t, std::size_t j, const auto& c, auto own) { own -= parts[0][j] * c; });
    mapped(total) += mapped(parts[0]);
  }
  return total;
}

bool Gmres::makeRoom(std::size_t size) {
  if (z_.size() >= mostVectors_) return false;
  try {
    if (room_.size() == z_.size()) room_.emplace_back(run_.memory, 2.0 * sizeof(Entry) * static_cast<double>(size));
  } catch (const OverBudget&) {
    if (z_.size() < kFewestVectors) throw;
    return false;
  }
  return true;
}

double Gmres::addSolution(Values y, Values& x) const {
  double terms = 0;
  for (std::size_t j = y.size(); j-- > 0;) {
    run_.poll();
    y[j] /= r_[j][j];
    for (std::size_t i = 0; i < j; ++i) y[i] -= r_[j][i] * y[j];
    mapped(x) += y[j] * mapped(z_[j]);
    terms += std::abs(y[j]) * mapped(r_[j]).norm();
  }
  return terms;
}

Gmres::Outcome Gmres::solve(const Values& b, Values guess, double aim, int mostIterations) {
  Outcome outcome{Values(b.size())};
  const double size = mapped(b).norm();
  if (size == 0) return outcome;
  std::vector<double> history;
  const auto residualOf = [&](const Values& x) {
    Values residual = apply_(x);
    mapped(residual) = mapped(b) - mapped(residual);
    return residual;
  };
  const bool isGuessed = !guess.empty();
  if (isGuessed) outcome.solution = std::move(guess);
  for (Values residual = isGuessed ? residualOf(outcome.solution) : b;;) {
    Values y = project(residual);
    double left = mapped(residual).norm() / size;
    bool progressed = true, stalled = false;
    while (!(left <= aim) && !stalled && makeRoom(b.size())) {
      // A residual that has hardly changed would repeat the last direction.
      Values z = zeros(b.size());
      mapped(z) = progressed ? mapped(residual) * (1 / (left * size)) : mapped(c_.back()) * 1.0;
      Values c = apply_(z), column = project(c);
      column.emplace_back(mapped(c).norm());
      ++outcome.iterations;
      stalled = !(column.back().real() > 0);
      if (stalled) break;
      mapped(c) *= 1 / column.back().real();
      y.push_back(mapped(c).dot(mapped(residual)));
      mapped(residual) -= y.back() * mapped(c);
      z_.push_back(std::move(z));
      c_.push_back(std::move(c));
      r_.push_back(std::move(column));
      const double before = std::exchange(left, mapped(residual).norm() / size);
      progressed = left < 0.9 * before;
      history.push_back(left);
      stalled = outcome.iterations >= mostIterations ||
                (history.size() > kPatience && left > history[history.size() - 1 - kPatience] / 2);
      run_.residual = left;
      run_.advance(1);
    }
    const double rounding = 1e-16 * addSolution(std::move(y), outcome.solution) / size;
    outcome.residual = left;
    if (stalled || (left <= aim && rounding <= aim)) return outcome;
    residual = residualOf(outcome.solution);
    z_.clear();
    c_.clear();
    r_.clear();
  }
}

}  // namespace scatterwave
