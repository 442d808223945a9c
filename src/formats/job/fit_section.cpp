// Each key is a flag of `lcse fit`, with underscores or hyphens. The flag's declaration says what shape its value has.
#include "formats/job/fit_section.hpp"

#include <fmt/format.h>

#include <boost/algorithm/string/predicate.hpp>
#include <boost/algorithm/string/replace.hpp>
#include <boost/program_options/value_semantic.hpp>

namespace lcse {
namespace {

namespace po = boost::program_options;

/// The list [0, 30] as "0:30", or with another separator.
std::string joined_items(const Setting& value, char separator) {
  if (value.kind != Setting::Kind::list) return value.text();
  std::string text;
  for (const Setting& item : value.children) text += (text.empty() ? "" : std::string(1, separator)) + item.text();
  return text;
}

const po::option_description& declaration_of(const Setting& entry, const po::options_description& known) {
  std::vector<std::string> keys;
  for (const auto& option : known.options()) {
    keys.push_back(boost::replace_all_copy(option->long_name(), "-", "_"));
    if (keys.back() == boost::replace_all_copy(entry.key, "-", "_")) return *option;
  }
  const std::string nearest = nearest_word(entry.key, keys);
  entry.fail(fmt::format("unknown key {} under 'fit:'; {}", in_quotes(entry.key),
                         nearest.empty() ? "see 'lcse fit --help'" : "did you mean '" + nearest + "'?"));
}

/// The values that an entry gives to its option: none for `false`, and several for a list or a map of conditions.
std::vector<std::string> values_in(const Setting& entry, const po::option_description& option) {
  if (option.semantic()->max_tokens() == 0) {
    if (boost::iequals(entry.text(), "true")) return {""};
    if (!boost::iequals(entry.text(), "false")) entry.fail(in_quotes(entry.key) + " is true or false");
  }
  if (!entry.is_map() && entry.kind != Setting::Kind::list && boost::iequals(entry.text(), "false")) return {};
  const auto is_end = [](const Setting& item) {
    return item.children.empty() && item.text().find(':') == std::string::npos;
  };
  if (option.long_name() == "exclude" && entry.children.size() == 2 && std::ranges::all_of(entry.children, is_end)) {
    return {joined_items(entry, ':')};
  }
  if (option.long_name() == "direction" || option.long_name() == "sweep") return {joined_items(entry, ',')};
  const bool repeats =
      dynamic_cast<const po::typed_value<std::vector<std::string>>*>(option.semantic().get()) != nullptr;
  if (!repeats) return {entry.children.size() == 1 && !entry.is_map() ? entry.children.front().text() : entry.text()};
  std::vector<std::string> values;
  for (const Setting& item : entry.items()) {
    if (!item.is_map()) {
      values.push_back(joined_items(item, ':'));
      continue;
    }
    for (const Setting& condition : item.children) values.push_back(condition.key + "=" + joined_items(condition, ':'));
  }
  return values;
}

template <class Set>
void read_options(const std::vector<Setting>& entries, std::string_view but, const Set& set) {
  const po::options_description known = fit_options();
  for (const Setting& entry : entries) {
    if (entry.key == but) continue;
    const po::option_description& option = declaration_of(entry, known);
    for (const std::string& value : values_in(entry, option)) entry.blame([&] { set(option.long_name(), value); });
  }
}

}  // namespace

FitRequest read_fit(const Setting& section, const std::filesystem::path& folder, const FileReader& read) {
  FitRequest request;
  read_options(section.entries("{data: chi.csv, t_min: 10}"), "data",
               [&](const std::string& name, const std::string& value) { request.set(name, value); });
  const Setting& data = section.require("data", "chi.csv");
  if (data.items().empty()) data.fail("'data' has no value; name a file, or list several");
  for (const Setting& item : data.items()) {
    request.add_file((item.is_map() ? item.require("file", "heat.dat") : item).text());
    if (item.is_map()) {
      read_options(item.children, "file", [&](const std::string& name, const std::string& value) {
        request.set_for(request.files.back(), name, value);
      });
    }
    item.blame([&] { request.read_files(folder, read); });
  }
  return request;
}

}  // namespace lcse
