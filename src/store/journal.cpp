#include "store/journal.hpp"

#include <cstring>
#include <stdexcept>

namespace lcse {
namespace {

constexpr std::string_view magic = "LCSEJRNL";
constexpr std::uint64_t word = 8;
constexpr std::uint64_t header_size = 3 * word;

void append_word(std::string& bytes, std::uint64_t value) { bytes.append(reinterpret_cast<const char*>(&value), word); }

std::string_view take_bytes(std::string_view& rest, std::uint64_t size) {
  const std::string_view taken = rest.substr(0, size);
  rest = rest.substr(size);  // throws past the end
  return taken;
}

std::uint64_t take_word(std::string_view& rest) {
  std::uint64_t value = 0;
  std::memcpy(&value, take_bytes(rest, word).data(), word);
  return value;
}

void append_entry(std::string& directory, const std::string& name, const Change& change) {
  const Dataset& data = change.data;
  append_word(directory, name.size());
  directory += name;
  append_word(directory, static_cast<std::uint64_t>(change.kind));
  append_word(directory, static_cast<std::uint64_t>(data.element));
  append_word(directory, data.width);
  append_word(directory, data.shape.size());
  for (const std::uint64_t length : data.shape) append_word(directory, length);
  append_word(directory, data.bytes.size());
  append_word(directory, checksum(data.bytes));
}

JournalEntry take_entry(std::string_view& directory, std::uint64_t offset) {
  JournalEntry entry;
  Dataset& data = entry.change.data;
  entry.name = take_bytes(directory, take_word(directory));
  entry.change.kind = static_cast<Change::Kind>(take_word(directory));
  data.element = static_cast<Element>(take_word(directory));
  data.width = take_word(directory);
  for (std::uint64_t axes = take_word(directory); axes > 0; --axes) data.shape.push_back(take_word(directory));
  entry.byte_range = {offset, take_word(directory), take_word(directory)};
  return entry;
}

}  // namespace

void write_record(const Descriptor& file, std::uint64_t offset, const Changes& changes) {
  std::string directory;
  for (const auto& [name, change] : changes) append_entry(directory, name, change);
  std::string head(magic);
  append_word(head, directory.size());
  append_word(head, checksum(directory));
  head += directory;
  file.write_at(offset, head);
  offset += head.size();
  for (const auto& [name, change] : changes) {
    file.write_at(offset, change.data.bytes);
    offset += change.data.bytes.size();
  }
  file.sync();
}

std::optional<JournalRecord> read_record(int descriptor, std::uint64_t offset) {
  const std::optional<std::string> header = read_at(descriptor, offset, header_size);
  if (!header) return std::nullopt;
  std::string_view rest = *header;
  if (take_bytes(rest, word) != magic) return std::nullopt;
  const std::optional<std::string> directory = read_at(descriptor, offset + header_size, take_word(rest));
  if (!directory || checksum(*directory) != take_word(rest)) return std::nullopt;
  JournalRecord record{{}, offset + header_size + directory->size()};
  for (rest = *directory; !rest.empty(); record.end += record.entries.back().byte_range.size) {
    record.entries.push_back(take_entry(rest, record.end));
  }
  if (record.end > size_of_file(descriptor)) return std::nullopt;
  return record;
}

bool send_byte_range(int descriptor, const ByteRange& byte_range, const TakePiece& take) {
  std::uint64_t sent = 0;
  const auto send = [&](const TakePiece& add) {
    while (sent < byte_range.size) {
      const std::optional<std::string> piece =
          read_at(descriptor, byte_range.offset + sent, std::min(byte_range.size - sent, Stream::piece_bytes));
      if (!piece) return;
      add(*piece);
      sent += piece->size();
    }
  };
  return checksum(send, take) == byte_range.checksum && sent == byte_range.size;
}

}  // namespace lcse
