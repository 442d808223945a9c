// Fits as a user asks for them, on files in memory.
#pragma once

#include <nlohmann/json.hpp>

#include "run/fit_stage.hpp"

namespace lcse::test {

/// Each is "--name=value" or "--name".
using Flags = std::vector<std::string>;

struct TextFile {
  std::string name;
  std::string text;
  Flags flags{};
};

inline FitRequest request_for(const std::vector<TextFile>& files, const Flags& flags = {}) {
  const auto name_in = [](const std::string& flag) { return flag.substr(2, flag.find('=') - 2); };
  const auto value_in = [](const std::string& flag) {
    return flag.find('=') == std::string::npos ? "" : flag.substr(flag.find('=') + 1);
  };
  FitRequest request;
  request.set("threads", "1");
  for (const std::string& flag : flags) request.set(name_in(flag), value_in(flag));
  for (const TextFile& file : files) {
    request.add_file(file.name);
    request.contents[file.name] = file.text;
    for (const std::string& flag : file.flags) request.set_for(request.files.back(), name_in(flag), value_in(flag));
  }
  return request;
}

/// The JSON of a fit.
struct Fitted {
  Fitted(const Results& results, const FitRequest& request)
      : json(nlohmann::json::parse(compute_fit(request, results).json)) {}
  Fitted(const Results& results, const std::vector<TextFile>& files, const Flags& flags = {})
      : Fitted(results, request_for(files, flags)) {}

  [[nodiscard]] const nlohmann::json& best() const { return json["minima"][0]; }
  /// Of any parameter that was fitted.
  [[nodiscard]] double value(const std::string& name) const { return best()["values"].at(name); }
  [[nodiscard]] double error(const std::string& name) const { return best()["errors"]["values"].at(name); }
  /// How many stated errors it is off.
  [[nodiscard]] double pull(const std::string& name, double truth) const {
    return std::abs(value(name) - truth) / error(name);
  }
  [[nodiscard]] std::string warnings() const { return json["warnings"].dump(); }
  [[nodiscard]] std::string notes() const { return json["notes"].dump(); }

  nlohmann::json json;
};

}  // namespace lcse::test
