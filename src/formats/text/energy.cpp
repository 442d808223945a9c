#include "formats/text/energy.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <boost/algorithm/string/replace.hpp>
#include <cctype>

#include "formats/text/expression.hpp"
#include "support/constants.hpp"
#include "support/error.hpp"

namespace lcse {
namespace {

struct EnergyUnit {
  std::string_view name;
  double kelvin;
};

constexpr double kelvin_per_mev = 1 / constants::mev_per_kelvin;
constexpr double kelvin_per_wavenumber = 1 / constants::wavenumbers_per_kelvin;
constexpr double kelvin_per_gigahertz = 1e9 * constants::planck / constants::boltzmann;

constexpr std::array energy_units{EnergyUnit{"K", 1},
                                  EnergyUnit{"mK", 1e-3},
                                  EnergyUnit{"eV", 1e3 * kelvin_per_mev},
                                  EnergyUnit{"meV", kelvin_per_mev},
                                  EnergyUnit{"ueV", 1e-3 * kelvin_per_mev},
                                  EnergyUnit{"µeV", 1e-3 * kelvin_per_mev},
                                  EnergyUnit{"μeV", 1e-3 * kelvin_per_mev},
                                  EnergyUnit{"1/cm", kelvin_per_wavenumber},
                                  EnergyUnit{"/cm", kelvin_per_wavenumber},
                                  EnergyUnit{"cm-1", kelvin_per_wavenumber},
                                  EnergyUnit{"cm^-1", kelvin_per_wavenumber},
                                  EnergyUnit{"GHz", kelvin_per_gigahertz},
                                  EnergyUnit{"THz", 1e3 * kelvin_per_gigahertz}};

bool is_name_character(char c) { return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_'; }

/// Whether the text so far ends in a number or a bracket, which a unit may follow, and not in a name such as J1.
bool ends_in_value(std::string_view text) {
  if (text.ends_with(')')) return true;
  std::size_t start = text.size();
  while (start > 0 && (is_name_character(text[start - 1]) || text[start - 1] == '.')) --start;
  return start < text.size() && (std::isdigit(static_cast<unsigned char>(text[start])) != 0 || text[start] == '.');
}

}  // namespace

std::string in_kelvin(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const std::string_view rest = text.substr(std::min(text.find_first_not_of(' '), text.size()));
    const auto* unit = std::ranges::find_if(energy_units, [&](const EnergyUnit& one) {
      // 9.1/cm is 9.1 wavenumbers, so "1/cm" needs a space before it.
      if (!rest.starts_with(one.name) || (one.name == "1/cm" && rest.size() == text.size())) return false;
      return rest.size() == one.name.size() || !is_name_character(rest[one.name.size()]);
    });
    if (unit != energy_units.end() && ends_in_value(result)) {
      result += fmt::format("*{}", unit->kelvin);
      text = rest.substr(unit->name.size());
    } else {
      result += text.front();
      text.remove_prefix(1);
    }
  }
  return result;
}

double parse_energy(std::string_view text) {
  std::string plain(text);  // as pasted from a paper
  boost::replace_all(plain, "\u2212", "-");
  for (const char* space : {"\u00A0", "\u2009", "\u202F"}) boost::replace_all(plain, space, " ");
  try {
    return evaluate_expression(in_kelvin(plain));
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}; write an energy like 13.1, 13.1K, 1.13meV or 9.1/cm", error.what()));
  }
}

}  // namespace lcse
