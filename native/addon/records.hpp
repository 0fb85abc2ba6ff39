// Reads lists of records from a kernel's inputs.
#pragma once

#include <stdexcept>

#include "addon/job.hpp"
#include "core/dense.hpp"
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

inline std::span<const Entry> entriesOf(const Inputs& in, const std::string& name) {
  const std::vector<double>& parts = in.array(name);
  return {reinterpret_cast<const Entry*>(parts.data()), parts.size() / 2};
}

inline void append(std::span<const Entry> entries, std::vector<double>& parts) {
  const auto* first = reinterpret_cast<const double*>(entries.data());
  parts.insert(parts.end(), first, first + 2 * entries.size());
}

// Reads records whose lengths vary.
class Cursor {
 public:
  explicit Cursor(std::span<const double> values) : values_(values) {}

  [[nodiscard]] bool done() const { return values_.empty(); }
  int integer(std::size_t end) { return checkedInteger(take(1)[0], end); }
  std::span<const double> take(std::size_t count) {
    require(count <= values_.size(), "a record is cut short");
    return std::exchange(values_, values_.subspan(count)).first(count);
  }
  // One that follows its length.
  std::span<const double> list() { return take(integer(values_.size())); }
  std::vector<Entry> complexes() {
    std::vector<Entry> list(integer(values_.size()));
    for (Entry& z : list) {
      const std::span<const double> parts = take(2);
      z = {parts[0], parts[1]};
    }
    return list;
  }

 private:
  std::span<const double> values_;
};

}  // namespace scatterwave
