// Collects the bonds that a file lists, and refuses the common mistakes in them.
#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "formats/text/setting.hpp"
#include "model/couplings.hpp"

namespace lcse {

class BondList {
 public:
  /// Whether bonds with different couplings may join the same two sites. `merge_parallel_bonds` must then follow.
  enum class Parallel : std::uint8_t { refused, allowed };

  /// The lattice has its sites, and no bonds yet.
  explicit BondList(Lattice& lattice, Parallel parallel = Parallel::refused) : lattice_(lattice), parallel_(parallel) {}

  /// Refuses, at `place`, a bond from a site to itself, one that is listed already, and one too many.
  void add(int from, int to, const Cell& cell, const Strength& strength, const Setting& place);
  /// The same for a bond with a matrix, which is in the lattice's couplings.
  void add(int from, int to, const Cell& cell, const Matrix& matrix, const Setting& place);
  /// Brings the lattice to its standard form.
  void finish();

 private:
  struct Listing {
    std::size_t bond;
    int line;
  };

  void append(Bond bond, const Setting& place);

  Lattice& lattice_;
  Parallel parallel_;
  std::map<std::string, int> numbers_;  // of the names of plain bonds
  std::map<std::pair<BondKey, int>, Listing> listed_;
};

}  // namespace lcse
