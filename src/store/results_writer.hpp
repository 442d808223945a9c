// Changes a results file so that a kill at any moment leaves it at a checkpoint.
//
// HDF5 does not survive a kill while it writes in place. So its part of the file is only ever replaced whole, by
// writing a new file and renaming it, and the checkpoints in between are appended behind it as a journal.
#pragma once

#include <memory>
#include <mutex>

#include "store/run_lock.hpp"
#include "store/snapshot.hpp"

namespace lcse {

/// Any thread may call `read`, `append` and `rewrite`. A commit that has thrown may be tried again.
class ResultsWriter {
 public:
  /// Locks the file and verifies all of it, if it exists. Changes nothing.
  /// `notify` hears of a long wait for the lock.
  explicit ResultsWriter(const std::filesystem::path& path, const std::function<void(const std::string&)>& notify = {});

  /// Null until the file exists. It lasts until the next commit.
  [[nodiscard]] const Snapshot* snapshot() const { return snapshot_.get(); }
  [[nodiscard]] std::optional<Dataset> read(const std::string& name) const;
  /// The most bytes of data that the file has after these changes.
  [[nodiscard]] std::uint64_t size_with(const Changes& changes) const;
  [[nodiscard]] bool has_room_to_rewrite(const Changes& changes) const;

  /// Commits at a cost that depends on the changes alone. Both kinds of commit erase the changes that change nothing.
  void append(Changes& changes);
  /// Commits by writing the whole file anew, with the journal folded in.
  void rewrite(Changes& changes);

 private:
  void confirm_lock();
  void drop_unchanged(Changes& changes) const;
  void replace_file(const Changes& changes);

  std::filesystem::path path_;
  std::filesystem::path target_;  // with links resolved
  std::filesystem::path draft_;
  RunLock lock_;
  mutable std::mutex mutex_;
  std::unique_ptr<Snapshot> snapshot_;
  std::unique_ptr<Descriptor> file_;
};

}  // namespace lcse
