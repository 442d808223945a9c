// Pairs of sites up to the lattice's symmetries and their own reversal. All pairs of an orbit have one correlator.
//
// On the square lattice, orbit 0 is a site with itself and orbit 1 its four neighbours. Two bonds away there are two
// orbits, those of (1, 1) and of (2, 0).
#pragma once

#include <vector>

#include "embed/neighbourhood.hpp"
#include "model/results.hpp"

namespace lcse {

/// Orbits are numbered from 0 by distance, so a number means the same whatever the neighbourhood's reach.
class PairOrbits {
 public:
  struct Orbit {
    std::uint32_t example;  ///< a pair of the neighbourhood
    int size;               ///< the number of ordered pairs that start in one cell
  };

  /// A tensor needs `ordered` pairs, which are not reversed.
  explicit PairOrbits(const Neighbourhood& lattice, Neighbourhood::Pairs kind = Neighbourhood::Pairs::unordered);

  /// The orbit of a pair of the neighbourhood; size() for pair 0, which is out of reach.
  [[nodiscard]] std::uint32_t of(std::uint32_t pair) const { return of_pair_[pair]; }
  [[nodiscard]] const std::vector<std::uint32_t>& of_pairs() const { return of_pair_; }
  [[nodiscard]] std::uint32_t size() const { return orbits_.size(); }
  [[nodiscard]] const Orbit& operator[](std::uint32_t orbit) const { return orbits_[orbit]; }

 private:
  std::vector<std::uint32_t> of_pair_;
  std::vector<Orbit> orbits_;
};

/// Gives each pair of the neighbourhood the terms of its orbit, which are of a new order.
void add_correlators(Series& series, const Neighbourhood& far, const PairOrbits& orbits,
                     const std::vector<Polynomial>& by_orbit);

}  // namespace lcse
