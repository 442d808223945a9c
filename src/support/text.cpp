#include "support/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <boost/locale/encoding_utf.hpp>
#include <cctype>
#include <cerrno>
#include <cstring>
#include <fstream>
#include <numeric>

#include "support/error.hpp"

namespace lcse {
namespace {

using namespace std::string_view_literals;
namespace conv = boost::locale::conv;

template <class Unit>
std::string from_units(std::string_view bytes, bool big_endian) {
  std::basic_string<Unit> units(bytes.size() / sizeof(Unit), 0);
  for (std::size_t i = 0; i < units.size() * sizeof(Unit); ++i) {
    const std::size_t place = big_endian ? sizeof(Unit) - 1 - i % sizeof(Unit) : i % sizeof(Unit);
    units[i / sizeof(Unit)] |=
        static_cast<Unit>(static_cast<Unit>(static_cast<unsigned char>(bytes[i])) << (8 * place));
  }
  return conv::utf_to_utf<char>(units);
}

std::string to_utf8(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return from_units<char32_t>(bytes, false);
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return from_units<char32_t>(bytes, true);
  // Without a mark, UTF-16 shows in the zero half of its first ASCII character.
  const bool two = bytes.size() >= 2;
  if (bytes.starts_with("\xFF\xFE") || (two && bytes[0] != 0 && bytes[1] == 0)) {
    return from_units<char16_t>(bytes, false);
  }
  if (bytes.starts_with("\xFE\xFF") || (two && bytes[0] == 0 && bytes[1] != 0)) {
    return from_units<char16_t>(bytes, true);
  }
  try {
    return conv::utf_to_utf<char>(bytes.data(), bytes.data() + bytes.size(), conv::stop);
  } catch (const conv::conversion_error&) {
    std::u16string latin1;
    for (const char byte : bytes) latin1 += static_cast<unsigned char>(byte);
    return conv::utf_to_utf<char>(latin1);
  }
}

std::size_t edit_distance(std::string_view a, std::string_view b) {
  const auto fold = [](char c) { return std::tolower(static_cast<unsigned char>(c)); };
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 0; j < b.size(); ++j) {
      const std::size_t replace = diagonal + (fold(letter) == fold(b[j]) ? 0 : 1);
      diagonal = row[j + 1];
      row[j + 1] = std::min({replace, row[j] + 1, diagonal + 1});
    }
  }
  return row.back();
}

}  // namespace

std::string read_bytes(const std::filesystem::path& path, std::size_t max_bytes) {
  std::error_code ignored;
  if (std::filesystem::is_directory(path, ignored)) {
    throw InputError(fmt::format("{}: this is a folder; name a file", path.string()));
  }
  std::ifstream in(path, std::ios::binary);
  if (!in) {
    throw InputError(fmt::format("{}: cannot read it ({}); check the path", path.string(), std::strerror(errno)));
  }
  std::string bytes;
  std::array<char, 1 << 16> block{};
  while (in.read(block.data(), block.size()) || in.gcount() > 0) {
    bytes.append(block.data(), in.gcount());
    if (bytes.size() > max_bytes) {
      throw InputError(
          fmt::format("{}: larger than the limit of {} MiB for this kind of file; check that it is the "
                      "right file, or shorten it",
                      path.string(), max_bytes >> 20));
    }
  }
  if (in.bad()) throw Error(fmt::format("{}: reading failed ({})", path.string(), std::strerror(errno)));
  return bytes;
}

std::string decode_text(std::string_view bytes) {
  const std::string utf8 = to_utf8(bytes);
  std::string_view rest = utf8;
  while (rest.starts_with("\xEF\xBB\xBF")) rest.remove_prefix(3);
  std::string text;
  text.reserve(rest.size());
  for (std::size_t i = 0; i < rest.size(); ++i) {
    if (rest[i] != '\r') {
      text += rest[i];
    } else if (i + 1 == rest.size() || rest[i + 1] != '\n') {
      text += '\n';
    }
  }
  return text;
}

void write_text(const std::filesystem::path& path, std::string_view text) {
  std::ofstream out(path, std::ios::binary);
  out << text;
  out.close();
  if (!out) {
    throw Error(fmt::format("{}: cannot write it ({}); choose another place", path.string(), std::strerror(errno)));
  }
}

std::string nearest_word(std::string_view word, const std::vector<std::string>& candidates) {
  word = word.substr(0, 100);
  std::string nearest;
  std::size_t best = std::max<std::size_t>(2, word.size() / 2) + 1;
  for (const std::string& candidate : candidates) {
    const std::size_t distance = edit_distance(word, candidate);
    if (distance < best) {
      best = distance;
      nearest = candidate;
    }
  }
  return nearest;
}

}  // namespace lcse
