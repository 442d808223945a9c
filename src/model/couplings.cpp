#include "model/couplings.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "model/terms.hpp"
#include "support/limits.hpp"

namespace lcse {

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
  std::vector<LinearForm> forms(strengths.size());
  std::vector<std::string> names;
  std::map<std::string, int> numbers;
  for (std::size_t i = 0; i < strengths.size(); ++i) {
    const auto [number, fresh] = numbers.emplace(strengths[i].name, static_cast<int>(names.size()));
    if (fresh) names.push_back(strengths[i].name);
    add_multiple(forms[i], number->second, Surd{strengths[i].ratio});
  }
  substitute_couplings(lattice, forms, std::move(names));
}

void number_couplings(Lattice& lattice) {
  lattice.couplings.clear();
  for (const Bond& bond : lattice.bonds) {
    while (std::ssize(lattice.couplings) <= bond.coupling) {
      lattice.couplings.push_back(fmt::format("J{}", lattice.couplings.size() + 1));
    }
  }
  standardise(lattice);
}

std::map<std::pair<int, mpq_class>, std::vector<Bond>> bonds_by_strength(const Lattice& lattice) {
  std::map<std::pair<int, mpq_class>, std::vector<Bond>> groups;
  for (const Bond& bond : lattice.bonds) {
    if (!bond.matrix) groups[{bond.coupling, bond.ratio}].push_back(bond);
  }
  return groups;
}

std::vector<std::vector<Bond>> bonds_by_matrix(const Lattice& lattice) {
  std::vector<std::vector<Bond>> groups;
  std::map<std::string, std::size_t> numbers;
  for (const Bond& bond : lattice.bonds) {
    if (!bond.matrix) continue;
    const std::string text = to_text(*bond.matrix, lattice.couplings);
    const bool turned =
        !numbers.contains(text) && numbers.contains(to_text(transposed(*bond.matrix), lattice.couplings));
    const std::string key = turned ? to_text(transposed(*bond.matrix), lattice.couplings) : text;
    if (numbers.emplace(key, groups.size()).second) groups.emplace_back();
    groups[numbers[key]].push_back(turned ? reversed(bond) : bond);
  }
  return groups;
}

std::vector<mpq_class> curie_weiss_factors(const Lattice& lattice) {
  std::vector<mpq_class> factors(lattice.couplings.size());
  for (const auto& [name, factor] : curie_weiss_temperature({lattice, Spin{}})) {
    factors[name] = factor.rational / Spin{}.casimir();
  }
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
  std::vector<std::size_t> ratios(lattice.couplings.size());
  for (const auto& [strength, bonds] : bonds_by_strength(lattice)) ++ratios[strength.first];
  std::size_t couplings = 0;
  for (const std::size_t count : ratios) couplings += std::max<std::size_t>(count, 1);
  if (couplings <= limits::couplings) return "";
  return fmt::format("{} couplings (each fixed ratio counts as one) are past the limit of {}; merge or drop some",
                     couplings, limits::couplings);
}

}  // namespace lcse
