#include "routes/correlations/pair_orbits.hpp"

#include <algorithm>
#include <tuple>

namespace lcse {

PairOrbits::PairOrbits(const Neighbourhood& lattice, Neighbourhood::Pairs kind) : of_pair_(lattice.pairs().size()) {
  const std::vector<std::uint32_t> first = lattice.pair_orbits(kind);
  for (std::uint32_t pair = 1; pair < first.size(); ++pair) {
    if (first[pair] == pair) orbits_.push_back({pair, 0});
  }
  std::ranges::stable_sort(orbits_, {}, [&](const Orbit& orbit) { return lattice.pairs()[orbit.example].distance; });
  for (std::uint32_t orbit = 0; orbit < size(); ++orbit) of_pair_[orbits_[orbit].example] = orbit;
  for (std::uint32_t pair = 1; pair < first.size(); ++pair) ++orbits_[of_pair_[pair] = of_pair_[first[pair]]].size;
  of_pair_[0] = size();
}

void add_correlators(Series& series, const Neighbourhood& far, const PairOrbits& orbits,
                     const std::vector<Polynomial>& by_orbit) {
  const auto place = [](const Correlator& correlator) {
    return std::tie(correlator.from, correlator.to, correlator.cell);
  };
  std::vector<Correlator>& all = series.correlators;
  const auto known = std::ssize(all);
  for (std::uint32_t pair = 1; pair < far.pairs().size(); ++pair) {
    Correlator found{far.pairs()[pair].source, far.site_of(far.pairs()[pair].target), far.cell(pair),
                     by_orbit[orbits.of(pair)]};
    if (found.terms.empty()) continue;
    const auto same = std::ranges::lower_bound(all.begin(), all.begin() + known, place(found), {}, place);
    if (same != all.begin() + known && place(*same) == place(found)) {
      same->terms.merge(found.terms);
    } else {
      all.push_back(std::move(found));
    }
  }
  std::ranges::sort(all, {}, place);
}

}  // namespace lcse
