// lcse lattice list, and lcse lattice show
#include <fmt/format.h>

#include <boost/algorithm/string.hpp>
#include <iostream>

#include "cli/commands.hpp"
#include "formats/job/job.hpp"
#include "formats/job/starter.hpp"
#include "formats/lattice/alps.hpp"
#include "formats/lattice/inline_lattice.hpp"
#include "formats/lattice/library.hpp"
#include "formats/lattice/site_settings.hpp"
#include "formats/lattice/spin_advice.hpp"
#include "formats/lattice/summary.hpp"
#include "report/lattice_picture.hpp"
#include "report/picture.hpp"
#include "support/limits.hpp"

namespace lcse::cli {
namespace {

const std::string& text_of(const po::variables_map& values, const char* name) { return values[name].as<std::string>(); }

void list_lattices(const Arguments& arguments) {
  const Usage usage{"lattice list",
                    "[LIBRARY.xml]",
                    "Lists the built-in lattices, or those in an ALPS library.",
                    "lcse lattice list",
                    {"library"}};
  const auto values = parse_arguments(arguments, usage, po::options_description("Options"));
  if (!values) return;
  if (values->count("library") != 0) {
    const std::string& path = text_of(*values, "library");
    for (const std::string& name : alps_lattice_names(read_text(path, limits::xml_bytes), path))
      std::cout << name << '\n';
    return;
  }
  for (const LibraryEntry& entry : lattice_library())
    std::cout << fmt::format("{:24}{}\n", entry.name, entry.description());
}

po::options_description show_options() {
  po::options_description options("Options");
  auto add = options.add_options();
  add("magnetic", many_values("Cu,..."), "CIF: the magnetic elements, ions or site labels");
  add("cutoff", one_value("LENGTH"), "CIF, TB2J: the longest bond, in angstroms");
  add("symmetry", one_value("find|file"), "CIF, TB2J: search for the space group, or take the file's");
  add("tolerance", one_value("LENGTH"), "search for it to within this length (default 0.01)");
  add("merge", one_value("LENGTH"), "CIF, TB2J: merge couplings whose lengths agree to within this");
  add("anisotropy", many_values("KIND,..."),
      "CIF, TB2J: add the terms that symmetry allows: exchange, dm, single-ion, g, all (these four) or crystal-field");
  add("block", one_value("NAME"), "CIF: the data block, if there are several");
  add("type", one_value("NAME"), "ALPS: the LATTICEGRAPH, GRAPH or LATTICE");
  add("unitcell", one_value("NAME"), "ALPS: the UNITCELL to put on a LATTICE");
  add("parameter", many_values("W=3,..."), "ALPS: values of parameters");
  add("keep", many_values("J1,..."), "drop all other couplings");
  add("couplings", many_values("J2=J1/2,..."), "rename, merge, tie or drop (=0) couplings");
  add("spin", many_values("S|Cu=S,..."),
      "of all sites, or of each element (default: that of the ion in a CIF, or 1/2)");
  add("yaml", "print the lattice as YAML, in place of the table");
  add("svg", one_value("FILE"), "write a picture, as .svg, .pdf or .png");
  add("job", one_value("FILE"), "write a new job file for this lattice");
  add("data", many_values("FILE"), "a measured file that this job is to fit; lcse then chooses the series");
  add("order", one_value("N"),
      "the order in that job (default 8, or 5 for matrices with more than four couplings); with a crystal field, the "
      "sites in a cluster");
  return options;
}

/// The comma-separated words of an option that may be repeated: as a list, or as a map if they are NAME=VALUE.
Setting collection(const po::variables_map& values, const char* option, Setting::Kind kind) {
  Setting setting{kind, option, "", {}, nullptr, 0};
  if (values.count(option) == 0) return setting;
  Arguments words;
  boost::split(words, boost::join(values[option].as<Arguments>(), ","), boost::is_any_of(","));
  for (const std::string& word : words) {
    const std::size_t equals = setting.is_map() ? word.find('=') : std::string::npos;
    if (setting.is_map() && equals == std::string::npos) {
      throw InputError(fmt::format("--{} needs NAME=VALUE, not {}", option, in_quotes(word)));
    }
    const std::string key = setting.is_map() ? boost::trim_copy(word.substr(0, equals)) : option;
    if (setting.find(key) != nullptr)
      throw InputError(fmt::format("--{} gives {} twice; keep one", option, in_quotes(key)));
    setting.children.push_back(Setting::from_text(key, boost::trim_copy(word.substr(equals + 1))));
  }
  return setting;
}

/// The options as the `lattice` map of a job.
Setting lattice_setting(const po::variables_map& values) {
  Setting map = collection(values, "parameter", Setting::Kind::map);
  const std::string& source = text_of(values, "source");
  map.children.push_back(Setting::from_text(lattice_key_for(source, ""), source));
  for (const char* option : {"cutoff", "symmetry", "tolerance", "merge", "block", "type", "unitcell"}) {
    if (values.count(option) != 0) map.children.push_back(Setting::from_text(option, text_of(values, option)));
  }
  for (const char* option : {"magnetic", "keep"}) {
    if (values.count(option) != 0) map.children.push_back(collection(values, option, Setting::Kind::list));
  }
  map.children.push_back(collection(values, "couplings", Setting::Kind::map));
  return map;
}

/// The options as the keys at the top of a job.
Setting job_setting(const po::variables_map& values) {
  Setting map{Setting::Kind::map, "", "", {}, nullptr, 0};
  if (values.count("spin") != 0) {
    const std::string words = boost::join(values["spin"].as<Arguments>(), ",");
    map.children.push_back(words.find('=') != std::string::npos ? collection(values, "spin", Setting::Kind::map)
                                                                : Setting::from_text("spin", words));
  }
  if (values.count("anisotropy") != 0) map.children.push_back(collection(values, "anisotropy", Setting::Kind::list));
  return map;
}

LoadedLattice load_shown_lattice(const po::variables_map& values, const Setting& job) {
  LoadedLattice loaded = load_lattice(lattice_setting(values), "", read_bytes, job);
  const std::string& source = text_of(values, "source");
  if (loaded.is_job && std::filesystem::is_regular_file(source)) read_job(source);  // reports its other mistakes
  // YAML is a lattice for any job, so it has no spins that would overrule the job's, unless its terms depend on them.
  const bool wants_spins = values.count("yaml") == 0 || values.count("job") != 0 || values.count("anisotropy") != 0;
  if (wants_spins && !loaded.is_job && values.count("spin") == 0) adopt_suggested_spins(loaded);
  edit_lattice(job, loaded);
  return loaded;
}

std::string title(const po::variables_map& values) {
  const std::string name = std::filesystem::path(text_of(values, "source")).filename().string();
  return printable(decode_text(values.count("type") != 0 ? name + ": " + text_of(values, "type") : name));
}

/// As the option's name says, every ending but .pdf and .png gives SVG.
void write_lattice_picture(const po::variables_map& values, const Lattice& lattice) {
  const std::string& path = text_of(values, "svg");
  const bool other = boost::iends_with(path, ".pdf") || boost::iends_with(path, ".png");
  write_text(path, render(lattice_picture(lattice, title(values)), other ? picture_format(path) : PictureFormat::svg));
}

/// A job finds its data from its own folder.
std::string fit_of_data(const std::vector<std::string>& names, const std::filesystem::path& job) {
  std::vector<std::string> files;
  for (const std::string& name : names) {
    if (std::error_code ignored; !std::filesystem::is_regular_file(name, ignored)) {
      refuse_option("data", fmt::format("there is no file '{}'; give one --data for each file", name));
    }
    files.push_back(std::filesystem::proximate(name, std::filesystem::absolute(job).parent_path()).string());
  }
  return starter_fit(files, job.filename().replace_extension(".html").string());
}

void write_job(const po::variables_map& values, const Model& model, bool spin_is_open) {
  const std::string& path = text_of(values, "job");
  const std::optional<int> order = integer_option(values, "order", 0, limits::order);
  const bool has_data = values.count("data") != 0;
  if (order && has_data) refuse_option("order", "with --data, lcse chooses the orders; leave it out");
  if (std::error_code ignored; std::filesystem::exists(path, ignored)) {
    throw InputError(path + ": it exists already; remove it, or choose another name");
  }
  const std::string tasks = has_data ? fit_of_data(values["data"].as<Arguments>(), path)
                                     : starter_series(model, order.value_or(starter_order(model)));
  write_text(path, starter_job(model, tasks, title(values), spin_is_open));
  std::cerr << fmt::format("Wrote {0}; 'lcse run {0}' {1}.\n", path,
                           has_data ? "fits the data" : "computes its series");
}

void show_lattice(const Arguments& arguments) {
  const Usage usage{
      "lattice show",
      "NAME|FILE [OPTIONS]",
      "Shows the couplings of a lattice, with their lengths and the Curie-Weiss temperature. FILE is a job,\n"
      "a lattice in YAML, an ALPS library, a CIF, the exchange.out of TB2J, or a file for HTE10.",
      "lcse lattice show kagome --svg kagome.svg\n"
      "  lcse lattice show lattices.xml --type ladder --parameter W=3 --yaml\n"
      "  lcse lattice show crystal.cif --magnetic Cu --cutoff 7 --spin 1/2 --keep J1,J3 --job crystal.yaml\n"
      "  lcse lattice show exchange.out --cutoff 6 --spin 3/2 --job dft.yaml",
      {"source"}};
  const auto values = parse_arguments(arguments, usage, show_options());
  if (!values) return;
  if (values->count("source") == 0)
    throw InputError("name a lattice or a file; 'lcse lattice list' gives the built-in names");
  if (values->count("order") > values->count("job"))
    throw InputError("--order is the order of a new job; add --job FILE");
  if (values->count("data") > values->count("job")) refuse_option("data", "they go into a new job; add --job FILE");
  const Setting job = job_setting(*values);
  const LoadedLattice loaded = load_shown_lattice(*values, job);
  const Model model = model_of(loaded, job);

  std::cout << (values->count("yaml") != 0 ? lattice_yaml(loaded.lattice)
                                           : lattice_summary(loaded, loaded.spin.value_or(Spin{})))
            << std::flush;
  for (const auto& warnings : {lattice_warnings(loaded.lattice), model_warnings(loaded, model, job)}) {
    for (const std::string& warning : warnings) std::cerr << "lcse: warning: " << warning << '\n';
  }
  if (values->count("svg") != 0) write_lattice_picture(*values, loaded.lattice);
  if (values->count("job") != 0) write_job(*values, model, !spin_advice(loaded, job).empty());
}

}  // namespace

void lattice_command(const Arguments& arguments) {
  if (!arguments.empty() && arguments.front() == "list") return list_lattices({arguments.begin() + 1, arguments.end()});
  if (!arguments.empty() && arguments.front() == "show") return show_lattice({arguments.begin() + 1, arguments.end()});
  const Usage usage{
      "lattice",
      "list|show ...",
      "'list' names the built-in lattices. 'show' describes a built-in lattice, a job, an ALPS library or a\n"
      "CIF, and writes it as YAML, a picture or a job; see 'lcse lattice show --help'.",
      "lcse lattice list\n  lcse lattice show kagome --svg kagome.svg",
      {"action", "source"}};
  if (parse_arguments(arguments, usage, po::options_description("Options"))) {
    throw InputError("expected 'lcse lattice list' or 'lcse lattice show NAME'; see 'lcse lattice --help'");
  }
}

}  // namespace lcse::cli
