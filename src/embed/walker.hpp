// The depth-first search behind search.hpp. It hands the pattern of each map, as a Sink::Key, to a sink.
//
// `extend` tries the neighbours of a vertex's parent, `occupy` takes one of those sites and goes on, and `finish`
// places the last one or two vertices from a table of paths.
#pragma once

#include <algorithm>
#include <limits>
#include <numeric>

#include "embed/search.hpp"

namespace lcse {

template <class Sink>
class Walker {
  using Key = typename Sink::Key;
  using Path = Neighbourhood::Path;

 public:
  Walker(const Neighbourhood& lattice, const SearchPlan& plan, const PatternLayout& layout,
         std::span<const std::uint32_t> labels, Slice slice, Sink& sink)
      : lattice_(lattice),
        adjacency_(lattice.adjacency()),
        plan_(plan),
        labels_(labels),
        slice_(slice),
        sink_(sink),
        colours_(static_cast<int>(adjacency_.colours.size())),
        mask_(lattice.torus_mask()),
        body_(static_cast<int>(plan.levels.size()) - tail_levels(plan.tail)) {
    int edges = 0;
    for (const Level& level : plan.levels) {
      if (&level != &plan.levels.front()) edges += 1 + std::ranges::count(level.checks, 1, &Level::Check::distance);
      if (has(layout.labelled(), level.vertex)) labelled_levels_ |= bit(&level - plan.levels.data());
      if (layout.site_field(level.vertex).bits > 0) orbit_levels_ |= bit(&level - plan.levels.data());
      label_terms_.push_back(Sink::key(layout.label_term(level.vertex)));
      site_terms_.push_back(Sink::key(layout.site_field(level.vertex).unit()));
    }
    for (int edge = 0; edge < edges; ++edge) {
      for (int colour = 0; colour < colours_; ++colour)
        edge_terms_.push_back(Sink::key(layout.edge_term(edge, colour)));
    }
    // Slices take the nodes of one level of the search tree in turn. It has so many that they come out even.
    const int branching = std::max(adjacency_.max_neighbours() / 2, 2);
    for (std::uint64_t nodes = 1; slice.count > 1 && nodes < 256 * slice.count && slicing_level_ + 1 < body_;
         nodes *= branching) {
      ++slicing_level_;
    }
    filtered_levels_ = std::max(plan.symmetric_levels, slice.count > 1 ? slicing_level_ + 1 : 0);
  }

  void run() {
    // Every search leaves all sites free again, unless it throws.
    thread_local std::vector<std::uint8_t> spare;
    std::vector<std::uint8_t> flags = std::move(spare);
    if (std::ssize(flags) <= mask_) flags.assign(mask_ + 1, 1);
    free_ = flags.data();
    groups_[0].resize(plan_.symmetric_levels > 0 ? lattice_.symmetry().group.size() : 0);
    std::iota(groups_[0].begin(), groups_[0].end(), 0);
    for (int site = 0; site < adjacency_.sites() && !sink_.is_done(); ++site) occupy_filtered(0, site, site, Key{});
    spare = std::move(flags);
  }

  /// The site of each level's vertex, while the sink is being called. Those of a tail are missing.
  [[nodiscard]] const PerVertex<SiteCode>& codes() const { return codes_; }

 private:
  [[nodiscard]] const Key* terms_of(int edge) const { return &edge_terms_[edge * colours_]; }
  [[nodiscard]] std::uint32_t orbit_of(SiteCode code) const {
    return lattice_.symmetry().site_orbit[lattice_.site_of(code)];
  }
  [[nodiscard]] Key with_labels(int level, SiteCode code, Key key) const {
    if (has(orbit_levels_, level)) key = key + site_terms_[level] * orbit_of(code);
    if (!has(labelled_levels_, level)) return key;
    return key + label_terms_[level] * (labels_.empty() ? orbit_of(code) : labels_[lattice_.pair_of(codes_[0], code)]);
  }
  [[nodiscard]] SiteCode lower_bound(int level) const {
    const int above = plan_.levels[level].above;
    return above < 0 ? std::numeric_limits<SiteCode>::min() : codes_[above];
  }

  /// Occupies a site only if it belongs to this slice, and is the first of those that the remaining symmetry takes it
  /// to, which it then counts for. `choice` is the site or the dart taken.
  void occupy_filtered(int level, int choice, SiteCode code, const Key& key) {
    const std::uint64_t weight = weight_;
    std::uint64_t orbit = 1;
    if (level < plan_.symmetric_levels) {
      groups_[level + 1].clear();
      for (const int index : groups_[level]) {
        const Operation& op = lattice_.symmetry().group[index];
        const int image = level == 0 ? op.sites[choice] : op.darts[choice];
        if (image < choice) return;
        if (image == choice) groups_[level + 1].push_back(index);
      }
      orbit = groups_[level].size() / groups_[level + 1].size();
    }
    if (level == slicing_level_ && nodes_seen_++ % slice_.count != slice_.index) return;
    weight_ *= orbit;
    occupy(level, code, key);
    weight_ = weight;
  }

  void occupy(int level, SiteCode code, Key key) {
    codes_[level] = code;
    key = with_labels(level, code, key);
    if (level + 1 == body_ && plan_.tail == Tail::none) return sink_.add(key, weight_);
    free_[code & mask_] = 0;
    if (level + 1 < body_) {
      extend(level + 1, key);
    } else {
      finish(key);
    }
    free_[code & mask_] = 1;
  }

  void extend(int index, const Key& key) {
    const Level& level = plan_.levels[index];
    const SiteCode parent = codes_[level.parent];
    const SiteCode lowest = lower_bound(index);
    const Key* terms = terms_of(level.edge);
    const int end = adjacency_.first[lattice_.site_of(parent) + 1];
    for (int word = 0, first = adjacency_.first[lattice_.site_of(parent)]; first < end; ++word, first += 64) {
      std::uint64_t darts = ~std::uint64_t{0} >> std::max(64 - (end - first), 0);
      for (const Level::Check& check : level.checks) {
        darts &= lattice_.approaching(lattice_.pair_of(parent, codes_[check.level]), check.distance, word);
      }
      for (const int offset : Members(darts)) {
        const int dart = first + offset;
        const SiteCode code = lattice_.cell_of(parent) + lattice_.step(dart);
        if (free_[code & mask_] == 0 || code < lowest) continue;
        Key next = key + terms[lattice_.colour(dart)];
        for (const Level::Check& check : level.checks) {
          if (check.distance != 1 || colours_ == 1) break;
          const int closing = lattice_.pairs()[lattice_.pair_of(code, codes_[check.level])].dart;
          next = next + terms_of(check.edge)[lattice_.colour(closing)];
        }
        if (index < filtered_levels_) {
          occupy_filtered(index, dart, code, next);
        } else {
          occupy(index, code, next);
        }
        if (sink_.is_done()) return;
      }
    }
  }

  void finish(const Key& key) {
    const Level& first = plan_.levels[body_];
    const Level& last = plan_.levels.back();
    const SiteCode start = codes_[first.parent];
    if (plan_.tail == Tail::pendant) {
      return add_paths<2>(lattice_.paths_from(lattice_.site_of(start)), start, key, {first.edge, last.edge});
    }
    const Level::Check& closing = last.checks.front();
    const std::uint32_t pair = lattice_.pair_of(start, codes_[closing.level]);
    if (plan_.tail == Tail::short_ear)
      return add_paths<1>(lattice_.paths(2, pair), start, key, {first.edge, closing.edge});
    add_paths<2>(lattice_.paths(3, pair), start, key, {first.edge, last.edge, closing.edge});
  }

  /// The innermost loop, without a branch on the sites: a blocked path adds 0 maps.
  template <int Sites, std::size_t Edges>
  void add_paths(std::span<const Path> paths, SiteCode start, const Key& key, const int (&edges)[Edges]) {
    std::array<const Key*, Edges> terms;
    for (std::size_t i = 0; i < Edges; ++i) terms[i] = terms_of(edges[i]);
    const SiteCode cell = lattice_.cell_of(start);
    const SiteCode mask = mask_;
    const std::uint8_t* const free = free_;
    const std::uint64_t weight = weight_;
    const auto open = [=](const Path& path) -> std::uint64_t {
      return free[(cell + path.first) & mask] & (Sites == 2 ? free[(cell + path.second) & mask] : 1);
    };
    const auto coloured = [=](const Path& path) {
      Key sum = key;
      for (std::size_t i = 0; i < Edges; ++i) sum = sum + terms[i][path.colours[i]];
      return sum;
    };
    const int last = body_ + Sites - 1;
    if ((labelled_levels_ | orbit_levels_) >> body_ == 0 && plan_.levels[body_].above < 0 &&
        plan_.levels[last].above < 0) {
      if (colours_ == 1) {
        std::uint64_t maps = 0;
        for (const Path& path : paths) maps += open(path);
        return sink_.add(key, maps * weight);
      }
      for (const Path& path : paths) sink_.add(coloured(path), open(path) * weight);
      return;
    }
    const TailVertex one = tail_vertex(body_);
    const TailVertex other = tail_vertex(last);
    const bool is_ordered = Sites == 2 && plan_.levels[last].above == body_;
    for (const Path& path : paths) {
      Key sum = coloured(path);
      std::uint64_t allowed = open(path) & one.place(cell + path.first, sum);
      if (Sites == 2) allowed &= other.place(cell + path.second, sum) & (!is_ordered || path.first < path.second);
      sink_.add(sum, allowed * weight);
    }
  }

  /// What with_labels and lower_bound do for a level of the tail, from copies that stay in registers.
  struct TailVertex {
    SiteCode lowest;
    SiteCode site_mask;
    const int* orbits;  // null if the orbit of the site is not recorded
    Key site_term;
    const std::uint32_t* labels;  // null if the pair with the first vertex is not recorded
    Key label_term;
    Neighbourhood::PairsFrom pair_with;
    bool needs_label;

    /// Adds to the key, and says whether the site is allowed.
    std::uint64_t place(SiteCode code, Key& key) const {
      if (orbits != nullptr) key = key + site_term * orbits[code & site_mask];
      if (labels == nullptr) return code >= lowest ? 1 : 0;
      const std::uint32_t label = labels[pair_with(code)];
      key = key + label_term * label;
      return static_cast<std::uint64_t>(code >= lowest) & static_cast<std::uint64_t>(label != 0 || !needs_label);
    }
  };

  [[nodiscard]] TailVertex tail_vertex(int level) const {
    const bool by_pair = has(labelled_levels_, level) && !labels_.empty();
    const bool by_orbit = has(orbit_levels_, level) || (has(labelled_levels_, level) && labels_.empty());
    return {plan_.levels[level].above == body_ ? std::numeric_limits<SiteCode>::min() : lower_bound(level),
            ~lattice_.cell_of(-1),
            by_orbit ? lattice_.symmetry().site_orbit.data() : nullptr,
            labels_.empty() ? site_terms_[level] + label_terms_[level] : site_terms_[level],
            by_pair ? labels_.data() : nullptr,
            label_terms_[level],
            lattice_.pairs_from(codes_[0]),
            plan_.is_within_span};
  }

  const Neighbourhood& lattice_;
  const Adjacency& adjacency_;
  const SearchPlan& plan_;
  std::span<const std::uint32_t> labels_;
  Slice slice_;
  Sink& sink_;
  int colours_;
  SiteCode mask_;
  int body_;  // levels before the tail
  int slicing_level_ = 0;
  int filtered_levels_ = 0;
  std::uint32_t labelled_levels_ = 0;
  std::uint32_t orbit_levels_ = 0;
  std::vector<Key> edge_terms_;
  std::vector<Key> label_terms_;
  std::vector<Key> site_terms_;

  std::uint8_t* free_ = nullptr;
  PerVertex<SiteCode> codes_{};
  std::array<std::vector<int>, std::tuple_size_v<SymmetryGains>> groups_;  // the operations that fix the levels so far
  std::uint64_t weight_ = 1;  // at most the size of the group, 2^12, so counts of visited maps cannot overflow
  std::uint64_t nodes_seen_ = 0;
};

}  // namespace lcse
