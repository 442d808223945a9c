// Declares the options of a fit, and reads their values.
#include "formats/options/fit_options.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "formats/options/ground_state_options.hpp"
#include "formats/text/energy.hpp"
#include "observables/scattering/form_factor.hpp"

namespace lcse {
namespace {

namespace po = boost::program_options;

/// NAME=VALUE, with any unit of energy in the value turned into a factor.
Assignment assignment_in_kelvin(std::string_view option, const std::string& item, std::string_view example) {
  Assignment assignment = parse_assignment(option, item, example);
  const bool is_energy = assignment.name == "theta_D" || std::ranges::count(named_parameters, assignment.name) == 0;
  if (is_energy) assignment.value = in_kelvin(assignment.value);
  return assignment;
}

bool set_condition(FitOptions& options, std::string_view option, const std::string& item) {
  if (option == "fix") {
    const auto [name, value] = assignment_in_kelvin(option, item, "J2=0, J1=1.13meV or g=2");
    options.fixed.emplace_back(name, name == "g" ? parse_number(option, value) : parse_energy(option, value));
  } else if (option == "bound") {
    const auto [name, value] = assignment_in_kelvin(option, item, "J1=0:20");
    options.bounds.emplace_back(name, parse_range(option, value));
  } else if (option == "tie") {
    options.ties.push_back(assignment_in_kelvin(option, item, "J2=0.3*J1"));
  } else if (option == "grid") {
    const auto [name, value] = assignment_in_kelvin(option, item, "J1=0.1:15:0.1,T_CW=5:20:0.1");
    options.grid.emplace_back(name, parse_sequence(option, value));
  } else {
    return false;
  }
  return true;
}

void set_lattice_heat(DataOptions& options, const std::string& value) {
  const std::vector<std::string> names{"auto", "none", "polynomial", "debye"};
  // Anything else that could be a file's name is taken for one.
  const bool is_file = value.find_first_of("./") != std::string::npos;
  options.lattice_heat =
      is_file ? LatticeHeat::reference : static_cast<LatticeHeat>(choose("lattice-heat", value, names));
  options.reference = is_file ? value : "";
}

}  // namespace

bool DataOptions::set(std::string_view name, const std::string& value) {
  if (name == "t-min") {
    t_min = parse_number(name, value);
    if (t_min < 0.0) refuse_option(name, "a temperature in kelvin cannot be negative");
  } else if (name == "t-max") {
    t_max = parse_positive(name, value);
  } else if (name == "exclude") {
    for (const std::string& item : split_at(value, ',')) excluded.push_back(parse_range(name, item));
  } else if (name == "weights") {
    weighting = static_cast<Weighting>(choose(name, value, {weighting_names.begin(), weighting_names.end()}));
  } else if (name == "ion") {
    ion = value;
    if (value != "none") form_factor_of(value);
  } else if (name == "free-scale") {
    free_scale = true;
  } else if (name == "lattice-heat") {
    set_lattice_heat(*this, value);
  } else if (name == "admixture") {
    admixture = value;
  } else if (name == "admixture-moles" || name == "molar-volume") {
    (name == "molar-volume" ? molar_volume : admixture_moles) = parse_positive(name, value);
  } else if (name == "demagnetisation") {
    demagnetisation = parse_number(name, value);
    if (demagnetisation < 0.0 || demagnetisation > 1.0)
      refuse_option(name, "give N in SI, from 0 to 1; a sphere has 1/3");
  } else if (name == "systematic") {
    systematic = parse_number(name, value) / 100;
    if (systematic < 0.0 || systematic > 1.0) refuse_option(name, "give a percentage from 0 to 100");
  } else {
    return set_measurement_option(reading, name, value);
  }
  return true;
}

bool FitOptions::set(std::string_view name, const std::string& value) {
  if (name == "g") {
    fixed.emplace_back("g", parse_positive(name, value));
  } else if (name == "constant" || name == "curie-tail" || name == "mean-field") {
    (name == "constant" ? constant : name == "curie-tail" ? curie_tail : mean_field) = true;
  } else if (name == "ground-state") {
    heat_law = heat_law_option(value);
  } else if (name == "ground-energy") {
    ground_energy = parse_energy(name, value);
  } else if (name == "starts") {
    starts = parse_integer(name, value, 1, 100000);
  } else if (name == "format") {
    json = choose(name, value, {"text", "json"}) == 1;
  } else if (name == "report" || name == "plot" || name == "landscape") {
    (name == "report" ? report : name == "plot" ? plot : landscape) = value;
  } else if (name == "panel" || name == "curves") {
    (name == "panel" ? panel : curves) = value;
  } else if (!series.set(name, value)) {
    return std::ranges::all_of(split_at(value, ','),
                               [&](const std::string& item) { return set_condition(*this, name, item); });
  }
  return true;
}

void FitRequest::set(const std::string& name, const std::string& value) {
  if (!options.set(name, value) && !for_all.set(name, value)) refuse_option(name, "a fit has no such option");
  given.emplace_back(name, value);
}

void FitRequest::add_file(const std::string& name) {
  files.push_back({name, for_all});
  given.emplace_back("data", name);
}

void FitRequest::set_for(DataFile& file, const std::string& name, const std::string& value) {
  if (!file.options.set(name, value)) refuse_option(name, "it holds for the whole fit, and not for one file");
  given.emplace_back(name, value);
}

void FitRequest::read_files(const std::filesystem::path& folder, const FileReader& read) {
  for (const DataFile& file : files) {
    for (const std::string& name : {file.name, file.options.reference, file.options.admixture}) {
      if (!name.empty() && !contents.contains(name)) contents[name] = read(folder / name, limits::data_bytes);
    }
  }
}

void add_reading_options(po::options_description& options) {
  for (const MeasurementKey& key : measurement_keys())
    options.add_options()(key.name, key.repeats ? many_values(key.value_name) : one_value(key.value_name), key.help);
}

po::options_description data_options() {
  po::options_description options;
  auto add = options.add_options();
  add("t-min", one_value("T"),
      "the lowest temperature to fit, in K (default: as low as the series and the data allow)");
  add("t-max", one_value("T"), "the highest");
  add("exclude", many_values("LOW:HIGH"), "leave out a range of T, field or Q, such as a Bragg peak");
  add("weights", one_value("KIND"),
      "equal, relative, or errors for the error bars (default: by the noise in the data)");
  add("free-scale", "fit a factor on the curve, for an uncertain mass or an arbitrary unit");
  add("lattice-heat", one_value("KIND"),
      "the lattice's specific heat: none, polynomial, debye, or the file of a non-magnetic analogue (default: auto, "
      "which lets the data choose)");
  add("admixture", one_value("FILE"), "the specific heat of a mole of something else in the sample, such as silver");
  add("admixture-moles", one_value("X"), "its moles for each mole of spins");
  add("demagnetisation", one_value("N"), "the demagnetising factor along the field, in SI: 1/3 for a sphere");
  add("molar-volume", one_value("V"), "for that, the volume of a mole of spins in cm3");
  add("systematic", one_value("PERCENT"), "the size of the smooth error of the data (default: estimated from them)");
  add("ion", one_value("NAME"), "for the form factor of scattering: Cu2+, Mn2+, ... or none (default: as in the job)");
  add_reading_options(options);
  return options;
}

namespace {

po::options_description model_options() {
  po::options_description options;
  auto add = options.add_options();
  add("fix", many_values("NAME=VALUE"),
      "hold a coupling or T_CW (in K, or as in 1.13meV or 9.1/cm), g, zJ, theta_D, or a background: chi0, tail, "
      "saturated, linear_heat or nuclear_heat; 0 switches a background off");
  add("g", one_value("G"), "the same as --fix g=G");
  add("bound", many_values("NAME=LOW:HIGH"), "keep one of them in a range; either end may be left out");
  add("tie", many_values("J2=0.3*J1"), "make a coupling a sum of multiples of others");
  add("constant", "fit a constant term chi0 (default: if the data need one)");
  add("curie-tail", "fit a term tail / T, for free impurity spins (default: if the data need one)");
  add("mean-field", "fit a mean field zJ, for couplings left out of the model");
  add("starts", one_value("N"), "random starts of the search (default: up to 600, by the number of couplings)");
  add("grid", many_values("NAME=FROM:TO:STEP"),
      "given twice: map the residuals of each approximant over two parameters");
  return options;
}

po::options_description output_options() {
  po::options_description options;
  auto add = options.add_options();
  add("report", one_value("FILE.html"), "write a page with the results and plots");
  add("plot", one_value("FILE"), "write the plot of data and fit, as .svg, .pdf or .png");
  add("panel", one_value("LETTER"), "draw only this panel of the plot: a, b, ...");
  add("curves", one_value("FILE.csv"), "write every point with its model, parts and residual");
  add("landscape", one_value("FILE.csv"), "write the residuals on the grid, or around the minima");
  add("format", one_value("FORMAT"), "text (default) or json");
  return options;
}

}  // namespace

po::options_description fit_options(po::options_description common) {
  constexpr std::array common_names{
      "report", "plot", "fix", "g", "t-min", "t-max", "mass", "molar-mass", "spins-per-formula", "direction"};
  po::options_description method;
  add_series_options(method);
  add_ground_state_options(method);
  std::vector<po::options_description> groups;
  for (const auto& [title, all] : {std::pair{"More output", output_options()},
                                   {"The model and the search", model_options()},
                                   {"The data: for all files, or after '--for FILE' for that one", data_options()},
                                   {"How the model is computed", method}}) {
    po::options_description& group = groups.emplace_back(title, 100);
    for (const auto& option : all.options()) {
      (std::ranges::count(common_names, option->long_name()) != 0 ? common : group).add(option);
    }
  }
  for (const po::options_description& group : groups) common.add(group);
  return common;
}

std::string_view flag_of(Remedy remedy) {
  constexpr std::array flags{"t-min",      "t-max",           "fix",          "tie",          "bound",     "g",
                             "mean-field", "free-scale",      "lattice-heat", "ground-state", "direction", "exclude",
                             "ion",        "demagnetisation", "error-column"};
  return flags.at(static_cast<std::size_t>(remedy));
}

std::string advice_for(const std::vector<Remedy>& remedies, const FitRequest& request) {
  const auto is_used = [&](Remedy remedy) {
    const auto holds_g = [](const auto& condition) { return condition.first == "g"; };
    if (remedy == Remedy::fix_g) return std::ranges::any_of(request.options.fixed, holds_g);
    return std::ranges::any_of(request.given, [&](const auto& option) { return option.first == flag_of(remedy); });
  };
  std::vector<std::string> flags;
  for (const Remedy remedy : remedies) {
    if (!is_used(remedy))
      flags.push_back(remedy == Remedy::fix_g ? "to fix g with --g" : fmt::format("--{}", flag_of(remedy)));
  }
  if (flags.size() < 2) return flags.empty() ? "" : "; try " + flags.front();
  return fmt::format("; try {} or {}", fmt::join(flags.begin(), flags.end() - 1, ", "), flags.back());
}

}  // namespace lcse
