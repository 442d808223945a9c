// Naming, editing and counting the couplings of a lattice.
#pragma once

#include <map>
#include <string>
#include <tuple>
#include <vector>

#include "model/lattice.hpp"

namespace lcse {

/// The same bond, seen from its other end.
Bond reversed(Bond bond);

/// The two ends of a bond, the same whichever way round it is listed.
using BondKey = std::tuple<int, int, Cell>;
BondKey key_of(const Bond& bond);

/// Whether it joins a site to itself in the same cell.
bool is_loop(const Bond& bond);

/// ratio * name
struct Strength {
  std::string name;
  mpq_class ratio = 1;
};

/// Each coupling of the lattice, times `ratio`.
std::vector<Strength> scaled_couplings(const Lattice& lattice, int ratio);

/// Puts `strengths[i]` in the place of coupling i, in every term. Equal names merge; see also `standardise`.
void assign_couplings(Lattice& lattice, const std::vector<Strength>& strengths);

/// Calls coupling i "J(i+1)", for bonds that are numbered but not yet named.
void number_couplings(Lattice& lattice);

/// The plain bonds of each pair of coupling and ratio.
std::map<std::pair<int, mpq_class>, std::vector<Bond>> bonds_by_strength(const Lattice& lattice);
/// The other bonds, in groups that have one matrix. A bond with the transposed matrix joins its group in reverse.
std::vector<std::vector<Bond>> bonds_by_matrix(const Lattice& lattice);

/// With one spin, T_CW in chi = C / (T + T_CW) is S(S+1) times the sum of these factors times their couplings.
std::vector<mpq_class> curie_weiss_factors(const Lattice& lattice);

/// Which of the limits on bonds, neighbours and couplings the lattice is past, and the remedy; "" if none.
std::string exceeded_limit(const Lattice& lattice);

}  // namespace lcse
