#include "store/snapshot.hpp"

namespace lcse {

Snapshot::Snapshot(const std::filesystem::path& path, Verify verify)
    : path_(path), base_(path), descriptor_(base_.descriptor()), end_(base_.end()) {
  if (verify == Verify::everything) {
    for (const std::string& name : base_.list("")) static_cast<void>(base_.read(name));
  }
  follow_journal(verify);
}

void Snapshot::follow_journal(Verify verify) {
  const auto intact = [&](const JournalEntry& entry) {
    if (verify == Verify::on_reading && entry.name.starts_with(tables_group)) return true;
    return read_byte_range(descriptor_, entry.byte_range).has_value();
  };
  while (const std::optional<JournalRecord> record = read_record(descriptor_, end_)) {
    if (!std::all_of(record->entries.begin(), record->entries.end(), intact)) return;
    for (const JournalEntry& entry : record->entries) {
      History& history = journal_[entry.name];
      if (entry.change.kind != Change::Kind::append) history = {entry.change, {}};
      if (entry.change.kind != Change::Kind::remove) history.byte_ranges.push_back(entry.byte_range);
    }
    end_ = record->end;
  }
}

std::set<std::string> Snapshot::list(const std::string& group) const {
  const std::vector<std::string> stored = base_.list(group);
  std::set<std::string> names(stored.begin(), stored.end());
  for (const auto& [name, history] : journal_) {
    if (history.byte_ranges.empty()) {
      names.erase(name);
    } else if (name.starts_with(group)) {
      names.insert(name);
    }
  }
  return names;
}

std::optional<Dataset> Snapshot::read(const std::string& name) const {
  const auto found = journal_.find(name);
  if (found == journal_.end()) return base_.read(name);
  const History& history = found->second;
  if (history.byte_ranges.empty()) return std::nullopt;
  Dataset dataset = history.start.data;
  if (history.start.kind == Change::Kind::append) dataset = base_.read(name).value_or(Dataset{});
  std::uint64_t size = dataset.bytes.size();
  for (const ByteRange& byte_range : history.byte_ranges) size += byte_range.size;
  dataset.bytes.reserve(size);
  for (const ByteRange& byte_range : history.byte_ranges) {
    const std::optional<std::string> bytes = read_byte_range(descriptor_, byte_range);
    if (!bytes) throw_damaged(path_, "/" + name + " is corrupt in the journal: wrong checksum");
    dataset.bytes += *bytes;
  }
  if (dataset.element == Element::byte) dataset.shape = {size};
  return dataset;
}

Datasets Snapshot::read_group(const std::string& group) const {
  Datasets datasets;
  for (const std::string& name : list(group)) {
    if (std::optional<Dataset> dataset = read(name)) datasets[name] = std::move(*dataset);
  }
  return datasets;
}

}  // namespace lcse
