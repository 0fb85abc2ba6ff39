# Configured by scripts/native.mjs. Targets: cpu, and one for each instruction level.
cmake_minimum_required(VERSION 3.20)
project(scatterwave LANGUAGES CXX)

option(SCATTERWAVE_WERROR "Treat warnings as errors" OFF)
option(SCATTERWAVE_SANITIZE "Build with AddressSanitizer and UBSan" OFF)

if(NOT NODE_API_INCLUDES)
  message(FATAL_ERROR "The Node-API headers come from npm packages: build with `npm run build`.")
endif()
if(MSVC)
  message(FATAL_ERROR "scatterwave needs GCC or Clang. On Windows, build it under WSL.")
endif()

set(CMAKE_LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/Release")
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set_property(GLOBAL PROPERTY TARGET_MESSAGES OFF)
set(NATIVE "${PROJECT_SOURCE_DIR}/native")

find_package(Threads REQUIRED)
find_package(PkgConfig QUIET)

# Defines the target scatterwave::NAME: the copy in native/vendor, else the system's, else nothing unless REQUIRED.
function(add_third_party name module)
  add_library(${name} INTERFACE)
  add_library(scatterwave::${name} ALIAS ${name})
  string(TOUPPER ${name} upper)
  if(EXISTS "${NATIVE}/vendor/${name}/include")
    file(GLOB archives "${NATIVE}/vendor/${name}/lib/*.a")
    target_include_directories(${name} SYSTEM INTERFACE "${NATIVE}/vendor/${name}/include")
    target_link_libraries(${name} INTERFACE ${archives})
  else()
    if(PKG_CONFIG_FOUND)
      pkg_check_modules(${upper} QUIET IMPORTED_TARGET ${module})
    endif()
    if(NOT ${upper}_FOUND AND "REQUIRED" IN_LIST ARGN)
      message(FATAL_ERROR "${name} is not in native/vendor, and pkg-config does not find ${module}. Install it.")
    elseif(NOT ${upper}_FOUND)
      message(NOTICE "Building without ${name}: it is not in native/vendor, and pkg-config does not find ${module}.")
      return()
    endif()
    target_link_libraries(${name} INTERFACE PkgConfig::${upper})
  endif()
  target_compile_definitions(${name} INTERFACE SCATTERWAVE_HAS_${upper})
endfunction()

add_third_party(eigen eigen3 REQUIRED)
add_third_party(fftw fftw3)
target_compile_definitions(eigen INTERFACE EIGEN_MPL2_ONLY)

function(add_node_binary name architecture)
  add_library(${name} MODULE EXCLUDE_FROM_ALL ${ARGN})
  set_target_properties(${name} PROPERTIES PREFIX "" SUFFIX ".node")
  target_include_directories(${name} SYSTEM PRIVATE ${NODE_API_INCLUDES})
  target_compile_definitions(${name} PRIVATE NAPI_VERSION=8)
  # Double-double arithmetic needs every operation rounded as written: no contraction, and never -ffast-math.
  target_compile_options(${name} PRIVATE -O3 -ffp-contract=off -fno-math-errno ${architecture}
                         -Wall -Wextra $<$<BOOL:${SCATTERWAVE_WERROR}>:-Werror>)
  if(APPLE)
    target_link_options(${name} PRIVATE "LINKER:-undefined,dynamic_lookup")
  else()
    # nodelete: the pool's threads outlive the Worker that loaded the binary, so its code must stay mapped.
    target_link_options(${name} PRIVATE "LINKER:-z,nodelete" "LINKER:--version-script=${NATIVE}/addon/exports.map")
  endif()
endfunction()

file(GLOB SOURCES CONFIGURE_DEPENDS "${NATIVE}/tmatrix/*.cpp" "${NATIVE}/tmatrix/*/*.cpp"
     "${NATIVE}/transient/*.cpp" "${NATIVE}/transient/*/*.cpp"
     "${NATIVE}/fem/*.cpp" "${NATIVE}/boundary/*.cpp" "${NATIVE}/elements/*.cpp"
     "${NATIVE}/volume/*.cpp" "${NATIVE}/polar/*.cpp" "${NATIVE}/media/*.cpp"
     "${NATIVE}/patches/*.cpp" "${NATIVE}/curves/*.cpp" "${NATIVE}/sums/*.cpp" "${NATIVE}/layers/*.cpp"
     "${NATIVE}/surface/*.cpp" "${NATIVE}/series/*.cpp" "${NATIVE}/geometry/*.cpp" "${NATIVE}/special/*.cpp"
     "${NATIVE}/core/*.cpp" "${NATIVE}/addon/*.cpp")

# Levels never share a binary: the linker would keep one copy of each inline function, from whichever level.
function(add_level level architecture)
  add_node_binary(${level} "${architecture}" ${SOURCES})
  target_include_directories(${level} PRIVATE "${NATIVE}")
  target_link_libraries(${level} PRIVATE Threads::Threads scatterwave::eigen scatterwave::fftw)
  # SWALLOW_UNTHROWABLE: otherwise node-addon-api aborts the process when a Worker is terminated inside a call.
  target_compile_definitions(${level} PRIVATE NAPI_CPP_EXCEPTIONS NODE_ADDON_API_DISABLE_DEPRECATED
                             NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS SCATTERWAVE_LEVEL="${level}"
                             SCATTERWAVE_COMPILER="${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}")
  if(SCATTERWAVE_SANITIZE)
    # Forced inlining of the vector code, with every access checked, takes many minutes to optimise any further.
    set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
    target_compile_options(${level} PRIVATE ${sanitizers} -O1 -g1 -fno-omit-frame-pointer -Wno-error)
    target_link_options(${level} PRIVATE ${sanitizers})
  endif()
  # Statics are never destroyed; native/addon/module.cpp says why.
  if(CMAKE_CXX_COMPILER_ID MATCHES "Clang")
    target_compile_options(${level} PRIVATE -fno-c++-static-destructors)
  elseif(NOT APPLE)
    target_compile_definitions(${level} PRIVATE SCATTERWAVE_WRAP_ATEXIT)
    target_link_options(${level} PRIVATE "LINKER:--wrap=__cxa_atexit")
  endif()
  # GCC notes that wide vectors are passed differently on each level, which matters only between binaries.
  target_compile_options(${level} PRIVATE -Wno-psabi)
  # GCC 12 takes a write to one lane of a zeroed vector, and its own AVX-512 intrinsics, for reads of unset memory.
  target_compile_options(${level} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
endfunction()

if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64|amd64")
  set(BASELINE -march=x86-64)
  add_level(avx2 -march=x86-64-v3)
  add_level(avx512 "-march=x86-64-v4;-mprefer-vector-width=512")
endif()
add_level(baseline "${BASELINE}")
add_node_binary(cpu "${BASELINE}" "${NATIVE}/addon/probe/cpu.cpp")

# For clang-tidy and editors: each source once.
set_target_properties(baseline cpu PROPERTIES EXPORT_COMPILE_COMMANDS ON)
