// A binary of its own, compiled for the baseline, that tells the loader which of the others this CPU can run.
// It exports { avx2, avx512 }, two booleans.
#include <node_api.h>

#if defined(__x86_64__)
#include <cpuid.h>
#endif

namespace {

struct Support {
  bool avx2 = false;
  bool avx512 = false;
};

#if defined(__x86_64__)
bool hasAll(unsigned bits, unsigned wanted) { return (bits & wanted) == wanted; }

// The features of x86-64-v3 and x86-64-v4 in the System V psABI. Older compilers have no builtin for these levels.
Support detect() {
  unsigned eax = 0, ebx = 0, ecx = 0, edx = 0;
  constexpr unsigned kBasic = bit_SSE3 | bit_SSSE3 | bit_SSE4_1 | bit_SSE4_2 | bit_POPCNT | bit_CMPXCHG16B | bit_AVX |
                              bit_FMA | bit_F16C | bit_MOVBE | bit_OSXSAVE;
  if (!__get_cpuid(1, &eax, &ebx, &ecx, &edx) || !hasAll(ecx, kBasic)) return {};
  if (!__get_cpuid(0x80000001, &eax, &ebx, &ecx, &edx) || !hasAll(ecx, bit_LAHF_LM | bit_LZCNT)) return {};
  if (!__get_cpuid_count(7, 0, &eax, &ebx, &ecx, &edx)) return {};

  // The operating system must also save the wide registers: XCR0 has bits 1-2 for YMM and 5-7 for ZMM.
  unsigned saved = 0;
  __asm__ volatile("xgetbv" : "=a"(saved), "=d"(edx) : "c"(0));
  const bool avx2 = hasAll(saved, 0x06) && hasAll(ebx, bit_AVX2 | bit_BMI | bit_BMI2);
  constexpr unsigned kAvx512 = bit_AVX512F | bit_AVX512BW | bit_AVX512CD | bit_AVX512DQ | bit_AVX512VL;
  return {avx2, avx2 && hasAll(saved, 0xe0) && hasAll(ebx, kAvx512)};
}
#else
Support detect() { return {}; }
#endif

bool setFlag(napi_env env, napi_value object, const char* name, bool flag) {
  napi_value value = nullptr;
  return napi_get_boolean(env, flag, &value) == napi_ok && napi_set_named_property(env, object, name, value) == napi_ok;
}

}  // namespace

NAPI_MODULE_INIT() {
  const Support support = detect();
  const bool set = setFlag(env, exports, "avx2", support.avx2) && setFlag(env, exports, "avx512", support.avx512);
  return set ? exports : nullptr;
}
