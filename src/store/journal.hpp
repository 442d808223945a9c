// Checkpoints appended to a results file, behind its HDF5 data. docs/results-file.md gives the bytes.
#pragma once

#include "store/dataset.hpp"
#include "store/descriptor.hpp"

namespace lcse {

/// Where the bytes of one change lie in the file.
struct ByteRange {
  std::uint64_t offset = 0;
  std::uint64_t size = 0;
  std::uint64_t checksum = 0;
};

struct JournalEntry {
  std::string name;
  Change change;  ///< without its bytes
  ByteRange byte_range;
};

struct JournalRecord {
  std::vector<JournalEntry> entries;
  std::uint64_t end = 0;
};

/// Writes one record at `offset` and waits until it is on the disk.
void write_record(const Descriptor& file, std::uint64_t offset, const Changes& changes);

/// The record at `offset`, or nothing if it is cut short or its directory is damaged.
std::optional<JournalRecord> read_record(int descriptor, std::uint64_t offset);

/// Says whether all was there, with the right checksum.
bool send_byte_range(int descriptor, const ByteRange& byte_range, const TakePiece& take);

}  // namespace lcse
