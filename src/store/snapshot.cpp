#include "store/snapshot.hpp"

namespace lcse {
namespace {

void ignore_piece(std::string_view /*piece*/) {}

}  // namespace

Snapshot::Snapshot(const std::filesystem::path& path, Verify verify)
    : path_(path), base_(path), descriptor_(base_.descriptor()), end_(base_.end()) {
  if (verify == Verify::everything) {
    for (const std::string& name : base_.list("")) {
      if (const std::optional<Stream> stream = base_.open(name)) stream->send(ignore_piece);
    }
  }
  follow_journal(verify);
}

void Snapshot::follow_journal(Verify verify) {
  const auto intact = [&](const JournalEntry& entry) {
    if (verify == Verify::on_reading && entry.name.starts_with(tables_group)) return true;
    return send_byte_range(descriptor_, entry.byte_range, ignore_piece);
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

std::optional<Stream> Snapshot::open(const std::string& name) const {
  const auto found = journal_.find(name);
  if (found == journal_.end()) return base_.open(name);
  const History& history = found->second;
  if (history.byte_ranges.empty()) return std::nullopt;
  Stream stream{history.start.data, {}};
  if (stream.kind.element == Element::byte) stream.kind.shape = {0};
  if (history.start.kind == Change::Kind::append) stream = base_.open(name).value_or(stream);
  for (const ByteRange& byte_range : history.byte_ranges) {
    stream.append(byte_range.size, [this, name, byte_range](const TakePiece& take) {
      if (send_byte_range(descriptor_, byte_range, take)) return;
      throw_damaged(path_, "/" + name + " is corrupt in the journal: wrong checksum");
    });
  }
  return stream;
}

std::optional<Dataset> Snapshot::read(const std::string& name) const {
  const std::optional<Stream> stream = open(name);
  return stream ? std::optional(stream->whole()) : std::nullopt;
}

Datasets Snapshot::read_group(const std::string& group) const {
  Datasets datasets;
  for (const std::string& name : list(group)) {
    if (std::optional<Dataset> dataset = read(name)) datasets[name] = std::move(*dataset);
  }
  return datasets;
}

}  // namespace lcse
