#include "core/recycling.hpp"

#include <sys/mman.h>

#include <bit>
#include <memory>
#include <new>
#include <utility>

#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "core/run_control.hpp"

namespace scatterwave {
namespace {

constexpr std::align_val_t kAlignment{64};
// Blocks come in powers of two. Larger ones belong to solves long enough to pay for their pages.
constexpr int kLargestClass = 21;
constexpr std::size_t kMostKept = 16 << 20;
// Smaller blocks add up to little, and counting them would slow the smallest solves.
constexpr std::size_t kLeastCounted = 32 << 10;

// AddressSanitizer guards only blocks that come fresh from operator new.
#ifdef __SANITIZE_ADDRESS__
constexpr bool kPlain = true;
#else
constexpr bool kPlain = false;
#endif

struct FreeBlock {
  FreeBlock* next;
};

// Emptied when its thread ends, as an idle one soon does.
struct Shelves {
  FreeBlock* first[kLargestClass + 1]{};
  std::size_t bytes = 0;

  ~Shelves() { clear(); }

  void clear() noexcept {
    bytes = 0;
    for (FreeBlock*& block : first) {
      while (block != nullptr) operator delete(std::exchange(block, block->next), kAlignment);
    }
  }
};

thread_local Shelves shelves;

int classOf(std::size_t bytes) { return static_cast<int>(std::bit_width((bytes | sizeof(FreeBlock)) - 1)); }

MemoryBudget* budgetFor(std::size_t bytes) {
  const RunControl* run = bytes < kLeastCounted ? nullptr : WorkingFor::current();
  return run != nullptr ? &run->memory : nullptr;
}

}  // namespace

void preferHugePages([[maybe_unused]] void* block, [[maybe_unused]] std::size_t bytes) noexcept {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t kHugePage = 2 << 20;
  if (std::align(kHugePage, kHugePage, block, bytes) != nullptr)
    madvise(block, bytes / kHugePage * kHugePage, MADV_HUGEPAGE);
#endif
}

void* acquireBlock(std::size_t bytes) {
  const int size = classOf(bytes);
  if (MemoryBudget* budget = budgetFor(bytes)) budget->take(static_cast<double>(bytes));
  if (kPlain) return operator new(bytes, kAlignment);
  if (size > kLargestClass) {
    // Not from malloc, which may keep tens of megabytes for each thread long after they are freed.
    pollCurrentRun();
    void* pages = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (pages == MAP_FAILED) throw std::bad_alloc();
    preferHugePages(pages, bytes);
    return pages;
  }
  FreeBlock*& block = shelves.first[size];
  if (block == nullptr) return operator new (std::size_t{1} << size, kAlignment);
  shelves.bytes -= std::size_t{1} << size;
  return std::exchange(block, block->next);
}

void releaseBlock(void* block, std::size_t bytes) noexcept {
  const int size = classOf(bytes);
  if (MemoryBudget* budget = budgetFor(bytes)) budget->giveBack(static_cast<double>(bytes));
  if (!kPlain && size > kLargestClass) return static_cast<void>(munmap(block, bytes));
  if (kPlain || shelves.bytes >= kMostKept) return operator delete(block, kAlignment);
  shelves.first[size] = new (block) FreeBlock{shelves.first[size]};
  shelves.bytes += std::size_t{1} << size;
}

void returnFreeMemory() noexcept {
  shelves.clear();
#ifdef __GLIBC__
  // Of many solves that end together, the last few do it for all.
  if (!crowded()) malloc_trim(0);
#endif
}

}  // namespace scatterwave
