// Memory for large tables. It grows without being copied, goes back to the system when it is freed, and may be common
// to the processes of one machine.
#pragma once

#include <cstddef>
#include <cstdint>

namespace lcse {

/// A place in a sparse file in memory that several processes have open. The default is no place: private memory.
struct SharedPlace {
  int descriptor = -1;
  std::uint64_t offset = 0;

  SharedPlace operator+(std::uint64_t bytes) const { return {descriptor, offset + bytes}; }
};

/// A block of bytes. It comes from the heap while it is small, and then straight from the system.
///
/// Processes that give the same place get the same bytes, until the last of them lets go. Nobody waits for anybody,
/// so each must itself write all that it will read, and all must write the same.
class Pages {
 public:
  Pages() = default;
  /// `size` bytes that are zero, unless another process has written them.
  Pages(std::size_t size, SharedPlace place);
  /// A copy is private.
  Pages(const Pages& other);
  Pages(Pages&& other) noexcept { swap(other); }
  Pages& operator=(Pages other) noexcept {
    swap(other);
    return *this;
  }
  ~Pages();

  /// Grows to `size` bytes and keeps the first `used`. They may move.
  void grow(std::size_t size, std::size_t used);

  [[nodiscard]] char* data() const { return data_; }
  [[nodiscard]] std::size_t size() const { return size_; }

  /// No block may be longer, so places this far apart never overlap.
  static constexpr std::uint64_t largest = std::uint64_t{1} << 40;

 private:
  void swap(Pages& other) noexcept;

  char* data_ = nullptr;
  std::size_t size_ = 0;
  SharedPlace place_;
  bool mapped_ = false;
};

/// Gives the system the pages of the heap that are free, which the C library would keep.
void trim_heap();

}  // namespace lcse
