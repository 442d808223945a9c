#include "formats/lattice/text_lines.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace lcse {

bool TextLines::next() {
  constexpr std::string_view separators = " \t\r,()";
  constexpr std::size_t most_words = 32;
  words_.clear();
  while (words_.empty() && !rest_.empty()) {
    std::string_view line = rest_.substr(0, rest_.find('\n'));
    rest_.remove_prefix(std::min(line.size() + 1, rest_.size()));
    ++line_;
    line = line.substr(0, line.find('#'));
    while (words_.size() < most_words && line.find_first_not_of(separators) != std::string_view::npos) {
      line.remove_prefix(line.find_first_not_of(separators));
      words_.push_back(line.substr(0, line.find_first_of(separators)));
      line.remove_prefix(words_.back().size());
    }
  }
  return !words_.empty();
}

Setting TextLines::word(std::size_t index, const std::string& key) const {
  if (index >= words_.size()) place().fail(fmt::format("this line ends before its {}; complete it", key));
  return {Setting::Kind::scalar, key, std::string(words_[index]), {}, file_, line_};
}

}  // namespace lcse
