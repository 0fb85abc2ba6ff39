// What a kernel's binding needs: numbers in, numbers out, and a name. It holds nothing of JavaScript.
#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "core/run_control.hpp"

namespace scatterwave {

// A copy of the caller's object. An accessor throws std::invalid_argument if the value is absent or not as asked.
class Inputs {
 public:
  using Value = std::variant<double, std::vector<double>>;

  void set(std::string name, Value value);

  // Never NaN, but may be infinite.
  double number(std::string_view name) const;
  int integer(std::string_view name, int lowest, int highest) const;
  const std::vector<double>& array(std::string_view name) const;
  const std::vector<double>& array(std::string_view name, std::size_t exactLength) const;

 private:
  const Value& find(std::string_view name) const;

  std::map<std::string, Value, std::less<>> values_;
};

// Each becomes a Float64Array.
using Outputs = std::map<std::string, std::vector<double>>;

// Runs off the event loop, perhaps on several threads at once for different callers.
using Kernel = Outputs (*)(const Inputs& in, const RunControl& run);

// At namespace scope, makes a kernel known to runKernel:
//   const KernelRegistration registration("particleBatch", particleBatch);
struct KernelRegistration {
  KernelRegistration(const char* name, Kernel kernel);
};

// Throws std::invalid_argument for a name that was never registered.
Kernel findKernel(std::string_view name);

}  // namespace scatterwave
