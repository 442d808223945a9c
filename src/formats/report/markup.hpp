// Keeps users' text as text in HTML and SVG.
#pragma once

#include <string>
#include <string_view>

namespace lcse {

/// Escapes the characters that mean something in markup, and replaces control characters and invalid UTF-8.
std::string escape_markup(std::string_view text);

/// Replaces control characters, which could drive a terminal or break a line, with spaces.
std::string without_controls(std::string_view text);

}  // namespace lcse
