// An allocator that keeps each thread's freed blocks for its next solve. Fresh pages from the system fault on first
// touch, and for a solve of a millisecond that can cost several times the arithmetic.
#pragma once

#include <cstddef>

namespace scatterwave {

// Aligned for any vector register. A block counts against the memory of the current run, and may be released on any
// thread that works for that run.
void* acquireBlock(std::size_t bytes);
void releaseBlock(void* block, std::size_t bytes) noexcept;
// Hands this thread's kept blocks, and the pages that the C library holds free, back to the system.
void returnFreeMemory() noexcept;
// For memory that is yet to be touched: far fewer faults then.
void preferHugePages(void* block, std::size_t bytes) noexcept;

template <class T>
struct Recycling {
  using value_type = T;

  Recycling() = default;
  template <class U>
  explicit Recycling(const Recycling<U>&) {}

  T* allocate(std::size_t count) { return static_cast<T*>(acquireBlock(count * sizeof(T))); }
  void deallocate(T* block, std::size_t count) noexcept { releaseBlock(block, count * sizeof(T)); }
  bool operator==(const Recycling&) const = default;
};

}  // namespace scatterwave
