// Keeps two runs off one results file, also where the system's locks are missing or hold on one node only.
//
// A run holds the file by creating FILE.lock, which only one can do. A lock that a killed run has left is told from a
// live one by the system's lock on it, by the process number on the same machine, and otherwise by its heartbeat.
// A run that was merely suspended may thus lose its lock, so every write first asks `is_held`.
#pragma once

#include <memory>
#include <mutex>

#include "parallel/ticker.hpp"
#include "store/descriptor.hpp"

namespace lcse {

class RunLock {
 public:
  /// Throws Error if another run holds the file, or its folder is not writable. While only time can tell whether the
  /// holder lives it waits, and says so through `notify`.
  explicit RunLock(const std::filesystem::path& results, const std::function<void(const std::string&)>& notify = {});
  RunLock(const RunLock&) = delete;
  RunLock& operator=(const RunLock&) = delete;
  ~RunLock();

  /// False once FILE.lock has been removed or replaced.
  [[nodiscard]] bool is_held() const;
  /// Makes FILE.lock if there is none, and says whether it has. Throws std::system_error.
  bool try_create();

  struct Holder {
    std::string description;       ///< "process 123 on node7"
    std::optional<double> silent;  ///< seconds, if it is on another machine and its heartbeat has stopped
  };
  /// Whoever holds the file, or may still do so.
  static std::optional<Holder> holder(const std::filesystem::path& results);

 private:
  void beat();

  std::filesystem::path path_;
  mutable std::mutex mutex_;
  std::unique_ptr<Descriptor> file_;
  std::optional<Ticker> heart_;
};

/// FILE with `suffix` added, beside the real file if FILE is a symbolic link.
std::filesystem::path companion_path(const std::filesystem::path& results, const std::string& suffix);

}  // namespace lcse
