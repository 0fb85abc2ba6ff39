// The kernels for whole T-matrices, as files hold them. src/particle/tmat/ is their other side.
#include "addon/particle_inputs.hpp"
#include "tmatrix/dense/outputs.hpp"
#include "tmatrix/elements.hpp"

namespace scatterwave {
namespace {

constexpr int kHighestOrder = 100;

std::vector<int> modesOf(const Inputs& in, const char* name, int order) {
  std::vector<int> modes;
  for (const double value : in.array(name)) modes.push_back(checkedInteger(value, modeCount(order)));
  return modes;
}

// Also gives `products` from addRandomOrientation and, if asked, the share of the last degree in the outputs.
Outputs denseOutputs(const Inputs& in, const RunControl& run) {
  const int order = in.integer("highestDegree", 1, kHighestOrder);
  const std::vector<int> rows = modesOf(in, "rows", order), columns = modesOf(in, "columns", order);
  const DenseMatrix t(order, rows, columns, in.array("entries", 2 * rows.size() * columns.size()),
                      in.integer("helicity", 0, 1) == 1, run);
  const Request request = requestOf(in);
  const auto evaluate = [&](int degree, Answer& answer) {
    addFixedOrientation(t, degree, request, answer, run);
    return request.randomOrientation() ? addRandomOrientation(t, degree, request, answer, run) : std::vector<double>{};
  };
  const double wavenumber = in.number("wavenumber");
  Outputs out;
  Answer answer;
  out["products"] = evaluate(order, answer);
  for (double& product : out["products"]) product /= wavenumber * wavenumber;
  Solved solved;
  pack(answer, wavenumber, solved);
  out["values"] = std::move(solved.values);
  out["errors"].assign(solved.errors.begin(), solved.errors.end());

  out["lastDegree"] = {1};
  if (order > 1 && in.integer("weighsLastDegree", 0, 1) == 1) {
    Answer shorter;
    evaluate(order - 1, shorter);
    answer.errors = {};
    answer.addDifference(shorter, 1);
    out["lastDegree"] = {answer.relativeError()};
  }
  return out;
}

Outputs particleDense(const Inputs& in, const RunControl& run) {
  const Elements elements =
      solveElements(batchOf(in), in.integer("highestDegree", 1, kHighestOrder), settingsOf(in), run);
  Outputs out;
  out["entries"] = wholeMatrix(elements, in.number("alpha"), in.number("beta"), run);
  out["error"] = {elements.report.error};
  return out;
}

const KernelRegistration outputsRegistration("denseOutputs", denseOutputs);
const KernelRegistration denseRegistration("particleDense", particleDense);

}  // namespace
}  // namespace scatterwave
