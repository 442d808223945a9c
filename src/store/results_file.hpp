// Reading finished series from a results file.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "model/results.hpp"

namespace lcse {

class Snapshot;

/// The file named, or else the one results file in the current directory. None or several is an InputError.
std::filesystem::path find_results_file(const std::optional<std::string>& name);

/// The model, and each series to its highest finished order. Works during a run too.
Results load_results(const std::filesystem::path& path);
Results load_results(const Snapshot& snapshot);

}  // namespace lcse
