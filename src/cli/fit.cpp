// lcse fit: couplings from measured curves.
#include <boost/algorithm/string/replace.hpp>

#include "cli/commands.hpp"
#include "formats/options/fit_options.hpp"
#include "run/fit_stage.hpp"
#include "run/reporter.hpp"
#include "store/results_file.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace lcse::cli {
namespace {

/// The arguments before the first --for, and those after each.
std::vector<Arguments> split_by_file(const Arguments& arguments) {
  std::vector<Arguments> groups(1);
  for (const std::string& argument : arguments) {
    if (argument == "--for") {
      groups.emplace_back();
    } else if (argument.starts_with("--for=")) {
      groups.push_back({argument.substr(argument.find('=') + 1)});
    } else {
      groups.back().push_back(argument);
    }
  }
  return groups;
}

/// As it can be typed again.
std::string command_line(const Arguments& arguments) {
  std::string line = "lcse fit";
  for (const std::string& argument : arguments) {
    const bool is_plain =
        !argument.empty() && argument.find_first_of(" \t\n'\"*?[](){}|&;<>$`\\#~!") == std::string::npos;
    line += ' ' + (is_plain ? argument : "'" + boost::replace_all_copy(argument, "'", "'\\''") + "'");
  }
  return line;
}

std::vector<std::string> files_in(const po::variables_map& values) {
  return values.count("data") != 0 ? values["data"].as<std::vector<std::string>>() : std::vector<std::string>{};
}

/// An option of the whole fit may stand anywhere. Those of the data hold for all files only before the first --for.
FitRequest request_from(const std::vector<po::variables_map>& groups) {
  const po::options_description of_data = data_options();
  const auto is_of_data = [&](const std::string& name) { return of_data.find_nothrow(name, false) != nullptr; };
  FitRequest request;
  for (const po::variables_map& values : groups) {
    for (const auto& [name, value] : given_options(values)) {
      if (name != "data" && name != "results" && (&values == groups.data() || !is_of_data(name)))
        request.set(name, value);
    }
  }
  for (const std::string& name : files_in(groups.front())) request.add_file(name);
  for (const po::variables_map& values : std::span(groups).subspan(1)) {
    const std::vector<std::string> names = files_in(values);
    if (names.size() != 1)
      throw InputError("--for takes one file and then its options, as in --for heat.dat --mass 7.8");
    if (std::ranges::count(request.files, names.front(), &DataFile::name) == 0) request.add_file(names.front());
    DataFile& file = *std::ranges::find(request.files, names.front(), &DataFile::name);
    for (const auto& [name, value] : given_options(values)) {
      if (is_of_data(name)) request.set_for(file, name, value);
    }
  }
  if (request.files.empty()) throw InputError("name the file with the measured curve, as in 'lcse fit chi.csv'");
  return request;
}

}  // namespace

void fit_command(const Arguments& arguments) {
  const Usage usage{"fit",
                    "DATA... [--results FILE] [OPTIONS] [--for DATA OPTIONS]...",
                    "Fits the couplings and g to measured curves: susceptibility, specific heat, isotherms M(H) and\n"
                    "diffuse scattering, given as tables or Quantum Design files. It searches all couplings and both\n"
                    "signs, and reports every distinct minimum.",
                    "lcse fit chi.csv --t-min 10 --report fit.html\n"
                    "  lcse fit chi.csv heat.dat diffuse.xye --for diffuse.xye --temperature 20 --exclude 1.2:1.3",
                    {"data"},
                    true};
  po::options_description common("Common options", 100);
  auto add = common.add_options();
  add("results", one_value("FILE"), "the series (default: the one results file in this directory)");
  add("for", one_value("DATA"), "the options of the data that follow hold for this file alone");
  const po::options_description options = fit_options(common);
  std::vector<po::variables_map> groups;
  std::optional<std::string> results_name;
  for (const Arguments& group : split_by_file(arguments)) {
    const std::optional<po::variables_map> values = parse_arguments(group, usage, options);
    if (!values) return;
    groups.push_back(*values);
    if (values->count("results") != 0) results_name = text_option(*values, "results");
  }
  FitRequest request = request_from(groups);
  request.read_files("", read_bytes);
  request.command = command_line(arguments);
  const Results results = load_results(find_results_file(results_name));
  deliver_fit(request, with_progress("fitting", [&] { return compute_fit(request, results); }));
}

}  // namespace lcse::cli
