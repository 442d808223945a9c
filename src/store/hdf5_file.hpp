// Checksummed datasets in an HDF5 file. Nothing else in the program calls the HDF5 library.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <utility>

#include "store/dataset.hpp"

namespace lcse {

inline constexpr int format_version = 3;

/// An HDF5 identifier that closes itself.
class Hdf5Handle {
 public:
  explicit Hdf5Handle(std::int64_t id) : id_(id) {}
  Hdf5Handle(const Hdf5Handle&) = delete;
  Hdf5Handle& operator=(const Hdf5Handle&) = delete;
  ~Hdf5Handle();

  operator std::int64_t() const { return id_; }
  std::int64_t release() { return std::exchange(id_, -1); }

 private:
  std::int64_t id_;
};

/// Throws InputError for a file that is missing, foreign, damaged or from a newer release.
class Hdf5Reader {
 public:
  explicit Hdf5Reader(const std::filesystem::path& path);

  /// The paths of the datasets in a top-level group such as "model/", or in the whole file for "".
  [[nodiscard]] std::vector<std::string> list(const std::string& group) const;
  [[nodiscard]] std::optional<Stream> open(const std::string& name) const;

  /// The open file, which stays the same even if a run replaces what the path points to.
  [[nodiscard]] int descriptor() const;
  /// Where the HDF5 data end. The library ignores whatever follows.
  [[nodiscard]] std::uint64_t end() const;

 private:
  void check_format() const;

  std::filesystem::path path_;
  Hdf5Handle file_;
};

/// Writes a new file from `open` of each name. Throws std::system_error if the system refuses.
void write_hdf5(const std::filesystem::path& path, const std::vector<std::string>& names,
                const std::function<Stream(const std::string&)>& open);

}  // namespace lcse
