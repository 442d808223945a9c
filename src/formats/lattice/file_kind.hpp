// Tells the formats of lattice files apart by their contents.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>

namespace lcse {

enum class FileKind : std::uint8_t { yaml, alps, cif, tb2j, hte10 };

/// The ending of `path` counts only if the text looks like none of them, so that the right reader names its mistake.
FileKind kind_of_file(const std::string& text, const std::filesystem::path& path);

}  // namespace lcse
