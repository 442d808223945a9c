#include "store/file_errors.hpp"

#include <fmt/format.h>

#include <cerrno>
#include <system_error>

#include "support/error.hpp"

namespace lcse {
namespace {

std::string_view remedy_for(int code) {
  switch (code) {
    case ENOSPC:
    case EDQUOT:
    case EFBIG:
      return "the disk is full or a quota is reached. Any earlier checkpoint is intact: free some space or move the "
             "file, then run the same command again";
    case EACCES:
    case EPERM:
    case EROFS:
      return "the file or its folder is read-only. Copy the file to a folder that you can write to, or name one with "
             "--output";
    case ENOENT:
    case ENOTDIR:
      return "create its folder, or name another file with --output";
    default:
      return "any earlier checkpoint is intact";
  }
}

}  // namespace

void throw_damaged(const std::filesystem::path& path, std::string_view finding) {
  throw InputError(
      fmt::format("{}: the file is damaged ({}) and was left as it is; restore a copy, or move it away and run the "
                  "job again",
                  path.string(), finding));
}

void throw_unwritable(const std::filesystem::path& path, int code) {
  throw Error(
      fmt::format("{}: cannot write: {}; {}", path.string(), std::generic_category().message(code), remedy_for(code)));
}

}  // namespace lcse
