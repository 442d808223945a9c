// XML, read within the limits on nesting and size. Nothing that a file refers to is ever fetched.
#pragma once

#include <string>

#include "formats/text/setting.hpp"

namespace lcse {

/// A map of the top elements. Each element is a map of its attributes and child elements, whose keys may repeat, with
/// its text in `scalar`. `source` names the file in messages.
Setting parse_xml(const std::string& text, const std::string& source);

}  // namespace lcse
