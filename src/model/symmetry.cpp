// A permutation of the sites and darts of the cell extends to the whole lattice if the translations along closed paths
// of the cell are mapped linearly. A backtracking search finds generators of these, one stabiliser after another.
#include "model/symmetry.hpp"

#include <algorithm>
#include <numeric>
#include <set>
#include <span>

#include "algebra/integer.hpp"

namespace lcse {
namespace {

constexpr std::size_t max_darts = 8192;
constexpr std::size_t max_group = 4096;
constexpr std::size_t max_group_entries = std::size_t{1} << 22;
constexpr int max_steps = 1000000;

/// One decision of the search: the image of a site that starts a component, or of a dart from a site already placed.
struct Move {
  int site;  // the site placed, or -1 if the dart closes a path
  int dart;  // -1 at the start of a component
};

/// The darts of a shortest path that leaves the placed sites and meets them or itself again, in an order that places
/// one site after another. Failing that, those that reach every site which is left in the component.
std::vector<int> next_ear(const Adjacency& adjacency, const std::vector<bool>& placed) {
  std::vector<int> reached_by(adjacency.sites(), -1);
  std::vector<int> queue;
  for (int site = 0; site < adjacency.sites(); ++site) {
    if (placed[site]) queue.push_back(site);
  }
  std::vector<int> darts;
  for (std::size_t next = 0; next < queue.size(); ++next) {
    const int site = queue[next];
    for (int dart = adjacency.first[site]; dart < adjacency.first[site + 1]; ++dart) {
      const int to = adjacency.darts[dart].to;
      if (placed[to] || adjacency.reverse[dart] == reached_by[site]) continue;
      if (reached_by[to] < 0) {
        darts.push_back(reached_by[to] = dart);
        queue.push_back(to);
        continue;
      }
      darts.clear();
      for (int end : {site, to}) {
        for (; !placed[end]; end = adjacency.darts[reached_by[end]].from) darts.insert(darts.begin(), reached_by[end]);
      }
      return darts;
    }
  }
  return darts;
}

/// Short cycles close early, so that a wrong choice is soon refuted.
std::vector<Move> plan_moves(const Adjacency& adjacency) {
  std::vector<Move> moves;
  std::vector<bool> placed(adjacency.sites());
  const auto place = [&](int site, int by) {
    if (placed[site]) return;
    placed[site] = true;
    moves.push_back({site, by});
    for (int dart = adjacency.first[site]; dart < adjacency.first[site + 1]; ++dart) {
      const int to = adjacency.darts[dart].to;
      const int back = adjacency.reverse[dart];
      if (placed[to] && back != by && (to != site || dart < back)) moves.push_back({-1, dart});
    }
  };
  for (int root = 0; root < adjacency.sites(); ++root) {
    if (placed[root]) continue;
    place(root, -1);
    for (std::vector<int> ear; !(ear = next_ear(adjacency, placed)).empty();) {
      for (const int dart : ear) place(adjacency.darts[dart].to, dart);
    }
  }
  return moves;
}

Operation compose(const Operation& first, const Operation& second) {
  Operation both = first;
  for (int& site : both.sites) site = second.sites[site];
  for (int& dart : both.darts) dart = second.darts[dart];
  return both;
}

class Search {
 public:
  Search(const Adjacency& adjacency, Symmetry& found)
      : adjacency_(adjacency),
        found_(found),
        moves_(plan_moves(adjacency)),
        image_(found.group.front()),
        site_used_(adjacency.sites()),
        dart_used_(adjacency.darts.size()),
        cells_(adjacency.sites(), std::vector<std::int64_t>(2 * adjacency.dimension)) {
    find_generators(0);
  }

 private:
  /// A translation followed by its image; rows are in echelon form in the first half.
  struct Row {
    std::vector<Integer> entries;
    int pivot;  // -1 marks the start of a component, which has a linear map of its own
  };

  /// With the earlier moves at the identity, extends the group until it has every image of this move.
  void find_generators(std::size_t level) {
    if (level == moves_.size()) return;
    const Move move = moves_[level];
    attempt(move, move.dart < 0 ? move.site : move.dart, [&] {
      find_generators(level + 1);
      return false;
    });
    for (const int image : candidates(move)) {
      const auto has_it = [&](const Operation& op) {
        return (move.dart < 0 ? op.sites[move.site] : op.darts[move.dart]) == image;
      };
      if (steps_ > max_steps || std::ranges::any_of(found_.group, has_it)) continue;
      if (attempt(move, image, [&] { return complete(level + 1); })) add_generator();
    }
  }

  bool complete(std::size_t level) {
    if (level == moves_.size()) return true;
    return ++steps_ <= max_steps && std::ranges::any_of(candidates(moves_[level]), [&](int image) {
      return attempt(moves_[level], image, [&] { return complete(level + 1); });
    });
  }

  [[nodiscard]] bool may_map(int site, int image) const {
    const auto darts_of = [&](int which) {
      return std::span(adjacency_.darts.begin() + adjacency_.first[which],
                       adjacency_.darts.begin() + adjacency_.first[which + 1]);
    };
    return !site_used_[image] && adjacency_.site_kinds[site] == adjacency_.site_kinds[image] &&
           std::ranges::equal(darts_of(site), darts_of(image), {}, &Dart::colour, &Dart::colour);
  }

  [[nodiscard]] std::vector<int> candidates(Move move) const {
    std::vector<int> images;
    if (move.dart < 0) {
      for (int site = 0; site < adjacency_.sites(); ++site) {
        if (may_map(move.site, site)) images.push_back(site);
      }
      return images;
    }
    const Dart& dart = adjacency_.darts[move.dart];
    const int from = image_.sites[dart.from];
    for (int image = adjacency_.first[from]; image < adjacency_.first[from + 1]; ++image) {
      const Dart& other = adjacency_.darts[image];
      if (dart_used_[image] || other.colour != dart.colour) continue;
      if (move.site < 0 ? other.to == image_.sites[dart.to] : may_map(dart.to, other.to)) images.push_back(image);
    }
    return images;
  }

  /// Makes a move, calls `proceed` if it is consistent, and takes it back. `image_` keeps the last choices.
  template <class Proceed>
  bool attempt(Move move, int image, const Proceed& proceed) {
    const std::size_t rows = rows_.size();
    bool consistent = true;
    if (move.dart < 0) {
      rows_.push_back({{}, -1});
      std::ranges::fill(cells_[move.site], 0);
    } else {
      consistent = follow(move, image);
      dart_used_[image] = dart_used_[adjacency_.reverse[image]] = true;
    }
    const int site = move.dart < 0 ? image : adjacency_.darts[image].to;
    if (move.site >= 0) site_used_[image_.sites[move.site] = site] = true;
    const bool success = consistent && proceed();
    if (move.site >= 0) site_used_[site] = false;
    if (move.dart >= 0) dart_used_[image] = dart_used_[adjacency_.reverse[image]] = false;
    rows_.resize(rows);
    return success;
  }

  bool follow(Move move, int image) {
    const Dart& dart = adjacency_.darts[move.dart];
    image_.darts[move.dart] = image;
    image_.darts[adjacency_.reverse[move.dart]] = adjacency_.reverse[image];
    const int dimension = adjacency_.dimension;
    std::vector<std::int64_t> cell = cells_[dart.from];
    for (int axis = 0; axis < dimension; ++axis) {
      cell[axis] += dart.cell[axis];
      cell[dimension + axis] += adjacency_.darts[image].cell[axis];
    }
    if (move.site >= 0) {
      cells_[move.site] = cell;
      return true;
    }
    std::vector<Integer> loop(cell.size());
    for (std::size_t i = 0; i < cell.size(); ++i) loop[i] = cell[i] - cells_[dart.to][i];
    return extend_linear_map(std::move(loop));
  }

  bool extend_linear_map(std::vector<Integer> loop) {
    auto row = rows_.end();
    while ((row - 1)->pivot >= 0) --row;
    for (; row != rows_.end(); ++row) {
      if (loop[row->pivot].is_zero()) continue;
      const Integer factor = loop[row->pivot] * -1;
      for (std::size_t i = 0; i < loop.size(); ++i) {
        loop[i] = loop[i] * row->entries[row->pivot];
        loop[i].add_product(factor, row->entries[i]);
      }
    }
    const auto pivot = static_cast<int>(std::ranges::find_if_not(loop, &Integer::is_zero) - loop.begin());
    if (pivot >= adjacency_.dimension) return pivot == std::ssize(loop);
    rows_.push_back({std::move(loop), pivot});
    return true;
  }

  void add_generator() {
    std::vector<Operation> generators = found_.generators;
    generators.push_back(image_);
    std::vector<Operation> group = found_.group;
    std::set<Operation> known(group.begin(), group.end());
    for (std::size_t next = 0; next < group.size(); ++next) {
      if (group.size() > std::min(max_group, max_group_entries / (image_.sites.size() + image_.darts.size()))) {
        steps_ = max_steps + 1;
        return;
      }
      for (const Operation& generator : generators) {
        const auto [product, is_new] = known.insert(compose(group[next], generator));
        if (is_new) group.push_back(*product);
      }
    }
    found_.generators = std::move(generators);
    found_.group = std::move(group);
  }

  const Adjacency& adjacency_;
  Symmetry& found_;
  std::vector<Move> moves_;
  Operation image_;
  std::vector<bool> site_used_;
  std::vector<bool> dart_used_;
  std::vector<std::vector<std::int64_t>> cells_;  // the cell in which the moves reach each site, then that of its image
  std::vector<Row> rows_;
  int steps_ = 0;
};

}  // namespace

Symmetry::Symmetry(const Adjacency& adjacency) : site_orbit(adjacency.sites(), -1) {
  Operation& identity = group.emplace_back();
  identity.sites.resize(adjacency.sites());
  identity.darts.resize(adjacency.darts.size());
  std::iota(identity.sites.begin(), identity.sites.end(), 0);
  std::iota(identity.darts.begin(), identity.darts.end(), 0);
  if (adjacency.darts.size() <= max_darts) const Search search(adjacency, *this);

  for (int site = 0; site < adjacency.sites(); ++site) {
    if (site_orbit[site] < 0) {
      for (const Operation& op : group) site_orbit[op.sites[site]] = static_cast<int>(orbit_sizes.size());
      orbit_sizes.push_back(0);
    }
    ++orbit_sizes[site_orbit[site]];
  }
}

}  // namespace lcse
