// Reads lists of records from a kernel's inputs.
#pragma once

#include <stdexcept>

#include "addon/job.hpp"
#include "geometry/vector.hpp"

namespace scatterwave {

inline void require(bool condition, const char* what) {
  if (!condition) throw std::invalid_argument(what);
}

// An index below `end`.
inline int checkedInteger(double value, std::size_t end) {
  require(value >= 0 && value < static_cast<double>(end), "an index is out of range");
  return static_cast<int>(value);
}

// Calls make(first number) for each record of `width` numbers.
template <class Make>
auto records(const Inputs& in, const char* name, std::size_t width, Make make) {
  const std::vector<double>& values = in.array(name);
  require(values.size() % width == 0, name);
  std::vector<decltype(make(values.data()))> list;
  list.reserve(values.size() / width);
  for (std::size_t at = 0; at < values.size(); at += width) list.push_back(make(&values[at]));
  return list;
}

inline Vector vectorAt(const double* v) { return {v[0], v[1], v[2]}; }

}  // namespace scatterwave
