#include "parallel/node_memory.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/mman.h>
#include <unistd.h>

#include <filesystem>
#include <random>

#include "support/table.hpp"

namespace lcse {
namespace {

constexpr std::uint64_t file_bytes = std::uint64_t{1} << 62;

/// "/proc/123/fd/4 /memfd:lcse-5f3a (deleted)": a link, and what it must read as. The name is random, since in another
/// container on the same host that link may lead anywhere.
std::string address_of(const std::string& link) {
  std::error_code failed;
  const std::filesystem::path target = std::filesystem::read_symlink(link, failed);
  return failed ? "" : link + ' ' + target.string();
}

}  // namespace

NodeMemory::NodeMemory() {
#if defined(__linux__) && defined(MFD_CLOEXEC)
  std::random_device random;
  own_ = memfd_create(fmt::format("lcse-{:x}{:x}", random(), random()).c_str(), MFD_CLOEXEC);
#endif
  if (own_ >= 0 && ftruncate(own_, file_bytes) == 0)
    address_ = address_of(fmt::format("/proc/{}/fd/{}", getpid(), own_));
}

NodeMemory::~NodeMemory() {
  if (own_ >= 0) close(own_);
  if (joined_ >= 0) close(joined_);
}

void NodeMemory::join(const std::string& address) {
  const std::string link = address.substr(0, address.find(' '));
  if (!address.empty() && address_of(link) == address) joined_ = open(link.c_str(), O_RDWR | O_CLOEXEC);
}

SharedPlace NodeMemory::place(std::uint64_t table) const {
  if (joined_ < 0 || table >= file_bytes / Table::shared_span) return {};
  return {joined_, table * Table::shared_span};
}

}  // namespace lcse
