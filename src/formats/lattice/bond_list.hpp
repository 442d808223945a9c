// Collects the bonds that a file lists, and refuses the common mistakes in them.
#pragma once

#include <map>
#include <vector>

#include "formats/text/setting.hpp"
#include "model/couplings.hpp"

namespace lcse {

class BondList {
 public:
  /// The lattice has its sites, and no bonds yet.
  explicit BondList(Lattice& lattice) : lattice_(lattice) {}

  /// Refuses, at `place`, a bond from a site to itself, one that is listed already, and one too many.
  void add(int from, int to, const Cell& cell, const Strength& strength, const Setting& place);
  /// Gives the lattice its couplings.
  void finish() { assign_couplings(lattice_, strengths_); }

 private:
  struct Listing {
    std::size_t bond;
    int line;
  };

  Lattice& lattice_;
  std::vector<Strength> strengths_;
  std::map<BondKey, Listing> listed_;
};

}  // namespace lcse
