#include "addon/build_info.hpp"

#include <Eigen/Core>
#include <string>

#ifdef SCATTERWAVE_HAS_FFTW
#include <fftw3.h>
#endif

namespace scatterwave {

Napi::Object buildInfo(Napi::Env env) {
  auto info = Napi::Object::New(env);
  info.Set("level", SCATTERWAVE_LEVEL);
  info.Set("compiler", SCATTERWAVE_COMPILER);
  info.Set("eigen", std::to_string(EIGEN_WORLD_VERSION) + "." + std::to_string(EIGEN_MAJOR_VERSION) + "." +
                        std::to_string(EIGEN_MINOR_VERSION));
#ifdef SCATTERWAVE_HAS_FFTW
  const std::string fftw = fftw_version;  // "fftw-3.3.10-sse2-avx"
  info.Set("fftw", fftw.substr(fftw.find('-') + 1));
#endif
  return info;
}

}  // namespace scatterwave
