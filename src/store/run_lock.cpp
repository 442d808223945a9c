#include "store/run_lock.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>

#include "store/file_errors.hpp"
#include "store/lock_holder.hpp"
#include "support/error.hpp"

namespace lcse {
namespace {

namespace fs = std::filesystem;

// All times are in seconds.
constexpr Seconds look_period{0.02};

/// A lock without a whole text is being written just now, or else its run was killed at that moment.
constexpr double time_to_write = 0.3;

/// The clocks of two machines are taken to agree this well.
constexpr double largest_clock_error = 600;

/// How long to wait for a holder that may be dying. A killed run keeps its lock until the system has cleared its
/// memory away, and ranks outlive a killed mpirun by a second.
double patience_with(const std::string& holder) { return holder.ends_with("under MPI") ? 2.5 : 0.3; }

/// Takes the system's lock on a whole file or, with `only_ask`, says whether another has it. A plain POSIX lock would
/// be lost when its process closes any descriptor of the file, so without the newer kind we go by the text alone.
bool is_locked_by_another([[maybe_unused]] const Descriptor& file, [[maybe_unused]] bool only_ask) {
#ifdef F_OFD_SETLK
  struct flock range {};
  range.l_type = F_WRLCK;
  range.l_whence = SEEK_SET;
  if (only_ask) return fcntl(file.number(), F_OFD_GETLK, &range) == 0 && range.l_type != F_UNLCK;
  return fcntl(file.number(), F_OFD_SETLK, &range) != 0 && (errno == EAGAIN || errno == EACCES);
#else
  return false;
#endif
}

/// One look at a lock file.
struct LockState {
  std::string text;
  std::optional<LockHolder> holder;
  std::optional<bool> alive;  ///< nothing if only time can tell

  [[nodiscard]] std::string description() const { return text.substr(0, text.find('\n')); }

  /// For how long the text must stay the same before its run counts as dead. Whatever our clock says, a heartbeat that
  /// could be recent is listened for a few times.
  [[nodiscard]] double time_to_watch() const {
    if (!holder) return time_to_write;
    if (alive.has_value() || holder->silence() > largest_clock_error) return 0;
    return std::clamp(fatal_silence - holder->silence(), 3 * heartbeat_period, fatal_silence);
  }
};

/// It opens the file anew, since only that makes NFS fetch what another node has written.
std::optional<LockState> look_at(const fs::path& path) {
  try {
    const Descriptor file(path, O_RDONLY);
    LockState state;
    state.text = read_at(file.number(), 0, std::min<std::uint64_t>(size_of_file(file.number()), 1000)).value_or("");
    state.holder = LockHolder::parse(state.text);
    if (state.holder) state.alive = state.holder->lives_with(path);
    if (is_locked_by_another(file, true)) state.alive = true;
    return state;
  } catch (const std::system_error& error) {
    if (error.code().value() != ENOENT && error.code().value() != ESTALE) throw;
    return std::nullopt;
  }
}

/// Null if the file exists already.
std::unique_ptr<Descriptor> create_alone(const fs::path& path) {
  try {
    return std::make_unique<Descriptor>(path, O_RDWR | O_CREAT | O_EXCL);
  } catch (const std::system_error& error) {
    if (error.code().value() != EEXIST) throw;
    return nullptr;
  }
}

/// Two runs may find a dead lock at once, and the slower must not remove the new lock of the faster. So they take
/// turns, through a second file. One that is still there when we are `overdue` was left by a kill.
void remove_dead_lock(const fs::path& path, const std::string& text, bool overdue) {
  const fs::path turn = fs::path(path) += ".turn";
  if (create_alone(turn)) {
    const std::optional<LockState> state = look_at(path);
    std::error_code failed;
    if (!state || (state->text == text && state->alive != true)) fs::remove(path, failed);
    fs::remove(turn);
    if (failed) throw std::system_error(failed);
  } else if (overdue) {
    fs::remove(turn);
  }
}

}  // namespace

fs::path companion_path(const fs::path& results, const std::string& suffix) {
  std::error_code failed;
  fs::path path = fs::weakly_canonical(fs::absolute(results), failed);
  if (failed) path = fs::absolute(results);
  return path += suffix;
}

RunLock::RunLock(const fs::path& results, const std::function<void(const std::string&)>& notify)
    : path_(companion_path(results, ".lock")) {
  std::optional<LockState> first;
  double wait = 0;
  try {
    for (Stopwatch watched; !try_create(); std::this_thread::sleep_for(look_period)) {
      const std::optional<LockState> state = look_at(path_);
      if (!state && fs::is_symlink(path_)) throw std::system_error(EEXIST, std::generic_category());
      if (!state) continue;
      const bool changed = first && first->text != state->text;
      if ((changed && state->holder && !state->alive.has_value()) ||
          (state->alive == true && first && watched.seconds() > patience_with(state->description()))) {
        throw Error(
            fmt::format("{}: in use by another run ({}); wait for it, stop it, or name another file with --output",
                        results.string(), state->description()));
      }
      if (!first || (changed && state->alive != true)) {
        watched.restart();
        wait = state->time_to_watch();
        if (wait > heartbeat_period && notify) {
          notify(fmt::format("{} was last held by {}; waiting up to {:.0f} s to see whether that still runs",
                             results.string(), state->description(), wait));
        }
      }
      first = state;
      if (state->alive == true || watched.seconds() < wait) continue;
      remove_dead_lock(path_, state->text, watched.seconds() > wait + heartbeat_period);
    }
  } catch (const std::system_error& error) {
    throw_unwritable(results, error.code().value());
  }
  heart_.emplace(Seconds(heartbeat_period), [this] { beat(); });
}

RunLock::~RunLock() {
  heart_.reset();
  if (is_held()) unlink(path_.c_str());
}

bool RunLock::try_create() {
  std::unique_ptr<Descriptor> file = create_alone(path_);
  if (!file || is_locked_by_another(*file, false)) return false;  // release 1.0 locks a file that exists
  try {
    file->write_at(0, LockHolder::this_process(path_).text());
    file->sync();
  } catch (const std::system_error&) {
    unlink(path_.c_str());
    throw;
  }
  const std::lock_guard guard(mutex_);
  file_ = std::move(file);
  return true;
}

bool RunLock::is_held() const {
  try {
    const std::lock_guard guard(mutex_);  // against reading half a heartbeat
    const std::optional<LockState> state = look_at(path_);
    return state && state->holder && state->holder->is_same_process(LockHolder::this_process(path_));
  } catch (...) {
    return false;
  }
}

void RunLock::beat() {
  try {
    const std::lock_guard guard(mutex_);
    file_->write_at(0, LockHolder::this_process(path_).text());
    file_->sync();
  } catch (const std::exception&) {
    return;  // the next checkpoint reports a disk that has failed
  }
}

std::optional<RunLock::Holder> RunLock::holder(const fs::path& results) {
  try {
    const std::optional<LockState> state = look_at(companion_path(results, ".lock"));
    if (!state) return std::nullopt;
    if (state->alive == true) return Holder{state->description(), std::nullopt};
    if (!state->holder || state->time_to_watch() == 0) return std::nullopt;
    const double silence = state->holder->silence();
    return Holder{state->description(), silence > fatal_silence ? std::optional(silence) : std::nullopt};
  } catch (const std::system_error&) {
    return std::nullopt;
  }
}

}  // namespace lcse
