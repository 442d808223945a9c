// What a reader needs to repeat a fit: the program, the command and the files.
#pragma once

#include <map>
#include <string>
#include <string_view>

namespace lcse {

/// "1.2.0"
std::string_view program_version();

struct Provenance {
  /// `files` has the bytes of each file, by its name.
  Provenance(std::string command_line, const std::map<std::string, std::string>& files);

  std::string command;
  std::map<std::string, std::string> checksums;  ///< XXH128 in hexadecimal, as the program xxh128sum prints it
};

}  // namespace lcse
