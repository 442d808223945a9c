#include "store/run_lock.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include "parallel/resources.hpp"
#include "parallel/waiting.hpp"
#include "parallel/world.hpp"
#include "store/file_errors.hpp"
#include "support/error.hpp"

namespace lcse {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view launched_mark = ", under MPI";

/// The seconds to wait for a holder that may be dying. A killed run keeps its lock until the system has cleared its
/// memory away, and ranks outlive a killed mpirun by a second.
double patience_with(const std::string& holder) { return holder.ends_with(launched_mark) ? 2.5 : 0.3; }

struct flock whole_file() {
  struct flock range {};
  range.l_type = F_WRLCK;
  range.l_whence = SEEK_SET;
  return range;
}

std::string this_process() {
  return fmt::format("process {} on {}{}", getpid(), host_name(), started_by_launcher() ? launched_mark : "");
}

}  // namespace

fs::path companion_path(const fs::path& results, const std::string& suffix) {
  std::error_code failed;
  fs::path path = fs::weakly_canonical(fs::absolute(results), failed);
  if (failed) path = fs::absolute(results);
  return path += suffix;
}

RunLock::RunLock(const fs::path& results) : path_(companion_path(results, ".lock")) {
  const Stopwatch waited;
  try {
    for (const Backoff backoff; !try_lock(); backoff.pause()) {
      const std::string other = holder(results).value_or("");
      if (waited.seconds() < patience_with(other)) continue;
      if (other.empty() && try_lock()) break;
      throw Error(
          fmt::format("{}: in use by another run ({}); wait for it, stop it, or name another file with --output",
                      results.string(), other));
    }
    file_->truncate(0);
    file_->write_at(0, this_process());
  } catch (const std::system_error& error) {
    if (file_) unlink(path_.c_str());
    throw_unwritable(results, error.code().value());
  }
}

RunLock::~RunLock() { unlink(path_.c_str()); }

bool RunLock::try_lock() {
  file_.reset();
  file_ = std::make_unique<Descriptor>(path_, O_RDWR | O_CREAT);
  struct flock range = whole_file();
  if (fcntl(file_->number(), F_OFD_SETLK, &range) != 0) {
    if (errno == EAGAIN || errno == EACCES) return false;
    protects_ = false;
  }
  return file_->is_at(path_);  // a run that ended meanwhile has removed the file that we opened
}

std::optional<std::string> RunLock::holder(const fs::path& results) {
  try {
    const Descriptor file(companion_path(results, ".lock"), O_RDONLY);
    struct flock range = whole_file();
    if (fcntl(file.number(), F_OFD_GETLK, &range) != 0 || range.l_type == F_UNLCK) return std::nullopt;
    return read_at(file.number(), 0, std::min<std::uint64_t>(size_of_file(file.number()), 300));
  } catch (const std::system_error&) {
    return std::nullopt;  // no lock file, so no run
  }
}

}  // namespace lcse
