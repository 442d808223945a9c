// The text in a picture. Greek letters are typed as they are, in UTF-8, and three marks set the rest:
//
//     $..$    letters in italics      _{..}   a subscript      ^{..}   a superscript
//
// as in "$χ$_{0} (cm^{3}/mol)". A backslash takes the character after it literally.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace lcse {

/// Users' text as a label that shows it unchanged.
std::string literal_label(std::string_view text);

/// The name of a parameter as it is printed in a paper: J1 is "$J$_{1}", T_CW is "$T$_{CW}", chi0 is "$χ$_{0}".
std::string symbol_label(std::string_view name);

/// A stretch of a label in one style.
struct LabelRun {
  std::string text;
  bool italic = false;
  int level = 0;  ///< -1 in a subscript and 1 in a superscript

  /// These two are fractions of the label's font size.
  [[nodiscard]] double size() const { return level == 0 ? 1 : 0.72; }
  [[nodiscard]] double drop() const { return level < 0 ? 0.22 : level > 0 ? -0.38 : 0; }
};

/// The runs are valid UTF-8 without control characters, whatever the label holds.
std::vector<LabelRun> runs_of(std::string_view label);

/// The label without its marks.
std::string plain_text(std::string_view label);

/// An estimate, since the viewer of an SVG file chooses the font. It allows for a wide one.
double label_width(std::string_view label, double font_size);

}  // namespace lcse
