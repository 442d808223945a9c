#include "report/provenance.hpp"

#include <fmt/format.h>
#include <xxhash.h>

#include <utility>

namespace lcse {

std::string_view program_version() { return LCSE_VERSION; }

Provenance::Provenance(std::string command_line, const std::map<std::string, std::string>& files)
    : command(std::move(command_line)) {
  for (const auto& [name, bytes] : files) {
    const XXH128_hash_t hash = XXH3_128bits(bytes.data(), bytes.size());
    checksums[name] = fmt::format("{:016x}{:016x}", hash.high64, hash.low64);
  }
}

}  // namespace lcse
