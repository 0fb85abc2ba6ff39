// Node has no file locks, and a lock of the system's is the only kind that a killed process never leaves behind.
#pragma once

#include <sys/file.h>

#include <cerrno>

namespace scatterwave {

// Never waits. The lock lasts until the descriptor is closed.
inline const char* lockExclusively(int descriptor) {
  if (flock(descriptor, LOCK_EX | LOCK_NB) == 0) return "held";
  return errno == EWOULDBLOCK || errno == EACCES ? "taken" : "unsupported";
}

}  // namespace scatterwave
