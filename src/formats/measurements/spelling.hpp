// One spelling for the many ways to type a heading.
#pragma once

#include <string>
#include <string_view>

namespace lcse::measurements {

/// Lower-case ASCII for what people write with Greek letters, superscripts, LaTeX or the escapes of Origin.
/// "χ⁻¹", "$\chi^{-1}$" and "\g(c)\+(-1)" all become "chi-1".
std::string plain_spelling(std::string_view text);

}  // namespace lcse::measurements
