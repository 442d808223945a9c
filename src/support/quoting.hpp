// Keeps users' text as text, in messages, on a terminal, in CSV, and in HTML and SVG.
#pragma once

#include <string>
#include <string_view>

namespace lcse {

/// Replaces control characters, which could drive a terminal or break a line.
std::string without_controls(std::string_view text, char replacement = ' ');

/// Text for a message: cut short, and without control characters.
std::string printable(std::string_view text);
std::string in_quotes(std::string_view text);

/// Quoted where it must be. An apostrophe in front stops a spreadsheet from running it as a formula.
std::string csv_cell(std::string_view text);

/// Escapes the characters that mean something in markup, and replaces control characters and invalid UTF-8.
std::string escape_markup(std::string_view text);

}  // namespace lcse
