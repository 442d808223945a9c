#include "routes/correlations/pair_orbits.hpp"

#include <algorithm>

namespace lcse {

PairOrbits::PairOrbits(const Neighbourhood& lattice) : of_pair_(lattice.pairs().size()) {
  const std::vector<std::uint32_t> first = lattice.pair_orbits(Neighbourhood::Pairs::unordered);
  for (std::uint32_t pair = 1; pair < first.size(); ++pair) {
    if (first[pair] == pair) orbits_.push_back({pair, 0});
  }
  std::ranges::stable_sort(orbits_, {}, [&](const Orbit& orbit) { return lattice.pairs()[orbit.example].distance; });
  for (std::uint32_t orbit = 0; orbit < size(); ++orbit) of_pair_[orbits_[orbit].example] = orbit;
  for (std::uint32_t pair = 1; pair < first.size(); ++pair) ++orbits_[of_pair_[pair] = of_pair_[first[pair]]].size;
  of_pair_[0] = size();
}

}  // namespace lcse
