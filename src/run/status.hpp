// What `lcse status` says of a results file.
#pragma once

#include <filesystem>
#include <string>

namespace lcse {

/// Verifies the whole file, and describes its last checkpoint. Works during a run too.
std::string describe_status(const std::filesystem::path& path);

}  // namespace lcse
