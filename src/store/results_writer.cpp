#include "store/results_writer.hpp"

#include <fcntl.h>

#include "support/error.hpp"

namespace lcse {

namespace fs = std::filesystem;

/// The most that HDF5 adds to a dataset.
constexpr std::uint64_t metadata_bytes = 1024;

ResultsWriter::ResultsWriter(const fs::path& path, const std::function<void(const std::string&)>& notify)
    : path_(path), target_(companion_path(path, "")), draft_(companion_path(path, ".new")), lock_(path, notify) {
  try {
    fs::remove(draft_);  // left by a killed run
    if (!fs::exists(target_)) return;
    snapshot_ = std::make_unique<Snapshot>(path_, Verify::everything);
    file_ = std::make_unique<Descriptor>(target_, O_RDWR);
  } catch (const std::system_error& error) {
    throw_unwritable(path_, error.code().value());
  }
}

std::optional<Dataset> ResultsWriter::read(const std::string& name) const {
  const std::lock_guard guard(mutex_);
  return snapshot_ ? snapshot_->read(name) : std::nullopt;
}

std::uint64_t ResultsWriter::size_with(const Changes& changes) const {
  const std::lock_guard guard(mutex_);
  std::uint64_t bytes = snapshot_ ? snapshot_->end() : 0;
  for (const auto& [name, change] : changes) bytes += change.data.bytes.size();
  return bytes;
}

bool ResultsWriter::has_room_to_rewrite(const Changes& changes) const {
  std::error_code unknown;
  const fs::space_info space = fs::space(target_.parent_path(), unknown);
  return unknown || space.capacity == 0 || space.available > size_with(changes) + metadata_bytes * changes.size();
}

void ResultsWriter::append(Changes& changes) {
  const std::lock_guard guard(mutex_);
  if (!snapshot_ || !file_->is_at(target_)) return replace_file(changes);
  drop_unchanged(changes);
  if (changes.empty()) return;
  confirm_lock();
  try {
    if (snapshot_->has_broken_tail()) file_->truncate(snapshot_->end());
    write_record(*file_, snapshot_->end(), changes);
  } catch (const std::system_error& error) {
    std::error_code ignored;
    fs::resize_file(target_, snapshot_->end(), ignored);
    throw_unwritable(path_, error.code().value());
  }
  snapshot_->follow_journal();
}

void ResultsWriter::rewrite(Changes& changes) {
  const std::lock_guard guard(mutex_);
  if (snapshot_ && file_->is_at(target_)) {
    drop_unchanged(changes);
    if (changes.empty() && !snapshot_->has_journal() && !snapshot_->has_broken_tail()) return;
  }
  replace_file(changes);
}

/// A lock that was merely removed is made again, as long as nobody has written to the file since.
void ResultsWriter::confirm_lock() {
  if (lock_.is_held()) return;
  try {
    const bool untouched = !fs::exists(target_) || (file_ && file_->is_at(target_) && !snapshot_->has_broken_tail());
    if (untouched && lock_.try_create()) return;
  } catch (const std::system_error& error) {
    throw_unwritable(path_, error.code().value());
  }
  throw Error(path_.string() +
              ": another run took the file over while this one gave no sign of life, so this one ends and leaves the "
              "file to it; see 'lcse status'");
}

void ResultsWriter::drop_unchanged(Changes& changes) const {
  std::erase_if(changes, [&](const auto& entry) {
    const auto& [name, change] = entry;
    if (name.starts_with(tables_group)) return false;
    const std::optional<Dataset> stored = snapshot_->read(name);
    if (change.kind == Change::Kind::remove) return !stored;
    return change.kind == Change::Kind::put && stored == change.data;
  });
}

void ResultsWriter::replace_file(const Changes& changes) {
  std::set<std::string> names = snapshot_ ? snapshot_->list("") : std::set<std::string>{};
  for (const auto& [name, change] : changes) {
    names.insert(name);
    if (change.kind == Change::Kind::remove) names.erase(name);
  }
  const auto contents = [&](const std::string& name) {
    const auto change = changes.find(name);
    const bool changed = change != changes.end();
    const bool replaced = changed && change->second.kind == Change::Kind::put;
    std::optional<Stream> stream = snapshot_ && !replaced ? snapshot_->open(name) : std::nullopt;
    if (!changed) return stream.value_or(Stream{});
    const Dataset& data = change->second.data;
    if (!stream) return Stream::of(data);
    stream->append(data.bytes.size(), [&data](const TakePiece& take) { take(data.bytes); });
    return *stream;
  };
  confirm_lock();
  try {
    write_hdf5(draft_, {names.begin(), names.end()}, contents);
    auto file = std::make_unique<Descriptor>(draft_, O_RDWR);
    std::error_code ignored;  // not every file system has permissions
    if (fs::exists(target_)) fs::permissions(draft_, fs::status(target_).permissions(), ignored);
    file->sync();
    confirm_lock();
    fs::rename(draft_, target_);
    Descriptor(target_.parent_path(), O_RDONLY | O_DIRECTORY).sync();
    snapshot_ = std::make_unique<Snapshot>(path_);
    file_ = std::move(file);
  } catch (const std::system_error& error) {
    std::error_code ignored;
    if (lock_.is_held()) fs::remove(draft_, ignored);
    throw_unwritable(path_, error.code().value());
  }
}

}  // namespace lcse
