// Stieltjes' procedure for the orthogonal polynomials, then the eigenproblem of Golub and Welsch (1969).
#include "special/weighted_gauss.hpp"

#include <Eigen/Eigenvalues>

namespace scatterwave {

QuadratureRule<double> weightedGauss(const QuadratureRule<double>& measure, int count) {
  const auto points = static_cast<Eigen::Index>(measure.nodes.size());
  // Copies, which are aligned: the order in which Eigen sums, and so its rounding, depends on the address.
  const Eigen::ArrayXd nodes = Eigen::ArrayXd::Map(measure.nodes.data(), points);
  const Eigen::ArrayXd weights = Eigen::ArrayXd::Map(measure.weights.data(), points);
  // The eigensolver's thresholds assume entries of order 1.
  const double origin = nodes.minCoeff(), width = nodes.maxCoeff() - origin;
  if (!(width > 0)) return {{origin}, {1}};
  const Eigen::ArrayXd x = (nodes - origin) / width;

  Eigen::VectorXd diagonal(count), beside(count);
  Eigen::ArrayXd current = (weights / weights.sum()).sqrt(), previous = Eigen::ArrayXd::Zero(points);
  for (int j = 0; j < count; ++j) {
    diagonal[j] = (x * current.square()).sum();
    previous = (x - diagonal[j]) * current - (j > 0 ? beside[j - 1] : 0) * previous;
    beside[j] = std::sqrt(previous.square().sum());
    if (beside[j] < 1e-8) {  // the measure has no more distinct points than this
      count = j + 1;
      break;
    }
    previous /= beside[j];
    previous.swap(current);
  }
  Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver;
  solver.computeFromTridiagonal(diagonal.head(count), beside.head(count - 1));
  QuadratureRule<double> rule;
  for (int j = 0; j < count; ++j) {
    rule.nodes.push_back(origin + width * solver.eigenvalues()[j]);
    rule.weights.push_back(solver.eigenvectors()(0, j) * solver.eigenvectors()(0, j));
  }
  return rule;
}

}  // namespace scatterwave
