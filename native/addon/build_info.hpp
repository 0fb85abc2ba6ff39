#pragma once

#include <napi.h>

namespace scatterwave {

// { level, compiler, eigen, fftw }; a library that the build did not find is left out.
Napi::Object buildInfo(Napi::Env env);

}  // namespace scatterwave
