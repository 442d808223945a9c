// Times and sizes as people write them.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace lcse {

/// "0.25 s", "12 min", "3.5 h", "2.0 days"
std::string format_duration(double seconds);

/// "850 kB", "1.2 GB"
std::string format_bytes(double bytes);

/// "1 thread", "2 threads"
std::string format_count(std::size_t count, std::string_view noun);

/// Seconds from "90", "0.5s", "10m", "1h30m", "2d", or as Slurm writes them: "30:00", "12:00:00", "1-12:00:00".
std::optional<double> parse_duration(std::string_view text);

}  // namespace lcse
