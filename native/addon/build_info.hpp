#pragma once

#include <napi.h>

namespace scatterwave {

// { level, compiler, eigen, fftw }; fftw is left out if the build did not find it.
Napi::Object buildInfo(Napi::Env env);

}  // namespace scatterwave
