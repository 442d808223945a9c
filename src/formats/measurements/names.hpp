// The names that people give to their columns. All are plainly spelled, and without a unit.
#pragma once

#include <vector>

#include "formats/measurements/heading.hpp"

namespace lcse::measurements {

using Words = std::vector<std::string>;

/// The runs of letters and digits.
Words words_of(std::string_view name);
bool has_word(const Words& words, std::initializer_list<std::string_view> wanted);

bool names_field(const Words& words);
bool names_temperature(const Words& words);
bool names_heat(const Words& words);
bool names_wave_number(std::string_view name);
/// The scattering angle.
bool names_angle(std::string_view name);

std::optional<Quantity> quantity_named(std::string name);
Origin origin_of(const Heading& heading);

}  // namespace lcse::measurements
