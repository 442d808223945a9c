#include "store/lock_holder.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <ctime>
#include <filesystem>
#include <fstream>
#include <sstream>

#include "parallel/launcher.hpp"
#include "parallel/resources.hpp"
#include "store/dataset.hpp"

namespace lcse {
namespace {

std::string first_line_of(const std::string& path) {
  std::string line;
  std::ifstream file(path);
  std::getline(file, line);
  return line;
}

std::string this_machine() {
  std::error_code ignored;
  return fmt::format("{} {} {}", host_name(), first_line_of("/proc/sys/kernel/random/boot_id"),
                     std::filesystem::read_symlink("/proc/self/ns/pid", ignored).string());
}

/// Field 22 of /proc/PID/stat, or "ended" for a process that only waits for its parent. "unknown" without /proc.
std::string start_of_process(long pid) {
  const std::string status = first_line_of(fmt::format("/proc/{}/stat", pid));
  std::istringstream fields(status.substr(status.rfind(')') + 1));  // field 2 is a name in brackets
  std::string field;
  for (int number = 3; fields >> field; ++number) {
    if (number == 3 && field == "Z") return "ended";
    if (number == 22) return field;
  }
  return "unknown";
}

}  // namespace

LockHolder LockHolder::this_process(const std::string& lock) {
  return {fmt::format("process {} on {}{}", getpid(), host_name(), started_by_launcher() ? ", under MPI" : ""),
          getpid(),
          start_of_process(getpid()),
          this_machine(),
          checksum(lock),
          std::time(nullptr)};
}

std::string LockHolder::text() const {
  return fmt::format("{}\npid {}\nstarted {}\nmachine {}\npath {}\nheartbeat {}\n", description, pid, started, machine,
                     path, heartbeat);
}

std::optional<LockHolder> LockHolder::parse(const std::string& text) {
  LockHolder holder;
  std::istringstream lines(text);
  std::string label;
  std::getline(lines, holder.description);
  lines >> label >> holder.pid >> label >> holder.started >> label;
  std::getline(lines.ignore(), holder.machine);
  lines >> label >> holder.path >> label >> holder.heartbeat;
  if (!lines || holder.pid <= 0 || holder.text() != text) return std::nullopt;
  return holder;
}

bool LockHolder::is_same_process(const LockHolder& other) const {
  return pid == other.pid && started == other.started && machine == other.machine;
}

std::optional<bool> LockHolder::lives_with(const std::string& lock) const {
  if (machine != this_machine()) return std::nullopt;
  if (kill(static_cast<pid_t>(pid), 0) != 0 && errno == ESRCH) return false;
  const std::string start = start_of_process(pid);
  if (start != started && start != "unknown") return false;
  return path == checksum(lock) ? std::optional(true) : std::nullopt;
}

double LockHolder::silence() const { return static_cast<double>(std::time(nullptr)) - static_cast<double>(heartbeat); }

}  // namespace lcse
