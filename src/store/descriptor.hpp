// Plain file access through descriptors.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace lcse {

/// An open file. Every function throws std::system_error if the system refuses.
class Descriptor {
 public:
  /// `flags` are those of open(2).
  Descriptor(const std::filesystem::path& path, int flags);
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor();

  [[nodiscard]] int number() const { return number_; }
  /// Whether `path` still leads to this file.
  [[nodiscard]] bool is_at(const std::filesystem::path& path) const;
  void write_at(std::uint64_t offset, std::string_view bytes) const;
  void truncate(std::uint64_t size) const;
  /// Returns once all that was written is on the disk.
  void sync() const;

 private:
  int number_;
};

std::uint64_t size_of_file(int descriptor);

/// Nothing if the file ends too soon or cannot be read.
std::optional<std::string> read_at(int descriptor, std::uint64_t offset, std::uint64_t size);

}  // namespace lcse
