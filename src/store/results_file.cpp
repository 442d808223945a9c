#include "store/results_file.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "store/series_layout.hpp"
#include "store/snapshot.hpp"
#include "support/error.hpp"

namespace lcse {

namespace fs = std::filesystem;

fs::path find_results_file(const std::optional<std::string>& name) {
  if (name) return *name;
  std::set<std::string> found;
  for (const fs::directory_entry& entry : fs::directory_iterator(".")) {
    std::error_code ignored;
    const std::string file = entry.path().filename().string();
    if (file.ends_with(".h5") && !file.starts_with('.') && entry.is_regular_file(ignored)) found.insert(file);
  }
  if (found.empty()) {
    throw InputError("there is no results file (*.h5) in the current directory; name one, or make one with 'lcse run'");
  }
  if (found.size() > 1) {
    throw InputError(
        fmt::format("there are several results files in the current directory: {}; name one", fmt::join(found, ", ")));
  }
  return *found.begin();
}

Results load_results(const fs::path& path) { return load_results(Snapshot(path)); }

Results load_results(const Snapshot& snapshot) {
  const Model model = snapshot.decode("model/", decode_model);
  return snapshot.decode("series/", [&](const Datasets& datasets) { return decode_series(datasets, model); });
}

}  // namespace lcse
