// From patterns to terms: the inner loops of the lattice sums.
//
// For a whole skeleton, each pattern adds weight * maps to one term for each weight of each multigraph. For a cut one,
//
//     sum = sum over separations r of  sum over lists f of features of the small piece of  Small(r, f) * Large(r, f),
//
// where Small is the polynomial of the small piece's maps, and Large that of the large piece's, summed with their
// weights over the multigraphs that agree on the small piece.
#pragma once

#include <functional>
#include <map>

#include "embed/piece_maps.hpp"
#include "embed/term_codes.hpp"

namespace lcse {

/// One weight of one multigraph, with what it takes from the large piece or the whole skeleton.
struct Summand {
  Features features;
  bool free_energy;
  const Integer* weight;
};

/// By what they take from the small piece.
using Summands = std::map<Features, std::vector<Summand>>;

/// The small piece, and the number of pairs of sites at each separation.
struct SmallSide {
  const PieceMaps& maps;
  const PairLabels& separations;
};

using CodeVisitor = std::function<void(const WideCode& code, const Integer& sum)>;

/// Both pieces must be sorted by separation. `small` is null for a whole skeleton.
void sum_patterns(const TermCodes& codes, const Summands& summands, const PieceMaps& large, const SmallSide* small,
                  const CodeVisitor& visit);

}  // namespace lcse
