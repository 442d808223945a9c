// The messages for a results file that cannot be read or written.
#pragma once

#include <filesystem>
#include <string_view>

namespace lcse {

[[noreturn]] void throw_damaged(const std::filesystem::path& path, std::string_view finding);

/// `code` is the value of errno.
[[noreturn]] void throw_unwritable(const std::filesystem::path& path, int code);

}  // namespace lcse
