// A job's `fit:` section.
#pragma once

#include "formats/options/fit_options.hpp"
#include "formats/text/setting.hpp"

namespace lcse {

/// Its files are looked for in `folder`. Throws InputError with the line of the first mistake.
FitRequest read_fit(const Setting& section, const std::filesystem::path& folder, const FileReader& read);

}  // namespace lcse
