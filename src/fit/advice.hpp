// The warnings and refusals of a fit. They name remedies by what these do; the caller knows the options for them.
#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "support/error.hpp"

namespace lcse {

enum class Remedy : std::uint8_t {
  lowest_temperature,
  highest_temperature,
  fix,
  tie,
  bound,
  fix_g,
  mean_field,
  free_scale,
  lattice_heat,
  ground_state,
  direction,
  exclude,
  ion,
  demagnetisation,
  error_column,
};

struct Warning {
  std::string text;
  std::vector<Remedy> remedies{};  ///< the likeliest first
};

/// A fit that cannot be made.
class FitError : public InputError {
 public:
  explicit FitError(const std::string& message, std::vector<Remedy> remedies = {})
      : InputError(message), remedies_(std::move(remedies)) {}
  [[nodiscard]] const std::vector<Remedy>& remedies() const { return remedies_; }

 private:
  std::vector<Remedy> remedies_;
};

}  // namespace lcse
