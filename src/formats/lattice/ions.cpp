#include "formats/lattice/ions.hpp"

#include <algorithm>
#include <boost/algorithm/string/predicate.hpp>
#include <gemmi/elem.hpp>

namespace lcse {

std::string element_in(const std::string& symbol) {
  for (const std::size_t length : {2, 1}) {
    const std::string start = symbol.substr(0, length);
    const gemmi::Element element(start);
    if (element != gemmi::El::X && boost::iequals(start, element.name())) return element.name();
  }
  return "";
}

std::optional<int> charge_in(const std::string& symbol) {
  const std::size_t letters = element_in(symbol).size();
  std::string rest = symbol.substr(letters);
  if (letters == 0 || rest.empty() || rest.size() > 2) return std::nullopt;
  if (rest.size() == 1) rest = "1" + rest;
  if (rest[0] == '+') std::swap(rest[0], rest[1]);  // Cu-2 is more likely a label than an anion
  if (rest[0] < '1' || rest[0] > '9' || (rest[1] != '+' && rest[1] != '-')) return std::nullopt;
  return (rest[0] - '0') * (rest[1] == '+' ? 1 : -1);
}

std::optional<int> usual_twice_spin(const std::string& element, int charge) {
  const int number = gemmi::Element(element).atomic_number();
  if (charge <= 0) return std::nullopt;
  if (number >= 57 && number <= 71) {
    const int f = number - 54 - charge;
    if (f == 0 || f == 14 || f == 7) return f % 14;
    return std::nullopt;
  }
  for (const int core : {18, 36, 68}) {  // the electrons below the 3d, 4d and 5d shells
    const int d = number - core - charge;
    if (number < core + 3 || number > core + 12 || d < 0 || d > 10) continue;
    if (core == 18 && number >= 27 && charge >= 3) return std::nullopt;  // Co3+, Ni3+ and Cu3+ are mostly low-spin
    if (core == 18 || d <= 3 || d >= 9) return std::min(d, 10 - d);
  }
  return std::nullopt;
}

}  // namespace lcse
