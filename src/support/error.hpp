// The program's errors. `main` catches them, prints the message and exits with their status.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>

namespace lcse {

enum class ExitStatus : std::uint8_t { done = 0, failure = 1, bad_input = 2, stopped = 3 };

class Error : public std::runtime_error {
 public:
  explicit Error(const std::string& message, ExitStatus status = ExitStatus::failure)
      : std::runtime_error(message), status_(status) {}
  [[nodiscard]] ExitStatus status() const { return status_; }

 private:
  ExitStatus status_;
};

/// Bad usage or input. The message names the file, the place and the remedy: "job.yaml:7: what is wrong; what to do".
class InputError : public Error {
 public:
  explicit InputError(const std::string& message) : Error(message, ExitStatus::bad_input) {}
};

}  // namespace lcse
