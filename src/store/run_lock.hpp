// Keeps two runs off one results file, by a lock on FILE.lock that the system drops when its holder dies.
#pragma once

#include <memory>

#include "store/descriptor.hpp"

namespace lcse {

class RunLock {
 public:
  /// Throws Error if another run holds the file, or its folder is not writable.
  explicit RunLock(const std::filesystem::path& results);
  RunLock(const RunLock&) = delete;
  RunLock& operator=(const RunLock&) = delete;
  ~RunLock();

  /// False on a file system without locks.
  [[nodiscard]] bool protects() const { return protects_; }

  /// "process 123 on node7" while a run holds the file.
  static std::optional<std::string> holder(const std::filesystem::path& results);

 private:
  bool try_lock();

  std::filesystem::path path_;
  std::unique_ptr<Descriptor> file_;
  bool protects_ = true;
};

/// FILE with `suffix` added, beside the real file if FILE is a symbolic link.
std::filesystem::path companion_path(const std::filesystem::path& results, const std::string& suffix);

}  // namespace lcse
