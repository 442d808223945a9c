// The contents of a results file at one checkpoint: its HDF5 data, with the journal behind them applied.
#pragma once

#include <set>
#include <stdexcept>

#include "store/file_errors.hpp"
#include "store/hdf5_file.hpp"
#include "store/journal.hpp"

namespace lcse {

/// Whatever is read is checked against its checksum. This says what is checked on opening.
enum class Verify : std::uint8_t { on_reading, everything };

class Snapshot {
 public:
  explicit Snapshot(const std::filesystem::path& path, Verify verify = Verify::on_reading);

  [[nodiscard]] std::set<std::string> list(const std::string& group) const;
  [[nodiscard]] std::optional<Dataset> read(const std::string& name) const;
  /// The same in pieces, for as long as the snapshot lasts.
  [[nodiscard]] std::optional<Stream> open(const std::string& name) const;

  /// Hands a top-level group such as "model/" to `decoder`, and reports a dataset that it misses as damage.
  template <class Decoder>
  auto decode(const std::string& group, const Decoder& decoder) const {
    try {
      return decoder(read_group(group));
    } catch (const std::logic_error&) {
      throw_damaged(path_, "/" + group + " is incomplete or malformed");
    }
  }

  /// Takes in the checkpoints that were appended since, up to the first that is not whole.
  void follow_journal(Verify verify = Verify::on_reading);

  /// Where the last whole checkpoint ends.
  [[nodiscard]] std::uint64_t end() const { return end_; }
  [[nodiscard]] bool has_journal() const { return !journal_.empty(); }
  /// Whether a checkpoint that is cut short or damaged follows.
  [[nodiscard]] bool has_broken_tail() const { return size_of_file(descriptor_) > end_; }

 private:
  /// What the journal has done to one dataset.
  struct History {
    Change start{Change::Kind::append, {}};  ///< `append` while it builds on the HDF5 dataset
    std::vector<ByteRange> byte_ranges;
  };

  [[nodiscard]] Datasets read_group(const std::string& group) const;

  std::filesystem::path path_;
  Hdf5Reader base_;
  int descriptor_;
  std::uint64_t end_;
  std::map<std::string, History> journal_;
};

}  // namespace lcse
