#include "addon/marshal.hpp"

#include <algorithm>
#include <cstdint>
#include <new>
#include <span>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace scatterwave {
namespace {

// Copying more than this would hold up the event loop, so the vector itself becomes the array's storage.
constexpr std::size_t kLargestCopiedBytes = std::size_t{1} << 20;

using Staged = Napi::External<std::vector<double>>;

std::span<const double> numbersOf(const std::string& name, const Napi::Value& value) {
  if (!value.IsTypedArray() || value.As<Napi::TypedArray>().TypedArrayType() != napi_float64_array) {
    throw std::invalid_argument("input \"" + name + "\" is neither a number nor a Float64Array");
  }
  const auto array = value.As<Napi::Float64Array>();
  return {array.Data(), array.ElementLength()};
}

Inputs::Value unpackValue(const std::string& name, const Napi::Value& value) {
  if (value.IsNumber()) return value.As<Napi::Number>().DoubleValue();
  if (value.IsExternal()) return takeStaged(value);
  const std::span<const double> numbers = numbersOf(name, value);
  return std::vector<double>(numbers.begin(), numbers.end());
}

Napi::Float64Array packArray(Napi::Env env, std::vector<double> values) {
  const std::size_t length = values.size();
  const std::size_t bytes = length * sizeof(double);
  if (bytes <= kLargestCopiedBytes) {
    auto array = Napi::Float64Array::New(env, length);
    std::copy(values.begin(), values.end(), array.Data());
    return array;
  }
  auto* storage = new std::vector<double>(std::move(values));
  const auto release = [](Napi::Env, void*, std::vector<double>* owned) { delete owned; };
  return Napi::Float64Array::New(env, length, Napi::ArrayBuffer::New(env, storage->data(), bytes, release, storage), 0);
}

}  // namespace

Napi::Value stageInput(const Napi::Value& part, std::size_t length, const Napi::Value& staged) {
  const auto release = [](Napi::Env, std::vector<double>* owned) { delete owned; };
  const Staged whole =
      staged.IsExternal() ? staged.As<Staged>() : Staged::New(part.Env(), new std::vector<double>, release);
  std::vector<double>& values = *whole.Data();
  const std::span<const double> numbers = numbersOf("part", part);
  values.reserve(length);
  values.insert(values.end(), numbers.begin(), numbers.end());
  return whole;
}

std::vector<double> takeStaged(const Napi::Value& staged) { return std::exchange(*staged.As<Staged>().Data(), {}); }

std::vector<double> unpackList(const Napi::Value& list) {
  const std::span<const double> numbers = numbersOf("list", list);
  return {numbers.begin(), numbers.end()};
}

Inputs unpackInputs(const Napi::Object& object) {
  Inputs inputs;
  const Napi::Array names = object.GetPropertyNames();
  for (std::uint32_t i = 0, count = names.Length(); i < count; ++i) {
    const Napi::Value key = names.Get(i);
    const std::string name = key.As<Napi::String>();
    inputs.set(name, unpackValue(name, object.Get(key)));
  }
  return inputs;
}

Napi::Object packOutputs(Napi::Env env, Outputs&& outputs) {
  auto object = Napi::Object::New(env);
  for (auto& [name, values] : outputs) object.Set(name, packArray(env, std::move(values)));
  return object;
}

Napi::Object packFailure(Napi::Env env, const std::exception_ptr& failure) {
  const auto describe = [env](const char* code, const char* message) {
    auto object = Napi::Object::New(env);
    object.Set("code", code);
    object.Set("message", message);
    return object;
  };
  try {
    std::rethrow_exception(failure);
  } catch (const Cancelled& error) {
    return describe("CANCELLED", error.what());
  } catch (const OverBudget& error) {
    Napi::Object object = describe("OUT_OF_MEMORY", error.what());
    object.Set("need", error.need);
    object.Set("foreseen", error.foreseen);
    return object;
  } catch (const std::bad_alloc& error) {
    return describe("OUT_OF_MEMORY", error.what());
  } catch (const std::exception& error) {
    return describe("INTERNAL", error.what());
  } catch (...) {
    return describe("INTERNAL", "an unknown exception");
  }
}

}  // namespace scatterwave
