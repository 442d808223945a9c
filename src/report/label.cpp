#include "report/label.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <utility>

#include "support/quoting.hpp"
#include "support/text.hpp"

namespace lcse {
namespace {

bool is_letter(char c) { return std::isalpha(static_cast<unsigned char>(c)) != 0 || (c & 0x80) != 0; }

/// In font sizes, after DejaVu Sans.
double advance_of(char c) {
  if ((c & 0xc0) == 0x80) return 0;  // the rest of a character
  if (std::string_view(" .,:;'()[]|/-fijlrt").find(c) != std::string_view::npos) return 0.35;
  return std::string_view("=+%mwMW").find(c) != std::string_view::npos ? 0.88 : 0.63;
}

}  // namespace

std::string literal_label(std::string_view text) {
  std::string label;
  for (const char c : text) {
    if (std::string_view("\\${}").find(c) != std::string_view::npos) label += '\\';
    label += c;
  }
  return label;
}

std::string symbol_label(std::string_view name) {
  constexpr auto greek = std::to_array<std::pair<std::string_view, std::string_view>>(
      {{"alpha", "α"}, {"chi", "χ"}, {"Delta", "Δ"}, {"delta", "δ"}, {"Gamma", "Γ"}, {"gamma", "γ"}, {"theta", "θ"}});
  const auto* letter = std::ranges::find_if(greek, [&](const auto& entry) { return name.starts_with(entry.first); });
  const bool is_greek = letter != greek.end();
  if (name.empty() || std::isalpha(static_cast<unsigned char>(name.front())) == 0) return literal_label(name);
  std::string_view index = name.substr(is_greek ? letter->first.size() : 1);
  // A word, such as "tail" or "scale", is no symbol with an index.
  const bool is_word = !is_greek && std::islower(static_cast<unsigned char>(name.front())) != 0 &&
                       name.front() != 'g' && index.size() > 1 && is_letter(index.front());
  if (is_word) return literal_label(name);
  const std::string symbol = "$" + std::string(is_greek ? letter->second : name.substr(0, 1)) + "$";
  if (index.starts_with('_')) index.remove_prefix(1);
  const std::size_t primes = index.find_last_not_of('\'') + 1;
  return symbol + (primes == 0 ? "" : "_{" + literal_label(index.substr(0, primes)) + "}") +
         std::string(index.substr(primes));
}

std::vector<LabelRun> runs_of(std::string_view label) {
  const std::string text = without_controls(decode_text(without_controls(label)));
  std::vector<LabelRun> runs;
  bool in_formula = false;
  int level = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char next = i + 1 < text.size() ? text[i + 1] : '\0';
    if (text[i] == '$') {
      in_formula = !in_formula;
    } else if ((text[i] == '_' || text[i] == '^') && next == '{') {
      level = text[i++] == '_' ? -1 : 1;
    } else if (text[i] == '}' && level != 0) {
      level = 0;
    } else {
      if (text[i] == '\\' && next != '\0') ++i;
      const bool italic = in_formula && is_letter(text[i]);
      if (runs.empty() || runs.back().italic != italic || runs.back().level != level)
        runs.push_back({"", italic, level});
      runs.back().text += text[i];
    }
  }
  return runs;
}

std::string plain_text(std::string_view label) {
  std::string text;
  for (const LabelRun& run : runs_of(label)) text += run.text;
  return text;
}

double label_width(std::string_view label, double font_size) {
  double width = 0;
  for (const LabelRun& run : runs_of(label)) {
    for (const char c : run.text) width += advance_of(c) * run.size() * font_size;
  }
  return width;
}

}  // namespace lcse
