// For helicities λ → λ′, with c_n = √(n + ½) and t = T¹¹ + λT¹² + λ′T²¹ + λλ′T²², coupling the two rotations gives
//   A^J_nk  = Σ_μ (−1)^μ (n k J; −μ μ 0) t^μ_nk
//   g_JM(Θ) = Σ_nk c_n c_k dⁿ_mλ′(Θ) (n k J; −m λ M) A^J_nk,   m = M + λ,
// and the orthogonality of Wigner's functions leaves k²⟨f f′*⟩ = Σ_JM (2J+1) g g′*. The body's mirror planes give
// λ = −1 from λ = +1: g^{−λ′,−1}_JM = (−1)^M g^{λ′,+1}_J,−M.
#include "tmatrix/far/random_orientation.hpp"

#include "tmatrix/far/expansion.hpp"

namespace scatterwave {
namespace {

// Re and Im for λ′ = +1, then for λ′ = −1; first of the T-matrix, then of its shadow. They share every coefficient.
struct alignas(64) Eight {
  double values[8]{};

  SCATTERWAVE_INLINE void add(const Eight& other, double factor) {
    for (int i = 0; i < 8; ++i) values[i] = mulAdd(other.values[i], factor, values[i]);
  }
};

class Averager {
 public:
  Averager(const ShadowedMatrix& t, int order, const RunControl& run)
      : order_(order),
        rule_(projectionRule(2 * order)),
        angles_(rule_.nodes),
        symbols_(2 * order + 2),
        coupled_(order * order) {
    for (int n = 1; n <= order; ++n) {
      run.poll();
      for (int k = 1; k <= order; ++k) couple(t, n, k);
    }
  }

  // The expansions of the T-matrix and of its shadow.
  std::array<std::vector<Six>, 2> expansions(const RunControl& run) {
    const int packs = angles_.packs();
    Table<std::array<Pack, 6>> sums(2, packs);
    std::fill_n(sums[0], 2 * packs, std::array<Pack, 6>{});
    Table<Amplitudes> up, down;
    for (int M = 0; M <= order_ + 1; ++M) {
      amplitudes(M, up, run);
      amplitudes(-M, down, run);
      const Pack sign = splat(M % 2 == 0 ? 1 : -1);
      for (int J = M; J <= 2 * order_; ++J) {
        const double weight = kPi * (2 * J + 1) * (M == 0 ? 1 : 2);  // 4π, over the 2 that each S below lacks, squared
        for (int v = 0; v < packs; ++v) {
          for (int which = 0; which < 2; ++which) {
            const auto at = [&](const Amplitudes& g, int i) {
              return Complex<Pack>{g[4 * which + i], g[4 * which + i + 1]};
            };
            const Complex<Pack> a = at(up[J][v], 0), b = at(up[J][v], 2);
            const Complex<Pack> aMirrored = at(down[J][v], 0) * sign, bMirrored = at(down[J][v], 2) * sign;
            const Complex<Pack> keep = a + aMirrored, flip = b + bMirrored, keepOdd = a - aMirrored,
                                flipOdd = b - bMirrored;
            const auto elements =
                scatteringElements(keep + flip, -timesI(keepOdd + flipOdd), timesI(keepOdd - flipOdd), keep - flip);
            for (int e = 0; e < 6; ++e) sums[which][v][e] += elements[e] * weight;
          }
        }
      }
    }
    std::array<std::vector<Six>, 2> result;
    for (int which = 0; which < 2; ++which) {
      std::vector<Six> elements(angles_.count);
      for (int j = 0; j < angles_.count; ++j) {
        for (int e = 0; e < 6; ++e) elements[j][e] = sums[which][j / kLanes][e][j % kLanes];
      }
      result[which] = project(rule_, elements);
    }
    return result;
  }

 private:
  using Amplitudes = std::array<Pack, 8>;  // an Eight at each angle

  // c_n c_k A^J_nk, from J = |n − k| up.
  std::vector<Eight>& coupled(int n, int k) { return coupled_[(n - 1) * order_ + k - 1]; }

  void couple(const ShadowedMatrix& t, int n, int k) {
    const int lowest = std::abs(n - k);
    std::vector<Eight>& a = coupled(n, k);
    a.resize(n + k - lowest + 1);
    for (int mu = 0; mu <= std::min(n, k) && mu / kLanes < static_cast<int>(t.best.size()); ++mu) {
      // Adding the term of −μ keeps T¹¹ and T²² where n + k + J is even, and T¹² and T²¹ where it is odd.
      Eight byParity[2];
      for (int which = 0; which < 2; ++which) {
        const GroupMatrix& group = (which == 0 ? t.best : t.shadow)[mu / kLanes];
        for (const int odd : {0, 1}) {
          const Complex<double> magnetic = lane(group.entry(n, false, k, odd == 1), mu % kLanes);
          const Complex<double> electric = lane(group.entry(n, true, k, odd == 0), mu % kLanes);
          const Complex<double> keep = magnetic + electric, flip = magnetic - electric;
          std::ranges::copy(std::array{keep.re, keep.im, flip.re, flip.im}, byParity[odd].values + 4 * which);
        }
      }
      wigner3j(n, k, -mu, mu, symbols_);
      const double factor = std::sqrt((n + 0.5) * (k + 0.5)) * (mu == 0 ? 1 : mu % 2 == 0 ? 2 : -2);
      for (int J = lowest; J <= n + k; ++J) a[J - lowest].add(byParity[(n + k + J) % 2], factor * symbols_[J]);
    }
  }

  // g_JM at every angle, in row J.
  void amplitudes(int M, Table<Amplitudes>& g, const RunControl& run) {
    const int m = M + 1, packs = angles_.packs();
    g.reshape(2 * order_ + 1, packs);
    std::fill_n(g[0], g.rows() * packs, Amplitudes{});
    wignerD(m, 1, order_, angles_, keep_);
    wignerD(m, -1, order_, angles_, flip_);
    for (int n = std::max(1, std::abs(m)); n <= order_; ++n) {
      run.poll();
      overK_.assign(n + order_ + 1, {});
      for (int k = 1; k <= order_; ++k) {
        const int lowest = wigner3j(n, k, -m, 1, symbols_), offset = std::abs(n - k);
        const std::vector<Eight>& a = coupled(n, k);
        for (int J = lowest; J <= n + k; ++J) overK_[J].add(a[J - offset], symbols_[J]);
      }
      for (int J = std::abs(M); J <= n + order_; ++J) {
        for (int v = 0; v < packs; ++v) {
          for (int i = 0; i < 8; ++i)
            g[J][v][i] = mulAdd(splat(overK_[J].values[i]), (i & 2) == 0 ? keep_[n][v] : flip_[n][v], g[J][v][i]);
        }
      }
    }
  }

  int order_;
  QuadratureRule<double> rule_;
  PolarAngles angles_;
  std::vector<double> symbols_;
  std::vector<std::vector<Eight>> coupled_;
  std::vector<Eight> overK_;
  Table<Pack> keep_, flip_;
};

}  // namespace

double couplingBytes(int order) { return std::pow(order + 1.0, 3) * 0.7 * sizeof(Eight); }

void averageRandomly(const ShadowedMatrix& t, const Request& request, Answer& answer, const RunControl& run) {
  const int order = highestOrder(t.best);
  const Reservation coupling(run.memory, couplingBytes(order));
  const auto [expansion, displaced] = Averager(t, order, run).expansions(run);
  Answer shadow;
  answerFromExpansion(expansion, request, answer);
  answerFromExpansion(displaced, request, shadow);
  answer.addDifference(shadow, kShadowWeight);
}

}  // namespace scatterwave
