// One spelling for the many ways to type a heading, a unit or a direction.
#pragma once

#include <initializer_list>
#include <string>
#include <string_view>

namespace lcse {

/// Lower-case ASCII for what people write with Greek letters, superscripts, LaTeX or the escapes of Origin.
/// "χ⁻¹", "$\chi^{-1}$" and "\g(c)\+(-1)" all become "chi-1".
std::string plain_spelling(std::string_view text);

std::string_view trimmed(std::string_view text);
std::string lower_case(std::string_view text);
bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words);

inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
inline bool is_small_letter(char c) { return c >= 'a' && c <= 'z'; }
inline bool contains(std::string_view text, std::string_view part) { return text.find(part) != std::string_view::npos; }

/// Removes `prefix` from the front of a text, and says whether it was there.
bool take_prefix(std::string_view& text, std::string_view prefix);

/// The text without any of these characters at its front, or at its end.
std::string_view without_leading(std::string_view text, std::string_view characters);
std::string_view without_trailing(std::string_view text, std::string_view characters);

/// The small letters at the front of a text, and the small letters and digits at its end.
std::string_view first_word(std::string_view plain);
std::string_view last_word(std::string_view plain);

}  // namespace lcse
