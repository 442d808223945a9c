#include "embed/patterns.hpp"

#include <algorithm>

#include "support/invariant.hpp"

namespace lcse {

PatternLayout::PatternLayout(const std::vector<std::uint32_t>& classes, int colours, VertexSet labelled,
                             std::uint32_t labels, VertexSet with_orbit, std::uint32_t orbits)
    : labelled_(labelled) {
  const unsigned last_colour = colours - 1;
  for (const std::uint32_t edges : classes) {
    const unsigned size = count_of(edges);
    if (size > 1 && last_colour * std::bit_width(size) <= size * std::bit_width(last_colour) + size / 2) {
      Group& group = groups_.emplace_back(Group{edges, {}});
      for (int colour = 1; colour < colours; ++colour) group.fields.push_back(allocate(size));
    } else {
      for (const int edge : Members(edges)) groups_.push_back({bit(edge), {allocate(last_colour)}});
    }
  }
  for (const int vertex : Members(labelled)) label_fields_[vertex] = allocate(labels - 1);
  for (const int vertex : Members(with_orbit)) site_fields_[vertex] = allocate(orbits - 1);
  ensure(bits_ < 64 * std::ssize(Pattern{}.words), "a pattern fits its words");
}

PatternLayout::Field PatternLayout::allocate(std::uint32_t largest) {
  const auto bits = static_cast<int>(std::bit_width(largest));
  if (bits_ % 64 + bits > 64) bits_ += 64 - bits_ % 64;
  bits_ += bits;
  return {bits_ - bits, bits};
}

Pattern PatternLayout::Field::unit() const {
  Pattern pattern;
  if (bits > 0) pattern.words[position / 64] = std::uint64_t{1} << (position % 64);
  return pattern;
}

Pattern PatternLayout::edge_term(int edge, int colour) const {
  if (colour == 0) return {};
  const Group& group =
      *std::ranges::find_if(groups_, [&](const Group& candidate) { return has(candidate.edges, edge); });
  return std::has_single_bit(group.edges) ? group.fields[0].unit() * colour : group.fields[colour - 1].unit();
}

EdgeColours PatternLayout::colours(const Pattern& pattern) const {
  EdgeColours colours{};
  for (const Group& group : groups_) {
    std::uint32_t edges = group.edges;
    if ((edges & (edges - 1)) == 0) {
      colours[std::countr_zero(edges)] = group.fields[0].read(pattern);
      continue;
    }
    for (std::size_t field = 0; field < group.fields.size(); ++field) {
      for (std::uint32_t number = group.fields[field].read(pattern); number > 0; --number, edges &= edges - 1) {
        colours[std::countr_zero(edges)] = field + 1;
      }
    }
  }
  return colours;
}

}  // namespace lcse
