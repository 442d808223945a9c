#include "formats/text/input.hpp"

#include <algorithm>

namespace lcse {

std::string listed(const std::vector<std::string>& words) {
  constexpr std::size_t most = 50;
  std::string list;
  for (std::size_t i = 0; i < std::min(words.size(), most); ++i) list += (i > 0 ? ", " : "") + printable(words[i]);
  return words.size() > most ? list + ", ..." : list;
}

std::string suggestion(std::string_view word, const std::vector<std::string>& choices) {
  if (choices.empty()) return "there are none to choose from";
  // Among names as short as A or J1 every one is near, so the list says more.
  const std::string nearest = word.size() > 2 ? nearest_word(word, choices) : "";
  return nearest.empty() ? "choose from " + listed(choices) : "did you mean " + in_quotes(nearest) + "?";
}

}  // namespace lcse
