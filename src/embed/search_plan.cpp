#include "embed/search_plan.hpp"

#include <algorithm>
#include <tuple>

#include "graphs/topology.hpp"
#include "support/invariant.hpp"

namespace lcse {
namespace {

/// For each vertex of a sequence, its orbit under the automorphisms that fix the earlier ones. The sizes multiply to
/// the number of automorphisms: around a square they are 4, 2, 1 and 1.
class StabiliserChain {
 public:
  StabiliserChain(const Distances& distance, const std::vector<int>& sequence)
      : distance_(distance), sequence_(sequence) {
    for (const int vertex : sequence) {
      for (const int other : sequence) profile_[vertex] += std::uint64_t{1} << (2 * distance[vertex][other]);
    }
  }

  /// The levels other than this one that hold a vertex of its orbit.
  VertexSet orbit(int level, VertexSet fixed) {
    fixed_ = fixed;
    std::copy_n(sequence_.begin(), level, image_.begin());
    VertexSet orbit = 0;
    for (int other = level + 1; other < std::ssize(sequence_); ++other) {
      if (extends(level, sequence_[other])) orbit |= bit(other);
    }
    return orbit;
  }

 private:
  bool extends(int level, int image) {
    const int vertex = sequence_[level];
    if (profile_[vertex] != profile_[image] || (has(fixed_, vertex) && image != vertex)) return false;
    for (int earlier = 0; earlier < level; ++earlier) {
      if (distance_[vertex][sequence_[earlier]] != distance_[image][image_[earlier]]) return false;
    }
    image_[level] = image;
    return level + 1 == std::ssize(sequence_) ||
           std::ranges::any_of(sequence_, [&](int next) { return extends(level + 1, next); });
  }

  const Distances& distance_;
  const std::vector<int>& sequence_;
  VertexSet fixed_ = 0;
  PerVertex<std::uint64_t> profile_{};
  PerVertex<int> image_{};
};

class Shape {
 public:
  explicit Shape(const Multigraph& skeleton) : size_(skeleton.vertices), neighbours_(skeleton.neighbours()) {}

  [[nodiscard]] int degree(int vertex) const { return count_of(neighbours_[vertex]); }

  /// The tail that leaves the most to the quick innermost loop, and its vertices. Two vertices beat one, a leaf beats
  /// an ear, and an ear on a long cycle beats one on a short cycle.
  [[nodiscard]] std::pair<Tail, std::vector<int>> choose_tail(VertexSet allowed, int longest_path) const {
    std::tuple<int, Tail, int, int> best{0, Tail::none, -1, -1};
    for (const int last : Members(size_ > 3 ? allowed : 0)) {
      if (degree(last) == 1) best = std::max(best, {100, Tail::none, -1, last});
      if (degree(last) > 2 || longest_path < 2) continue;
      const int cycle = degree(last) == 2 ? cycle_length(last) : 0;
      if (cycle > 0) best = std::max(best, {cycle, Tail::short_ear, -1, last});
      for (const int before : Members(neighbours_[last] & allowed)) {
        if (degree(before) != 2) continue;
        if (degree(last) == 1) best = std::max(best, {300, Tail::pendant, before, last});
        if (cycle > 0 && longest_path >= 3) best = std::max(best, {200 + cycle, Tail::long_ear, before, last});
      }
    }
    std::vector<int> vertices{std::get<2>(best), std::get<3>(best)};
    std::erase(vertices, -1);
    return {std::get<1>(best), vertices};
  }

  /// Orders the vertices so that short cycles close early.
  [[nodiscard]] std::vector<int> sequence(int start, VertexSet wanted) const {
    std::vector<int> sequence{start};
    for (VertexSet placed = bit(start); placed != wanted;) {
      std::tuple<int, int, int, int> best{};
      for (const int vertex : Members(wanted & ~placed)) {
        const int contacts = count_of(neighbours_[vertex] & placed);
        if (contacts == 0) continue;
        const int way_back = distance_to(vertex, placed, wanted & ~placed);
        best = std::max(best, {contacts, way_back == 0 ? -max_vertices : -way_back, degree(vertex), vertex});
      }
      sequence.push_back(std::get<3>(best));
      placed |= bit(sequence.back());
    }
    return sequence;
  }

  /// The shortest cycle through a vertex, or 0.
  [[nodiscard]] int cycle_length(int vertex) const {
    int shortest = 0;
    for (const int next : Members(neighbours_[vertex])) {
      const int way_back = distance_to(next, bit(vertex), below(size_) & ~bit(vertex));
      if (way_back > 0 && (shortest == 0 || way_back + 1 < shortest)) shortest = way_back + 1;
    }
    return shortest;
  }

 private:
  /// The length of the shortest path of two or more edges from a vertex to the targets, or 0.
  [[nodiscard]] int distance_to(int start, VertexSet targets, VertexSet through) const {
    through &= ~bit(start);
    VertexSet shell = neighbours_[start] & through;
    for (int length = 2; shell != 0; ++length) {
      through &= ~shell;
      VertexSet next = 0;
      for (const int vertex : Members(shell)) next |= neighbours_[vertex];
      if ((next & targets) != 0) return length;
      shell = next & through;
    }
    return 0;
  }

  int size_;
  PerVertex<VertexSet> neighbours_;
};

int edge_between(const Multigraph& skeleton, int a, int b) {
  return static_cast<int>(std::ranges::find(skeleton, bit(a) | bit(b), &Edge::ends) - skeleton.begin());
}

/// A vertex is checked against the earlier ones, but not where a check against a nearer one implies it.
Level make_level(const Multigraph& skeleton, const Distances& distance, const std::vector<int>& sequence, int index) {
  constexpr int max_distance_checks = 2;
  Level level;
  level.vertex = sequence[index];
  const auto& from_here = distance[level.vertex];
  for (int earlier = 0; earlier < index; ++earlier) {
    if (from_here[sequence[earlier]] == 1) level.parent = earlier;
  }
  level.edge = edge_between(skeleton, level.vertex, sequence[level.parent]);
  for (int earlier = 0; earlier < index; ++earlier) {
    const int target = sequence[earlier];
    const auto is_on_the_way = [&](int via) {
      return via != target && from_here[via] + distance[via][target] == from_here[target];
    };
    if (earlier == level.parent || std::any_of(sequence.begin(), sequence.begin() + index, is_on_the_way)) continue;
    level.checks.push_back({earlier, from_here[target], edge_between(skeleton, level.vertex, target)});
  }
  std::ranges::sort(level.checks, {}, [](Level::Check check) { return std::pair(check.distance, check.level); });
  const auto adjacent = std::ranges::count(level.checks, 1, &Level::Check::distance);
  level.checks.resize(std::min<std::size_t>(level.checks.size(), std::max<std::size_t>(adjacent, max_distance_checks)));
  return level;
}

/// The distances if a path of this length also joined the ends.
Distances with_shortcut(const Distances& distance, int vertices, std::pair<int, int> ends, int length) {
  Distances shorter = distance;
  for (int a = 0; a < vertices; ++a) {
    for (int b = 0; b < vertices; ++b) {
      const int across = distance[a][ends.first] + length + distance[ends.second][b];
      if (across < shorter[a][b]) shorter[a][b] = shorter[b][a] = across;
    }
  }
  return shorter;
}

std::vector<int> order_vertices(const Multigraph& skeleton, Ends ends, int longest_path, Tail& tail) {
  const Shape shape(skeleton);
  VertexSet starts = below(skeleton.vertices);
  if (ends) starts = bit(shape.degree(ends->first) >= shape.degree(ends->second) ? ends->first : ends->second);
  std::vector<int> last;
  std::tie(tail, last) = shape.choose_tail(below(skeleton.vertices) & ~(ends ? starts : 0), longest_path);
  VertexSet body = below(skeleton.vertices);
  for (const int vertex : last) body &= ~bit(vertex);
  std::tuple<int, int, int> start{};
  for (const int vertex : Members(starts & body)) {
    const int cycle = shape.degree(vertex) > 2 ? shape.cycle_length(vertex) : 0;
    start = std::max(start, {shape.degree(vertex), cycle == 0 ? 0 : max_vertices - cycle, vertex});
  }
  std::vector<int> sequence = shape.sequence(std::get<2>(start), body);
  sequence.insert(sequence.end(), last.begin(), last.end());
  return sequence;
}

}  // namespace

SearchPlan::SearchPlan(const Target& target, int longest_path, const SymmetryGains& gains)
    : skeleton(target.skeleton), is_within_span(target.span < max_vertices) {
  const Ends ends = target.ends;
  const std::vector<int> sequence = order_vertices(skeleton, ends, longest_path, tail);
  const Distances distance = distances(skeleton);
  const int size = skeleton.vertices;
  // A distance of 1 would stand for an edge.
  const Distances farthest = ends ? with_shortcut(distance, size, *ends, std::max(target.span, 2)) : distance;
  for (int index = 0; index < size; ++index) levels.push_back(make_level(skeleton, farthest, sequence, index));

  // The lattice's symmetry serves the first levels and the skeleton's the others. Find the boundary that saves most.
  StabiliserChain chain(distance, sequence);
  PerVertex<VertexSet> orbits{};
  Int128 stabiliser = 1;
  Int128 best = 0;
  for (int index = size - 1; index >= 0; --index) {
    if (target.symmetric) orbits[index] = chain.orbit(index, ends ? bit(ends->first) | bit(ends->second) : 0);
    stabiliser *= count_of(orbits[index]) + 1;
    if (index >= std::ssize(gains) || index > size - tail_levels(tail) || stabiliser * gains[index] < best) continue;
    best = stabiliser * gains[index];
    symmetric_levels = index;
    broken_automorphisms = stabiliser;
  }
  ensure(std::ssize(sequence) == size && best > 0, "a search places every vertex of its skeleton");
  for (int index = symmetric_levels; index < size; ++index) {
    for (const int later : Members(orbits[index])) levels[later].above = index;
  }
}

Int128 count_automorphisms(const Multigraph& skeleton) {
  const std::vector<int> sequence = Shape(skeleton).sequence(0, below(skeleton.vertices));
  const Distances distance = distances(skeleton);
  StabiliserChain chain(distance, sequence);
  Int128 count = 1;
  for (int level = 0; level < skeleton.vertices; ++level) count *= count_of(chain.orbit(level, 0)) + 1;
  return count;
}

// By Burnside's lemma, from the number of walks that each operation fixes.
SymmetryGains symmetry_gains(const Neighbourhood& lattice) {
  const Adjacency& adjacency = lattice.adjacency();
  const std::vector<Operation>& group = lattice.symmetry().group;
  std::array<Int128, 5> all{};
  std::array<Int128, 5> fixed{};
  for (const Operation& op : group) {
    for (int site = 0; site < adjacency.sites(); ++site) {
      if (op.sites[site] != site) continue;
      int darts = 0;
      for (int dart = adjacency.first[site]; dart < adjacency.first[site + 1]; ++dart)
        darts += op.darts[dart] == dart ? 1 : 0;
      Int128 walks = 1;
      for (int length = 1; length < std::ssize(fixed); walks *= length++ == 1 ? darts : std::max(darts - 1, 0)) {
        fixed[length] += walks;
        if (&op == &group.front()) all[length] += walks;
      }
    }
  }
  SymmetryGains gains{16};
  for (std::size_t length = 1; length < gains.size(); ++length) {
    gains[length] =
        fixed[length] == 0 ? 0 : static_cast<std::int64_t>(16 * all[length] * std::ssize(group) / fixed[length]);
  }
  return gains;
}

}  // namespace lcse
