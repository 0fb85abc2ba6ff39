#pragma once

#include <atomic>
#include <cstddef>
#include <exception>
#include <functional>

namespace scatterwave {

struct Cancelled : std::exception {
  const char* what() const noexcept override { return "cancelled"; }
};

// What a kernel knows of its caller. All of it may be used from any thread.
struct RunControl {
  int threads = 1;
  std::atomic<bool> cancelled{false};
  // Told how many more steps are finished. Cheap enough to call every few microseconds.
  std::function<void(std::size_t)> advance = [](std::size_t) {};

  void poll() const {
    if (cancelled.load(std::memory_order_relaxed)) throw Cancelled();
  }
};

}  // namespace scatterwave
