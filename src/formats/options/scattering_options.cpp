#include "formats/options/scattering_options.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/algorithm/string.hpp>
#include <cctype>
#include <numbers>

#include "evaluation/scattering_evaluation.hpp"
#include "model/geometry.hpp"
#include "support/error.hpp"
#include "support/quoting.hpp"

namespace lcse {
namespace {

Vectors read_vectors(const std::string& option, const std::vector<std::string>& texts) {
  Vectors vectors;
  for (const std::string& text : texts) {
    Vector& vector = vectors.emplace_back();
    for (const std::string& component : split_at(text, ',')) vector.push_back(parse_number(option, component));
  }
  return vectors;
}

Vectors read_powder(const OptionValues& values) {
  Vectors lengths;
  for (const std::string& item : list_option(values, "powder")) {
    for (const double q : parse_sequence("powder", item)) {
      if (q < 0) refuse_option("powder", "Q is the length of a wave vector, and cannot be negative");
      lengths.push_back({q});
    }
  }
  if (lengths.empty()) refuse_option("powder", "give values of Q, as in --powder 0.1:3:0.05");
  return lengths;
}

/// One unit serves the whole list, wherever in it that is written.
void read_frequencies(const OptionValues& values, ScatteringRequest& request) {
  for (const std::string& item : list_option(values, "omega")) {
    const std::string numbers = boost::trim_copy(boost::ierase_all_copy(item, "meV"));
    request.in_mev = request.in_mev || boost::icontains(item, "meV");
    if (numbers.empty()) continue;
    if (std::isalpha(static_cast<unsigned char>(numbers.back())) != 0 && !numbers.ends_with("pi")) {
      refuse_option(
          "omega",
          fmt::format("cannot read {}; write plain numbers in the unit of the couplings, or meV, as in 0:5:0.1meV",
                      in_quotes(item)));
    }
    const Vector frequencies = parse_sequence("omega", numbers);
    request.frequencies.insert(request.frequencies.end(), frequencies.begin(), frequencies.end());
  }
}

/// A name for each site, or none for points.
std::vector<std::string> read_ions(const OptionValues& values, const Lattice& lattice) {
  const std::vector<std::string> items = list_option(values, "ion");
  if (items == std::vector<std::string>{"none"}) return {};
  std::vector<std::string> names(lattice.sites.size());
  std::vector<std::string> ions(names.size());
  std::ranges::transform(lattice.sites, names.begin(), &Site::name);
  std::ranges::transform(lattice.sites, ions.begin(), &Site::ion);
  if (items.empty() && std::ranges::all_of(ions, &std::string::empty)) return {};
  for (const std::string& item : items) {
    if (item.find('=') != std::string::npos) {
      const Assignment assignment = parse_assignment("ion", item, "A=Cu2+,B=Mn2+");
      ions[choose("ion", assignment.name, names)] = assignment.value;
    } else if (item != "sites") {
      if (&item != &items.front()) refuse_option("ion", "say which site has which, as in A=Cu2+,B=Mn2+");
      std::ranges::fill(ions, item);
    }
  }
  for (std::size_t site = 0; site < ions.size(); ++site) {
    try {
      if (ions[site].empty())
        throw InputError(fmt::format("site {0} names no ion; give one, as in {0}=Cu2+", names[site]));
      form_factor_of(ions[site]);
    } catch (const InputError& error) {
      refuse_option("ion", fmt::format("{}, or 'none' for no form factor", error.what()));
    }
  }
  return ions;
}

/// k = h a* + k b* + l c*
void take_as_miller_indices(WaveVectors& wanted, const Lattice& lattice) {
  if (wanted.cartesian || wanted.given.empty() || wanted.shape == WaveVectors::Shape::powder) {
    refuse_option("hkl", "it serves --k, --path and --plane, in place of --cartesian");
  }
  const CrystalAxes crystal = crystal_axes(lattice);
  if (!crystal.known)
    refuse_option("hkl", "the crystal's axes are not known; run the job again, with its CIF or with 'axes'");
  Vectors axes;
  for (const auto& axis : crystal.abc) axes.emplace_back(axis.begin(), axis.end());
  const Frame frame(axes, 3);
  for (Vector& k : wanted.given) {
    if (k.size() != 3) refuse_option("hkl", "give all three of h, k and l");
    Vector cartesian(lattice.sites.front().position.size(), 0.0);
    for (int i = 0; i < 3; ++i) add_scaled(cartesian, 2 * std::numbers::pi * k[i], frame.dual(i));
    k = cartesian;
  }
  wanted.cartesian = true;
}

}  // namespace

void add_scattering_options(boost::program_options::options_description& description) {
  namespace po = boost::program_options;
  po::options_description options("Scattering; without a wave vector, the peak is found", 100);
  auto add = options.add_options();
  add("k", many_values("H,K"), "a point, in reciprocal lattice units; may be repeated");
  add("path", one_value("H,K:H,K:..."), "a path through these corners");
  add("map", "a map of the plane of x and y");
  add("plane", one_value("C:U:V"), "a map of the plane C + u U + v V, with u and v from -1 to 1");
  add("cartesian", "take wave vectors as Cartesian, such as pi,pi");
  add("hkl", "take them as h,k,l in the cell of the crystal's file, not the primitive cell");
  add("resolution", one_value("N"), "steps along each leg of a path or side of a map (default 60)");
  add("powder", many_values("LIST"), "average over directions at these Q, in inverse units of length: 0.1:3:0.05");
  add("ion", many_values("Cu2+"),
      "include this magnetic form factor, for lengths in angstroms; or A=Cu2+,B=Mn2+; 'sites' for the job's ions, "
      "which "
      "a powder has by default; or 'none'");
  add("power", one_value("R"), "the power of omega in frequency_moment");
  add("omega", many_values("LIST"),
      "frequencies for dynamic_structure_factor, in the unit of the couplings, or as in 0:5:0.1meV for couplings in "
      "kelvin (default: the whole spectrum)");
  add("levels", one_value("N"),
      "take so many levels of its continued fraction from the series (default: those well known)");
  description.add(options);
}

WaveVectors wave_vector_options(const OptionValues& values, const Lattice& lattice) {
  using Shape = WaveVectors::Shape;
  WaveVectors wanted;
  if (values.count("k") + values.count("path") + values.count("powder") +
          std::max(values.count("map"), values.count("plane")) >
      1) {
    refuse_option("k", "give only one of --k, --path, --map and --powder");
  }
  if (values.count("k") != 0) {
    wanted = {Shape::points, read_vectors("k", values["k"].as<std::vector<std::string>>())};
  } else if (const std::optional<std::string> path = text_option(values, "path")) {
    wanted = {Shape::path, read_vectors("path", split_at(*path, ':'))};
    if (wanted.given.size() < 2) refuse_option("path", "give two corners or more, as in 0,0:1/2,0:1/2,1/2");
  } else if (const std::optional<std::string> plane = text_option(values, "plane")) {
    wanted = {Shape::map, read_vectors("plane", split_at(*plane, ':'))};
    if (wanted.given.size() != 3) refuse_option("plane", "give a centre and two vectors, as in 0,0,0:1,1,0:0,0,1");
  } else if (values.count("map") != 0) {
    wanted.shape = Shape::map;
  } else if (values.count("powder") != 0) {
    wanted = {Shape::powder, read_powder(values)};
  }
  wanted.cartesian = values.count("cartesian") != 0;
  if (values.count("hkl") != 0) take_as_miller_indices(wanted, lattice);
  wanted.resolution = integer_option(values, "resolution", 1, 999).value_or(wanted.resolution);
  return wanted;
}

ScatteringRequest scattering_options(const OptionValues& values, const EvalRequest& request, const Lattice& lattice) {
  const WaveVectors::Shape shape = request.wave_vectors.shape;
  const bool has_k = depends_on_k(request.quantity);
  const bool is_moment = request.quantity == Quantity::frequency_moment;
  const bool is_spectrum = request.quantity == Quantity::dynamic_structure_factor;
  constexpr const char* kin = "structure_factor, static_susceptibility, frequency_moment and dynamic_structure_factor";
  if (!has_k && shape != WaveVectors::Shape::peak)
    refuse_option("quantity", fmt::format("only {} depend on a wave vector", kin));
  if (!has_k && values.count("ion") != 0) refuse_option("ion", fmt::format("only {} have a form factor", kin));
  if (is_moment != (values.count("power") != 0)) {
    refuse_option("power", is_moment ? "say which moment, as in --power 2" : "it serves --quantity frequency_moment");
  }
  for (const char* option : {"omega", "levels"}) {
    if (!is_spectrum && values.count(option) != 0)
      refuse_option(option, "it serves --quantity dynamic_structure_factor");
  }
  if (is_spectrum && values.count("show-approximants") != 0) {
    refuse_option("show-approximants", "a spectrum has none of its own; see those of --quantity frequency_moment");
  }

  ScatteringRequest wanted;
  wanted.moment = integer_option(values, "power", 0, limits::order).value_or(0);
  wanted.levels = integer_option(values, "levels", 1, limits::order / 2);
  if (values.count("ion") != 0 || shape == WaveVectors::Shape::powder) wanted.ions = read_ions(values, lattice);
  // A form factor means a real material.
  wanted.in_mev = is_spectrum && values.count("omega") == 0 && wanted.ions && !wanted.ions->empty();
  read_frequencies(values, wanted);
  if (is_spectrum && shape == WaveVectors::Shape::map && wanted.frequencies.empty()) {
    refuse_option("omega", "a map is a slice at fixed frequency; give one or a few, as in --omega 0.5,1");
  }
  return wanted;
}

}  // namespace lcse
