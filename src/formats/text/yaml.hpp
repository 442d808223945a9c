// YAML, and with it JSON, read within the limits on nesting and size.
#pragma once

#include <string>

#include "formats/text/setting.hpp"

namespace lcse {

/// The one document in `text`, with aliases and merge keys written out. `source` names the file in messages.
/// Throws InputError for bad syntax and for a key that is given twice.
Setting parse_yaml(const std::string& text, const std::string& source);

/// `text` as a YAML scalar that reads back the same, in quotes if it needs them.
std::string yaml_scalar(const std::string& text);

}  // namespace lcse
