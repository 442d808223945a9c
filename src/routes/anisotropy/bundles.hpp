// The ways to give axes to a bundle of parallel edges, or to the loops at a vertex.
//
// They are the terms of (sum of M_ab s_from^a s_to^b)^count. For two edges of an XXZ bond there are six, among them
// Jz^2 for zz, zz and 2 J Jz for xx, zz.
#pragma once

#include <map>
#include <utility>
#include <vector>

#include "routes/anisotropy/interactions.hpp"
#include "routes/anisotropy/weight_matrix.hpp"

namespace lcse {

struct BundleChoice {
  struct Entry {
    std::uint8_t from_axis;
    std::uint8_t to_axis;
    std::uint8_t count;
  };

  std::vector<Entry> entries;     ///< the most frequent first
  std::uint8_t from_product = 0;  ///< of the Pauli matrices at each end, as in a PauliWord
  std::uint8_t to_product = 0;
  WeightMatrix factor;
  WeightMatrix negative_factor{};
};

/// The axes at a vertex get new names in the order in which they turn up. A naming is its place in the list below.
struct AxisNaming {
  std::array<std::uint8_t, 3> names;
  std::uint8_t used;  ///< the number of names that are given; two settle the third
  bool odd;           ///< as a permutation
};
inline constexpr std::array<AxisNaming, 10> axis_namings{{{{0, 1, 2}, 0, false},
                                                          {{0, 1, 2}, 1, false},
                                                          {{1, 0, 2}, 1, true},
                                                          {{1, 2, 0}, 1, false},
                                                          {{0, 1, 2}, 3, false},
                                                          {{0, 2, 1}, 3, true},
                                                          {{1, 0, 2}, 3, true},
                                                          {{2, 0, 1}, 3, false},
                                                          {{1, 2, 0}, 3, false},
                                                          {{2, 1, 0}, 3, true}}};

struct Bundle {
  /// The choices from `begin` up to `end` have the same products.
  struct Group {
    std::uint8_t from_product;
    std::uint8_t to_product;
    std::uint32_t begin;
    std::uint32_t end;
  };
  /// What a choice becomes under the new names, and the namings after it.
  struct Renamed {
    std::uint32_t number;
    std::uint8_t from_naming;
    std::uint8_t to_naming;
  };

  /// A set of groups for each pair of products that the ends have before the bundle, as 4 * from + to.
  using GroupsByProducts = std::array<std::uint16_t, 16>;

  bool is_loop = false;
  std::vector<BundleChoice> choices;
  std::vector<Group> groups;
  std::array<std::vector<GroupsByProducts>, 4> allowed;  ///< by the ends that the bundle finishes
  /// By the namings before the choice. Each list is made when it is first needed.
  std::array<std::array<std::vector<Renamed>, axis_namings.size()>, axis_namings.size()> renamed;
};

/// For one thread.
class Bundles {
 public:
  Bundles(const Interactions& interactions, BondMonomials& monomials)
      : interactions_(interactions), monomials_(monomials) {}

  Bundle& of_bonds(int colour, int count);
  Bundle& of_loops(int type, int count);
  const std::vector<Bundle::Renamed>& renamed(Bundle& bundle, int from_naming, int to_naming) {
    if (bundle.renamed[from_naming][to_naming].empty()) rename(bundle, from_naming, to_naming);
    return bundle.renamed[from_naming][to_naming];
  }
  /// For no leg, one and two: the groups that leave at most so many of the finished ends without a trace.
  static const std::vector<Bundle::GroupsByProducts>& allowed(Bundle& bundle, bool finishes_from, bool finishes_to);

 private:
  Bundle expand(const Matrix& matrix, int count);
  void extend(const std::vector<BundleChoice>& singles, std::size_t first, int left, BundleChoice choice,
              std::vector<BundleChoice>& all);
  void rename(Bundle& bundle, int from_naming, int to_naming);

  const Interactions& interactions_;
  BondMonomials& monomials_;
  MatrixSum scratch_{monomials_};
  std::map<std::pair<int, int>, Bundle> bonds_;
  std::map<std::pair<int, int>, Bundle> loops_;
  FlatMap<std::uint64_t, std::uint32_t> numbers_;  // of renamed choices, by five bits for the count of each entry
};

}  // namespace lcse
