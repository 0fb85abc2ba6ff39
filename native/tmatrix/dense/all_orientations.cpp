// The mean over all orientations, analytically. T splits into irreducible tensors,
//   A^JK_nk = Σ_μ (−1)^μ (n k J; −μ μ−K K) T_nμ,k μ−K,
// each of which a rotation mixes only over K. For a wave along z, scattered from helicity λ to λ′ at the angle Θ,
//   g_JKM = Σ_nk (−1)^m λλ′ i^(k−n) √((2n+1)(2k+1)) dⁿ_mλ′(Θ) (n k J; −m λ M) A^JK_nk,   m = M + λ,
// and the orthogonality of Wigner's functions leaves k²⟨f f′*⟩ = Σ_JKM (2J+1) g g′*.
#include <algorithm>

#include "core/extended.hpp"
#include "core/thread_pool.hpp"
#include "tmatrix/dense/outputs.hpp"
#include "tmatrix/far/expansion.hpp"

namespace scatterwave {
namespace {

using Sixteen = std::array<double, 16>;

class Tensors {
 public:
  // By [2 type′ + type], with the factor λλ′ i^(k−n) √((2n+1)(2k+1)).
  using Entry = Amplitude;

  Tensors(const DenseMatrix& t, int order, const RunControl& run)
      : order_(order), entries_((2UL * order + 1) * (2 * order + 1)) {
    parallelFor(4UL * order + 1, run, [&](std::size_t i) { couple(t, static_cast<int>(i) - 2 * order, run); });
  }

  [[nodiscard]] int firstDegree(int J, int n) const { return std::max(1, std::abs(J - n)); }
  [[nodiscard]] int lastDegree(int J, int n) const { return std::min(order_, J + n); }
  // Over n, and then k from firstDegree to lastDegree. It is empty if zero, as all but K = 0 are for a body of
  // revolution.
  [[nodiscard]] const std::vector<Entry>& at(int J, int K) const { return entries_[J * (J + 1) + K]; }

 private:
  void couple(const DenseMatrix& t, int K, const RunControl& run) {
    std::vector<double> symbols(2 * order_ + 2);
    std::vector<Entry> sums;
    bool any = false;
    for (int n = 1; n <= order_; ++n) {
      run.poll();
      for (int k = 1; k <= order_; ++k) {
        sums.assign(n + k + 1, {});
        for (int mu = std::max(-n, K - k); mu <= std::min(n, K + k); ++mu) {
          const int row = modeIndex(n, mu, 0), column = modeIndex(k, mu - K, 0);
          const Entry block{t[row][column], -t[row][column + 1], -t[row + 1][column], t[row + 1][column + 1]};
          if (std::ranges::all_of(block, [](const Complex<double>& x) { return magnitude(x) == 0; })) continue;
          any = true;
          for (int J = wigner3j(n, k, -mu, mu - K, symbols); J <= n + k; ++J) {
            for (int i = 0; i < 4; ++i)
              sums[J][i] = mulAdd(block[i], mu % 2 == 0 ? symbols[J] : -symbols[J], sums[J][i]);
          }
        }
        const double factor = std::sqrt((2.0 * n + 1) * (2 * k + 1));
        for (int J = std::max(std::abs(n - k), std::abs(K)); J <= n + k; ++J) {
          for (Complex<double>& x : sums[J]) x = timesPowerOfI(x, k - n) * factor;
          entries_[J * (J + 1) + K].push_back(sums[J]);
        }
      }
    }
    for (int J = std::abs(K); !any && J <= 2 * order_; ++J) entries_[J * (J + 1) + K] = std::vector<Entry>();
  }

  int order_;
  std::vector<std::vector<Entry>> entries_;
};

// The terms of one M, at every angle.
class Projection {
 public:
  Projection(int M, int order, const PolarAngles& angles) : order_(order), packs_(angles.packs()) {
    for (int type = 0; type < 2; ++type) {
      const int m = M + helicityOf(type);
      for (int out = 0; out < 2; ++out) wignerD(m, helicityOf(out), order, angles, d_[2 * out + type]);
      symbols_[type].assign((2UL * order + 1) * order * order, 0);
      std::vector<double> overJ(2 * order + 2);
      for (int n = std::max(1, std::abs(m)); n <= order; ++n) {
        for (int k = 1; k <= order; ++k) {
          for (int J = wigner3j(n, k, -m, helicityOf(type), overJ); J <= n + k; ++J)
            symbols_[type][place(J, n, k)] = overJ[J];
        }
      }
    }
  }

  // (−1)^m is the same for both helicities, and drops out of every product.
  void add(const Tensors& tensors, int J, int K, std::vector<std::array<Pack, 16>>& sums) {
    const Tensors::Entry* entry = tensors.at(J, K).data();
    g_.assign(packs_, {});
    for (int n = 1; n <= order_; ++n) {
      Tensors::Entry overK{};
      for (int k = tensors.firstDegree(J, n); k <= tensors.lastDegree(J, n); ++k, ++entry) {
        for (int i = 0; i < 4; ++i) overK[i] = mulAdd((*entry)[i], symbols_[i % 2][place(J, n, k)], overK[i]);
      }
      for (int v = 0; v < packs_; ++v) {
        for (int i = 0; i < 4; ++i) g_[v][i] = mulAdd(splat(overK[i]), d_[i][n][v], g_[v][i]);
      }
    }
    const double weight = 4 * kPi * (2 * J + 1);
    for (int v = 0; v < packs_; ++v) accumulateProducts(linearAmplitude(g_[v]), weight, sums[v].data());
  }

 private:
  [[nodiscard]] std::size_t place(int J, int n, int k) const { return (1UL * J * order_ + n - 1) * order_ + k - 1; }

  int order_, packs_;
  std::array<Table<Pack>, 4> d_;
  std::array<std::vector<double>, 2> symbols_;
  std::vector<std::array<Complex<Pack>, 4>> g_;
};

// 4πk²⟨S_i S_j*⟩ at the rule's angles.
std::vector<Sixteen> meanProducts(const DenseMatrix& t, int order, const PolarAngles& angles, const RunControl& run) {
  const Tensors tensors(t, order, run);
  // Kept apart and added in order, so that the result does not depend on the threads.
  std::vector<std::vector<std::array<Pack, 16>>> sums(2 * order + 3);
  parallelFor(sums.size(), run, [&](std::size_t i) {
    const int M = static_cast<int>(i) - order - 1;
    Projection projection(M, order, angles);
    sums[i].resize(angles.packs());
    for (int J = std::abs(M); J <= 2 * order; ++J) {
      run.poll();
      for (int K = -J; K <= J; ++K) {
        if (!tensors.at(J, K).empty()) projection.add(tensors, J, K, sums[i]);
      }
    }
  });
  std::vector<Sixteen> products(angles.count);
  for (const auto& ofM : sums) {
    for (int j = 0; j < angles.count; ++j) {
      for (int e = 0; e < 16; ++e) products[j][e] += ofM[j / kLanes][e][j % kLanes];
    }
  }
  return products;
}

// As scatteringElements, from the products.
Six elementsOf(const Sixteen& p) {
  const double a = p[0], b = p[5], c = p[10], d = p[15];
  return {(a + b + c + d) / 2, (a - b - c + d) / 2, p[3] + p[6], p[3] - p[6], (a - b + c - d) / 2, p[12] - p[9]};
}

// Each product is a polynomial in cosΘ, as F11 and F44 are, and so takes their places in an expansion.
std::vector<double> atAngles(const QuadratureRule<double>& rule, std::span<const Sixteen> products,
                             std::span<const double> degrees) {
  std::vector<double> values(16 * degrees.size());
  std::vector<Six> two(products.size());
  for (int e = 0; e < 16; e += 2) {
    for (std::size_t j = 0; j < two.size(); ++j) two[j] = {products[j][e], 0, 0, products[j][e + 1], 0, 0};
    const std::vector<Six> summed = sumExpansion(project(rule, two), degrees);
    for (std::size_t j = 0; j < summed.size(); ++j) {
      values[16 * j + e] = summed[j][0];
      values[16 * j + e + 1] = summed[j][3];
    }
  }
  return values;
}

}  // namespace

std::vector<double> addRandomOrientation(const DenseMatrix& t, int order, const Request& request, Answer& answer,
                                         const RunControl& run) {
  const QuadratureRule<double> rule = projectionRule(2 * order);
  const std::vector<Sixteen> products = meanProducts(t, order, PolarAngles(rule.nodes), run);
  std::vector<Six> elements(products.size());
  std::ranges::transform(products, elements.begin(), elementsOf);
  Answer part;
  answerFromExpansion(project(rule, elements), request, part);
  answer.take(part);
  return atAngles(rule, products, request.angles);
}

}  // namespace scatterwave
