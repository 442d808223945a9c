// The lattice around each site of the cell, as tables for the embedding search.
//
// A dart is a bond seen from one of its ends, and its colour says which coupling it has.
//
// A site anywhere has a code: the cell's coordinates times strides, plus its number in the cell. Codes add like
// translations, and their low bits index the tables. That wraps the lattice into a torus, and the strides are so chosen
// that no two sites within `reach` of a third coincide on it, whatever the dimension and however far the bonds go.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "model/symmetry.hpp"

namespace lcse {

using SiteCode = std::int64_t;

class Neighbourhood {
 public:
  /// A site of the home cell and one within reach of it. Pair 0 stands for all that are farther apart.
  struct Pair {
    int source;
    SiteCode target;
    int distance;
    int previous;  ///< the pair one step back on a shortest path, and the dart from there
    int dart;
  };

  /// A path of two or three bonds, with its first two sites relative to the cell of its start.
  struct Path {
    SiteCode first;
    SiteCode second;
    std::array<std::uint8_t, 3> colours;
  };

  /// Serves graphs whose cycles have at most 2 * radius edges and whose vertices lie within reach >= radius.
  Neighbourhood(const Adjacency& adjacency, const Symmetry& symmetry, int radius, int reach);

  [[nodiscard]] const Adjacency& adjacency() const { return adjacency_; }
  [[nodiscard]] const Symmetry& symmetry() const { return symmetry_; }
  [[nodiscard]] int radius() const { return radius_; }
  [[nodiscard]] bool is_bipartite() const { return bipartite_; }

  [[nodiscard]] int site_of(SiteCode code) const { return static_cast<int>(code & site_mask_); }
  [[nodiscard]] SiteCode cell_of(SiteCode code) const { return code & ~site_mask_; }
  [[nodiscard]] SiteCode torus_mask() const { return torus_mask_; }
  /// The site that a dart leads to, relative to the cell of its start.
  [[nodiscard]] SiteCode step(int dart) const { return steps_[dart]; }
  [[nodiscard]] int colour(int dart) const { return colours_[dart]; }

  /// Gives the number of the pair of one site with any other.
  struct PairsFrom {
    const std::uint32_t* index;
    SiteCode cell;
    SiteCode torus_mask;

    std::uint32_t operator()(SiteCode to) const { return index[(to - cell) & torus_mask]; }
  };
  [[nodiscard]] PairsFrom pairs_from(SiteCode from) const {
    return {&pair_index_[site_of(from) * (torus_mask_ + 1)], cell_of(from), torus_mask_};
  }
  [[nodiscard]] std::uint32_t pair_of(SiteCode from, SiteCode to) const { return pairs_from(from)(to); }
  [[nodiscard]] const std::vector<Pair>& pairs() const { return pairs_; }
  [[nodiscard]] Cell cell(std::uint32_t pair) const;

  /// Sets of a site's darts take this many words.
  [[nodiscard]] int words() const { return words_; }
  /// The darts of the pair's source that end within 1 <= distance <= radius of its target.
  [[nodiscard]] std::uint64_t approaching(std::uint32_t pair, int distance, int word) const {
    return approaching_[(std::size_t{pair} * radius_ + distance - 1) * words_ + word];
  }

  /// The greatest length for which paths are tabulated: 3, or less if there are too many.
  [[nodiscard]] int longest_path() const { return static_cast<int>(paths_.size()) + 1; }
  /// The paths between the sites of a pair.
  [[nodiscard]] std::span<const Path> paths(int length, std::uint32_t pair) const {
    return paths(length, pair, pair + 1);
  }
  /// All paths of two bonds from a site.
  [[nodiscard]] std::span<const Path> paths_from(int site) const {
    return paths(2, first_pair_[site], first_pair_[site + 1]);
  }

  enum class Pairs : std::uint8_t { ordered, unordered };
  /// For each pair, the first of those that a symmetry maps it to.
  [[nodiscard]] std::vector<std::uint32_t> pair_orbits(Pairs kind) const;

 private:
  struct PathTable {
    std::vector<Path> paths;
    std::vector<std::uint32_t> first;  // by pair
  };

  [[nodiscard]] std::span<const Path> paths(int length, std::uint32_t begin, std::uint32_t end) const {
    const PathTable& table = paths_[length - 2];
    return {table.paths.data() + table.first[begin], table.paths.data() + table.first[end]};
  }
  bool wrap(int cell_bits, std::uint64_t seed);
  bool explore(int source);
  void tabulate_approaches();
  void tabulate_paths(int length);

  const Adjacency& adjacency_;
  const Symmetry& symmetry_;
  int radius_;
  int reach_;
  int words_;
  bool bipartite_ = true;
  SiteCode site_mask_;
  SiteCode torus_mask_ = 0;
  std::vector<SiteCode> steps_;
  std::vector<std::uint8_t> colours_;
  std::vector<Pair> pairs_;
  std::vector<int> cells_;  // of each pair's target
  std::vector<std::uint32_t> first_pair_;
  std::vector<std::uint32_t> pair_index_;
  std::vector<std::uint64_t> approaching_;
  std::vector<PathTable> paths_;
};

}  // namespace lcse
