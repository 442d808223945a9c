// What a fit has to say against itself. It names remedies by what they do; the caller knows how they are asked for.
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
