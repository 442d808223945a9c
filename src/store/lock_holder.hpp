// What FILE.lock says of the run that holds a results file, and whether that run still lives:
//
//     process 4711 on node7, under MPI
//     pid 4711
//     started 8123456
//     machine node7 0b9c...e1 pid:[4026531836]
//     path 1530452907314568721
//     heartbeat 1766188800
#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace lcse {

/// A run renews its heartbeat this often, and is taken for dead after so long a silence. Both are in seconds.
inline constexpr double heartbeat_period = 2;
inline constexpr double fatal_silence = 20;

struct LockHolder {
  std::string description;  ///< for messages
  long pid = 0;
  std::string started;         ///< tells the process from a later one with the same number
  std::string machine;         ///< where that number has its meaning: the host, its boot and the container
  std::uint64_t path = 0;      ///< a checksum of where it made the lock, which tells a copy of the folder
  std::int64_t heartbeat = 0;  ///< seconds since 1970, by its own clock

  /// With a heartbeat of now.
  static LockHolder this_process(const std::string& lock);
  /// Nothing for a text that is incomplete, or from release 1.0, which wrote the first line alone.
  static std::optional<LockHolder> parse(const std::string& text);
  [[nodiscard]] std::string text() const;

  [[nodiscard]] bool is_same_process(const LockHolder& other) const;
  /// Whether the process still runs and has this lock. Nothing if only the heartbeat can tell, as on another machine.
  [[nodiscard]] std::optional<bool> lives_with(const std::string& lock) const;
  /// The seconds since its heartbeat, by our clock.
  [[nodiscard]] double silence() const;
};

}  // namespace lcse
