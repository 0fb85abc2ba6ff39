#include "core/recycling.hpp"

#include <bit>
#include <new>
#include <utility>

namespace scatterwave {
namespace {

constexpr std::align_val_t kAlignment{64};
// Blocks come in powers of two. Larger ones belong to solves long enough to pay for their pages.
constexpr int kLargestClass = 21;
constexpr std::size_t kMostKept = 16 << 20;

struct FreeBlock {
  FreeBlock* next;
};

// Emptied when its thread ends, as an idle one soon does.
struct Shelves {
  FreeBlock* first[kLargestClass + 1]{};
  std::size_t bytes = 0;

  ~Shelves() {
    for (FreeBlock*& block : first) {
      while (block != nullptr) operator delete(std::exchange(block, block->next), kAlignment);
    }
  }
};

thread_local Shelves shelves;

int classOf(std::size_t bytes) { return static_cast<int>(std::bit_width((bytes | sizeof(FreeBlock)) - 1)); }

}  // namespace

void* acquireBlock(std::size_t bytes) {
  const int size = classOf(bytes);
  if (size > kLargestClass) return operator new(bytes, kAlignment);
  FreeBlock*& block = shelves.first[size];
  if (block == nullptr) return operator new (std::size_t{1} << size, kAlignment);
  shelves.bytes -= std::size_t{1} << size;
  return std::exchange(block, block->next);
}

void releaseBlock(void* block, std::size_t bytes) noexcept {
  const int size = classOf(bytes);
  if (size > kLargestClass || shelves.bytes >= kMostKept) return operator delete(block, kAlignment);
  shelves.first[size] = new (block) FreeBlock{shelves.first[size]};
  shelves.bytes += std::size_t{1} << size;
}

}  // namespace scatterwave
