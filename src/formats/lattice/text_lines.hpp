// A plain text file as lines of words.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "formats/text/setting.hpp"

namespace lcse {

/// Steps through the lines that have words. Spaces, commas and round brackets separate words, and # starts a comment.
class TextLines {
 public:
  TextLines(std::string_view text, const std::string& source)
      : rest_(text), file_(std::make_shared<std::string>(source)) {}

  /// False at the end of the text.
  bool next();
  /// The first few words of the line.
  [[nodiscard]] const std::vector<std::string_view>& words() const { return words_; }
  /// A word that knows its place, under the name `key` for messages.
  [[nodiscard]] Setting word(std::size_t index, const std::string& key) const;
  [[nodiscard]] Setting place() const { return {Setting::Kind::empty, "", "", {}, file_, line_}; }

 private:
  std::string_view rest_;
  std::shared_ptr<const std::string> file_;
  int line_ = 0;
  std::vector<std::string_view> words_;
};

}  // namespace lcse
