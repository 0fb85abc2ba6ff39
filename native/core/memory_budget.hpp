// The working memory of one solve, counted before it is allocated.
#pragma once

#include <atomic>
#include <cstdint>
#include <limits>
#include <new>

namespace scatterwave {

struct OverBudget : std::bad_alloc {
  explicit OverBudget(double need, bool foreseen = false) : need(need), foreseen(foreseen) {}
  const char* what() const noexcept override { return "over the budget of memory"; }

  double need;    // bytes
  bool foreseen;  // before any work; otherwise `need` is only what the next step takes
};

// All but `limit` may be used from any thread.
class MemoryBudget {
 public:
  double limit = std::numeric_limits<double>::infinity();

  // Throws unless so many more bytes would fit.
  void expect(double bytes) const {
    const double need = static_cast<double>(used_.load(std::memory_order_relaxed)) + bytes;
    if (need > limit) throw OverBudget(need);
  }
  void take(double bytes) {
    expect(bytes);
    const auto count = static_cast<std::int64_t>(bytes);
    if (used_.fetch_add(count, std::memory_order_relaxed) + count > kLarge) wasLarge_ = true;
  }
  void giveBack(double bytes) noexcept { used_.fetch_sub(static_cast<std::int64_t>(bytes), std::memory_order_relaxed); }
  // Whether it ever held enough to be worth returning to the system.
  [[nodiscard]] bool wasLarge() const { return wasLarge_; }

 private:
  static constexpr std::int64_t kLarge = std::int64_t{32} << 20;

  std::atomic<std::int64_t> used_{0};
  std::atomic<bool> wasLarge_{false};
};

// Counts memory that is not in a Table, which counts its own.
class Reservation {
 public:
  Reservation(MemoryBudget& budget, double bytes) : budget_(budget), bytes_(bytes) { budget.take(bytes); }
  Reservation(const Reservation&) = delete;
  Reservation& operator=(const Reservation&) = delete;
  ~Reservation() { budget_.giveBack(bytes_); }

 private:
  MemoryBudget& budget_;
  double bytes_;
};

}  // namespace scatterwave
