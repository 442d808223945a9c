// Reading users' text files, in whatever encoding they were saved.
#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace lcse {

/// The bytes of a file. Throws InputError if it is missing, unreadable or larger than `max_bytes`.
std::string read_bytes(const std::filesystem::path& path, std::size_t max_bytes);

/// UTF-8 with "\n" line ends and no byte-order mark, from UTF-8, UTF-16, UTF-32 or Latin-1 with any line ends.
std::string decode_text(std::string_view bytes);

inline std::string read_text(const std::filesystem::path& path, std::size_t max_bytes) {
  return decode_text(read_bytes(path, max_bytes));
}

/// Writes a whole file. Throws Error with the system's reason if that fails.
void write_text(const std::filesystem::path& path, std::string_view text);

/// The candidate that `word` is most likely a misspelling of, or "" if none is close.
std::string nearest_word(std::string_view word, const std::vector<std::string>& candidates);

}  // namespace lcse
