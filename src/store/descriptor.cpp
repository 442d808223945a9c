#include "store/descriptor.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

namespace lcse {
namespace {

template <class Call>
auto checked(const Call& call) {
  for (;;) {
    const auto result = call();
    if (result >= 0) return result;
    if (errno != EINTR) throw std::system_error(errno, std::generic_category());
  }
}

struct stat status_of(int descriptor) {
  struct stat status {};
  checked([&] { return fstat(descriptor, &status); });
  return status;
}

}  // namespace

Descriptor::Descriptor(const std::filesystem::path& path, int flags)
    : number_(checked([&] { return open(path.c_str(), flags | O_CLOEXEC, 0666); })) {}

Descriptor::~Descriptor() { close(number_); }

bool Descriptor::is_at(const std::filesystem::path& path) const {
  const struct stat own = status_of(number_);
  struct stat named {};
  return stat(path.c_str(), &named) == 0 && named.st_dev == own.st_dev && named.st_ino == own.st_ino;
}

void Descriptor::write_at(std::uint64_t offset, std::string_view bytes) const {
  while (!bytes.empty()) {
    const auto count = checked([&] { return pwrite(number_, bytes.data(), bytes.size(), static_cast<off_t>(offset)); });
    bytes.remove_prefix(count);
    offset += count;
  }
}

void Descriptor::truncate(std::uint64_t size) const {
  checked([&] { return ftruncate(number_, static_cast<off_t>(size)); });
}

void Descriptor::sync() const {
  // Some network file systems cannot sync a folder, and say so with EINVAL.
  checked([&] { return fsync(number_) == 0 || errno == EINVAL ? 0 : -1; });
}

std::uint64_t size_of_file(int descriptor) { return status_of(descriptor).st_size; }

std::optional<std::string> read_at(int descriptor, std::uint64_t offset, std::uint64_t size) {
  const std::uint64_t available = size_of_file(descriptor);
  if (offset > available || size > available - offset) return std::nullopt;
  std::string bytes(size, '\0');
  for (std::uint64_t done = 0; done < size;) {
    const ssize_t count = pread(descriptor, bytes.data() + done, size - done, static_cast<off_t>(offset + done));
    if (count < 0 && errno == EINTR) continue;
    if (count <= 0) return std::nullopt;
    done += count;
  }
  return bytes;
}

}  // namespace lcse
