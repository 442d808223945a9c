#include "formats/options/moment_options.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "formats/text/direction.hpp"
#include "support/quoting.hpp"

namespace lcse {
namespace {

/// Returns a warning, or "".
std::string read_direction(const std::string& text, const Lattice& lattice, EvalRequest& request) {
  const std::optional<FieldDirection> direction = parse_direction(text);
  if (!direction) {
    refuse_option("direction",
                  fmt::format("cannot read {}; give x, y, z, a Cartesian vector such as 1,2,2 (not of length 0), "
                              "an axis such as c, c*, [110] or (001), a plane such as xy, or powder",
                              in_quotes(text)));
  }
  const PlacedDirection placed = place_direction(*direction, lattice);
  request.axes = placed.axes;
  return placed.warning;
}

bool measures_moment(Quantity quantity) { return powers_of_moment(quantity) > 0; }

/// The values that --couplings gives to each of `names`. The first `energies` of them may have a unit.
std::vector<std::optional<double>> assigned_values(const OptionValues& values, const std::vector<std::string>& names,
                                                   std::size_t energies) {
  std::vector<std::optional<double>> given(names.size());
  for (const std::string& item : list_option(values, "couplings")) {
    const Assignment assignment = parse_assignment("couplings", item, "J1=6.1,J2=14.9");
    const std::size_t index = choose("couplings", assignment.name, names);
    if (given[index]) refuse_option("couplings", assignment.name + " is given twice");
    given[index] =
        index < energies ? parse_energy("couplings", assignment.value) : parse_number("couplings", assignment.value);
  }
  return given;
}

}  // namespace

void add_moment_options(boost::program_options::options_description& description) {
  namespace po = boost::program_options;
  po::options_description options("The moment, and units", 100);
  auto add = options.add_options();
  add("direction", one_value("AXIS"),
      "of the field: x, y, z, a Cartesian vector such as 1,2,2, a crystal's c, c*, [110] or (001), a plane such as xy, "
      "or powder (default: powder, but z with --field)");
  add("tensor", "add all six components of the susceptibility");
  add("mean-field", one_value("ZJ"), "the sum of the couplings at a site that the model leaves out, as a mean field");
  add("molar", "give values per mole of spins, in emu and joules, for couplings in kelvin");
  add("g", one_value("G"), "the g factor of a job that has none; couplings are then in kelvin, and values per mole");
  description.add(options);
}

std::string read_moment_options(const OptionValues& values, const Model& model, EvalRequest& request) {
  request.g = positive_option(values, "g");
  if (const std::optional<std::string> text = text_option(values, "mean-field")) {
    if (!depends_on_field(request.quantity)) refuse_option("mean-field", "it serves only the thermodynamic quantities");
    request.mean_field = parse_energy("mean-field", *text);
  }
  request.molar = values.count("molar") != 0;
  request.whole_tensor = values.count("tensor") != 0;
  const std::optional<std::string> direction = text_option(values, "direction");
  std::string warning = direction ? read_direction(*direction, model.lattice, request) : "";

  const bool is_chi_of_k = request.quantity == Quantity::static_susceptibility;
  if (is_chi_of_k && model.has_g() && (request.g || request.molar)) {
    refuse_option(request.g ? "g" : "molar", "chi(k) is that of the spins if the job has a g of its own; leave it out");
  }
  if (request.g && model.has_g()) {
    refuse_option("g", "the job has a g of its own, whose names get values in --couplings; for emu/mol, give --molar");
  }
  if (request.molar && !request.g && !model.has_g() && (is_chi_of_k || measures_moment(request.quantity))) {
    refuse_option("molar", "the job has no g factor; add --g, as in --g 2");
  }
  if (request.whole_tensor && request.quantity != Quantity::susceptibility && !is_chi_of_k) {
    refuse_option("tensor", "only the susceptibility is one, and static_susceptibility");
  }
  if (request.whole_tensor && is_chi_of_k && request.wave_vectors.shape == WaveVectors::Shape::peak) {
    refuse_option("tensor", "each component has its own peak; give a wave vector, as in --k 1/2,0");
  }
  if (!depends_on_field(request.quantity) && !is_chi_of_k && (request.molar || !request.axes.empty())) {
    refuse_option(request.axes.empty() ? "molar" : "direction",
                  "it serves susceptibility, magnetisation, specific_heat, energy, entropy and free_energy");
  }
  return warning;
}

std::string read_couplings(const OptionValues& values, const Model& model, EvalRequest& request) {
  const Lattice& lattice = model.lattice;
  const std::size_t energies = lattice.couplings.size();
  std::vector<std::string> names = lattice.couplings;
  names.insert(names.end(), lattice.g_names.begin(), lattice.g_names.end());
  const std::vector<std::optional<double>> given = assigned_values(values, names, energies);
  const bool needs_g = measures_moment(request.quantity) || request.in_tesla;

  std::vector<std::string> defaults;
  for (std::size_t index = 0; index < names.size(); ++index) {
    const std::string& name = names[index];
    if (const std::optional<double>& value = given[index]) {
      request.couplings.push_back(*value);
    } else if (const auto known = lattice.defaults.find(name); known != lattice.defaults.end()) {
      request.couplings.push_back(known->second);
      defaults.push_back(fmt::format("{} = {:g}{}", name, known->second, index < energies ? " K" : ""));
    } else if (index < energies) {
      refuse_option("couplings", fmt::format("{} has no value; give one, if only 0, for each of {}", name,
                                             fmt::join(lattice.couplings, ", ")));
    } else if (needs_g) {
      refuse_option("couplings", fmt::format("the g factor {0} has no value; add one, as in {0}=2.1", name));
    } else {
      request.couplings.resize(energies);
      break;
    }
  }
  return defaults.empty() ? "" : fmt::format("taking the job's defaults: {}", fmt::join(defaults, ", "));
}

}  // namespace lcse
