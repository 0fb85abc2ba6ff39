#include "addon/job.hpp"

#include <cmath>
#include <stdexcept>
#include <utility>

namespace scatterwave {
namespace {

[[noreturn]] void refuse(std::string_view name, const std::string& reason) {
  throw std::invalid_argument("input \"" + std::string(name) + "\" " + reason);
}

// Written only while the binary loads.
std::map<std::string_view, Kernel>& kernels() {
  static std::map<std::string_view, Kernel> byName;
  return byName;
}

}  // namespace

void Inputs::set(std::string name, Value value) { values_.insert_or_assign(std::move(name), std::move(value)); }

const Inputs::Value& Inputs::find(std::string_view name) const {
  const auto entry = values_.find(name);
  if (entry == values_.end()) refuse(name, "is missing");
  return entry->second;
}

double Inputs::number(std::string_view name) const {
  const double* value = std::get_if<double>(&find(name));
  if (value == nullptr || std::isnan(*value)) refuse(name, "is not a number");
  return *value;
}

int Inputs::integer(std::string_view name, int lowest, int highest) const {
  const double value = number(name);
  if (value < lowest || value > highest || value != std::trunc(value)) {
    refuse(name, "is " + std::to_string(value) + ", not a whole number from " + std::to_string(lowest) + " to " +
                     std::to_string(highest));
  }
  return static_cast<int>(value);
}

const std::vector<double>& Inputs::array(std::string_view name) const {
  const auto* values = std::get_if<std::vector<double>>(&find(name));
  if (values == nullptr) refuse(name, "is not an array");
  return *values;
}

const std::vector<double>& Inputs::array(std::string_view name, std::size_t exactLength) const {
  const std::vector<double>& values = array(name);
  if (values.size() != exactLength) {
    refuse(name, "has length " + std::to_string(values.size()) + ", not " + std::to_string(exactLength));
  }
  return values;
}

KernelRegistration::KernelRegistration(const char* name, Kernel kernel) { kernels().emplace(name, kernel); }

Kernel findKernel(std::string_view name) {
  const auto entry = kernels().find(name);
  if (entry == kernels().end()) throw std::invalid_argument("the binary has no such kernel");
  return entry->second;
}

}  // namespace scatterwave
