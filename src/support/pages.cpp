// A process that uses a shared block holds a read lock on its place. So whoever can get the write lock on leaving is
// the last, and gives the memory back. Only Linux has these calls, and elsewhere no place is ever offered.
#include "support/pages.hpp"

#include <fcntl.h>
#include <sys/mman.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <new>
#include <utility>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace lcse {
namespace {

// Blocks come from the heap below these sizes.
constexpr std::size_t smallest_mapped = std::size_t{1} << 20;
constexpr std::size_t smallest_shared = std::size_t{1} << 16;

char* checked_mapping(void* address) {
  if (address == MAP_FAILED) throw std::bad_alloc();  // NOLINT(performance-no-int-to-ptr): the macro is the system's
  return static_cast<char*>(address);
}

#ifdef __linux__
constexpr int at_once = MAP_POPULATE;  // quicker than a fault for each page

bool lock_place(SharedPlace place, int command, short type) {
  struct flock range {};
  range.l_type = type;
  range.l_whence = SEEK_SET;
  range.l_start = static_cast<off_t>(place.offset);
  range.l_len = 1;
  while (fcntl(place.descriptor, command, &range) != 0) {
    if (errno != EINTR) return false;
  }
  return true;
}

bool enter_place(SharedPlace place) { return lock_place(place, F_OFD_SETLKW, F_RDLCK); }

void leave_place(SharedPlace place) {
  lock_place(place, F_OFD_SETLK, F_UNLCK);
  if (!lock_place(place, F_OFD_SETLK, F_WRLCK)) return;
  fallocate(place.descriptor, FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE, static_cast<off_t>(place.offset),
            Pages::largest);
  lock_place(place, F_OFD_SETLK, F_UNLCK);
}
#else
constexpr int at_once = 0;
bool enter_place(SharedPlace /*place*/) { return false; }
void leave_place(SharedPlace /*place*/) {}
#endif

}  // namespace

Pages::Pages(std::size_t size, SharedPlace place) : size_(size), place_(place) {
  if (size > largest) throw std::bad_alloc();
  if (size == 0) return;
  if (size < (place.descriptor >= 0 ? smallest_shared : smallest_mapped)) {
    data_ = static_cast<char*>(std::calloc(size, 1));
    if (data_ == nullptr) throw std::bad_alloc();
    return;
  }
  if (place.descriptor >= 0 && !enter_place(place)) place_ = {};
  const int kind = place_.descriptor >= 0 ? MAP_SHARED : MAP_PRIVATE | MAP_ANONYMOUS;
  data_ = checked_mapping(mmap(nullptr, size, PROT_READ | PROT_WRITE, kind | at_once, place_.descriptor,
                               static_cast<off_t>(place_.offset)));
  mapped_ = true;
}

Pages::Pages(const Pages& other) : Pages(other.size_, {}) { std::copy_n(other.data_, size_, data_); }

Pages::~Pages() {
  if (!mapped_) {
    std::free(data_);
    return;
  }
  munmap(data_, size_);
  if (place_.descriptor >= 0) leave_place(place_);
}

void Pages::grow(std::size_t size, std::size_t used) {
  if (size <= size_) return;
#ifdef __linux__
  if (mapped_ && size <= largest) {
    data_ = checked_mapping(mremap(data_, size_, size, MREMAP_MAYMOVE));
    size_ = size;
    return;
  }
#endif
  Pages larger(size, place_);
  std::copy_n(data_, used, larger.data_);
  swap(larger);
}

void Pages::swap(Pages& other) noexcept {
  std::swap(data_, other.data_);
  std::swap(size_, other.size_);
  std::swap(place_, other.place_);
  std::swap(mapped_, other.mapped_);
}

void trim_heap() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

}  // namespace lcse
