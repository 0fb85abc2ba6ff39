#include "boundary/trace.hpp"

namespace scatterwave::boundary {
namespace {

using elements::Line;

// The product of the lines with each face's part of `in`.
const Reals& carried(const std::vector<Line>& lines, const Reals& in) {
  thread_local Reals out;
  std::size_t faces = in.size(), each = 1;
  for (const Line& line : lines) {
    faces /= line.columns;
    each *= line.rows;
  }
  out.assign(faces * each, 0);
  const std::array all{&lines.front(), &lines.back()};
  elements::addTensorProduct(std::span(all.data(), lines.size()), faces, in.data(), out.data());
  return out;
}

}  // namespace

void Trace::add(Sheet sheet) {
  std::vector<Line>& own = transposes_.emplace_back();
  for (const Line& line : sheet.lines) own.push_back(line.transposed());
  sheet.signs.resize(sheet.places.size(), 1);
  sheets_.push_back(std::move(sheet));
}

void Trace::addValues(int order, const double* x, Vector* values) const {
  thread_local Reals in;
  for (const Sheet& sheet : sheets_) {
    const double factor = sheet.timesOrder ? order : 1;
    in.resize(sheet.places.size());
    for (std::size_t i = 0; i < in.size(); ++i) in[i] = factor * sheet.signs[i] * x[sheet.places[i]];
    const Reals& out = carried(sheet.lines, in);
    for (std::size_t i = 0; i < out.size(); ++i) values[i] = values[i] + sheet.directions[i] * out[i];
  }
}

void Trace::addLoads(int order, const Vector* values, double* load) const {
  thread_local Reals in;
  for (std::size_t s = 0; s < sheets_.size(); ++s) {
    const Sheet& sheet = sheets_[s];
    const double factor = sheet.timesOrder ? order : 1;
    in.resize(sheet.directions.size());
    for (std::size_t i = 0; i < in.size(); ++i) in[i] = dot(sheet.directions[i], values[i]);
    const Reals& out = carried(transposes_[s], in);
    for (std::size_t i = 0; i < out.size(); ++i) load[sheet.places[i]] += factor * sheet.signs[i] * out[i];
  }
}

void Trace::addDiagonal(const std::function<double(std::size_t, const Vector&)>& formAt, double* diagonal) const {
  for (std::size_t s = 0; s < sheets_.size(); ++s) {
    std::vector<Line> squares = transposes_[s];
    for (Line& line : squares) {
      for (double& entry : line.entries) entry *= entry;
    }
    Reals in;
    for (const Vector& direction : sheets_[s].directions) in.push_back(formAt(in.size(), direction));
    const Reals& out = carried(squares, in);
    for (std::size_t i = 0; i < out.size(); ++i) diagonal[sheets_[s].places[i]] += out[i];
  }
}

}  // namespace scatterwave::boundary
