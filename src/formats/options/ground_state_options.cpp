#include "formats/options/ground_state_options.hpp"

#include <cstdlib>

#include "support/quoting.hpp"

namespace lcse {
namespace {

/// Reads "gapped" or "T^A", as in T^2 or T^3/2.
std::optional<HeatLaw> parse_heat_law(std::string text) {
  if (text == "gapped") return HeatLaw{};
  if (text == "T") return HeatLaw{1};
  std::erase_if(text, [](char c) { return c == '(' || c == ')'; });
  if (!text.starts_with("T^")) return std::nullopt;
  char* end = nullptr;
  double exponent = std::strtod(text.c_str() + 2, &end);
  if (*end == '/') exponent /= std::strtod(end + 1, &end);
  return *end == '\0' && exponent >= 0.1 && exponent <= 10 ? std::optional(HeatLaw{exponent}) : std::nullopt;
}

}  // namespace

void add_ground_state_options(boost::program_options::options_description& description) {
  boost::program_options::options_description options("Down to T = 0, by the entropy method", 100);
  auto add = options.add_options();
  add("ground-state", one_value("LAW"),
      "how the specific heat vanishes: gapped, T^1, T^2, T^3/2, ...; the default --tolerance becomes 10");
  add("ground-energy", one_value("E"), "the ground-state energy per site (default: estimated from the series)");
  description.add(options);
}

HeatLaw heat_law_option(const std::string& text) {
  const std::optional<HeatLaw> law = parse_heat_law(text);
  if (!law) refuse_option("ground-state", in_quotes(text) + " is no law; give gapped, or T^A with A from 0.1 to 10");
  return *law;
}

std::optional<GroundState> ground_state_option(const OptionValues& values) {
  const std::optional<std::string> text = text_option(values, "ground-state");
  const std::optional<std::string> energy = text_option(values, "ground-energy");
  if (!text) {
    if (energy) refuse_option("ground-energy", "say also how the specific heat vanishes, as in --ground-state gapped");
    return std::nullopt;
  }
  return GroundState{heat_law_option(*text),
                     energy ? std::optional(parse_energy("ground-energy", *energy)) : std::nullopt};
}

}  // namespace lcse
