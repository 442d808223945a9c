// What the readers of job and lattice files share: their limits, their access to files, and parts of their messages.
#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "support/quoting.hpp"
#include "support/text.hpp"

namespace lcse {

namespace limits {
inline constexpr std::size_t yaml_bytes = 4 << 20;
inline constexpr std::size_t xml_bytes = 16 << 20;
inline constexpr std::size_t cif_bytes = 32 << 20;
inline constexpr std::size_t values = 1000000;  ///< in YAML, with aliases written out, and in XML
inline constexpr std::size_t cif_words = 4000000;
inline constexpr int nesting = 32;  ///< of YAML, XML, brackets and parameters
inline constexpr std::size_t name_bytes = 100;
inline constexpr double magnitude = 1e12;  ///< of any real number
}  // namespace limits

/// Gives the bytes of a file, as `read_bytes` does. Tests and fuzzers put files in memory behind it.
using FileReader = std::function<std::string(const std::filesystem::path& path, std::size_t max_bytes)>;

/// "a, b, c", cut short if there are very many.
std::string listed(const std::vector<std::string>& words);

/// The remedy for a word that is not among the choices: the nearest of them, or else the list.
std::string suggestion(std::string_view word, const std::vector<std::string>& choices);

}  // namespace lcse
