#include "model/couplings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "support/limits.hpp"

namespace lcse {
namespace {

/// Sorts naturally, because every run of digits is padded to one width. The name itself breaks ties.
std::pair<std::string, std::string> natural_key(const std::string& name) {
  constexpr std::size_t width = 20;
  std::string padded;
  for (std::size_t i = 0; i < name.size();) {
    const std::size_t digits = std::min(name.find_first_not_of("0123456789", i), name.size()) - i;
    if (digits > 0 && digits < width) padded.append(width - digits, '0');
    const std::size_t length = std::max<std::size_t>(digits, 1);
    padded.append(name, i, length);
    i += length;
  }
  return {padded, name};
}

}  // namespace

Bond reversed(Bond bond) {
  std::swap(bond.from, bond.to);
  for (int& offset : bond.cell) offset = -offset;
  if (bond.matrix) bond.matrix = transposed(*bond.matrix);
  return bond;
}

BondKey key_of(const Bond& bond) {
  const Bond back = reversed(bond);
  const bool forward = bond.from != bond.to ? bond.from < bond.to : bond.cell > back.cell;
  return forward ? BondKey{bond.from, bond.to, bond.cell} : BondKey{back.from, back.to, back.cell};
}

bool is_loop(const Bond& bond) { return bond.from == bond.to && bond.cell == Cell(bond.cell.size(), 0); }

std::vector<Strength> scaled_couplings(const Lattice& lattice, int ratio) {
  std::vector<Strength> strengths;
  strengths.reserve(lattice.couplings.size());
  for (const std::string& name : lattice.couplings) strengths.push_back({name, ratio});
  return strengths;
}

void assign_couplings(Lattice& lattice, const std::vector<Strength>& strengths) {
  for (Bond& bond : lattice.bonds) bond.ratio *= strengths[bond.coupling].ratio;
  std::erase_if(lattice.bonds, [](const Bond& bond) { return bond.ratio == 0; });
  std::map<std::pair<std::string, std::string>, std::vector<Bond*>> named;
  for (Bond& bond : lattice.bonds) named[natural_key(strengths[bond.coupling].name)].push_back(&bond);
  lattice.couplings.clear();
  for (const auto& [key, bonds] : named) {
    for (Bond* bond : bonds) bond->coupling = static_cast<int>(lattice.couplings.size());
    lattice.couplings.push_back(key.second);
  }
}

void number_couplings(Lattice& lattice) {
  std::vector<Strength> strengths;
  for (const Bond& bond : lattice.bonds) {
    while (std::ssize(strengths) <= bond.coupling) strengths.push_back({fmt::format("J{}", strengths.size() + 1)});
  }
  assign_couplings(lattice, strengths);
}

std::map<std::pair<int, mpq_class>, std::vector<Bond>> bonds_by_strength(const Lattice& lattice) {
  std::map<std::pair<int, mpq_class>, std::vector<Bond>> groups;
  for (const Bond& bond : lattice.bonds) groups[{bond.coupling, bond.ratio}].push_back(bond);
  return groups;
}

std::vector<mpq_class> curie_weiss_factors(const Lattice& lattice) {
  std::vector<mpq_class> factors(lattice.couplings.size());
  for (const Bond& bond : lattice.bonds) factors[bond.coupling] += 2 * bond.ratio / (3 * lattice.sites.size());
  return factors;
}

std::string exceeded_limit(const Lattice& lattice) {
  if (lattice.bonds.size() > limits::bonds) {
    return fmt::format("{} bonds in a cell are past the limit of {}; use a smaller cell or fewer couplings",
                       lattice.bonds.size(), limits::bonds);
  }
  std::vector<int> neighbours(lattice.sites.size());
  for (const Bond& bond : lattice.bonds) {
    for (const int site : {bond.from, bond.to}) {
      if (++neighbours[site] <= limits::neighbours) continue;
      return fmt::format("site '{}' is past the limit of {} neighbours; leave out the weakest bonds",
                         lattice.sites[site].name, limits::neighbours);
    }
  }
  const std::size_t couplings = bonds_by_strength(lattice).size();
  if (couplings <= limits::couplings) return "";
  return fmt::format("{} couplings (each fixed ratio counts as one) are past the limit of {}; merge or drop some",
                     couplings, limits::couplings);
}

}  // namespace lcse
