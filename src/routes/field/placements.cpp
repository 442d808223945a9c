#include "routes/field/placements.hpp"

#include <algorithm>
#include <string>

namespace lcse::field {

Placements::Placements(const Multigraph& skeleton, int order, const LineTerms& terms)
    : skeleton_(skeleton), order_(order) {
  const auto is_present = [](LineFactor factor) { return factor.number != LineFactor::none; };
  for (int slot = 0; slot < line_types * skeleton.size; ++slot) {
    const auto of_type = [&](const auto& bond) { return bond[slot % line_types]; };
    if (std::ranges::any_of(terms.bonds, is_present, of_type)) available_.push_back(slot);
  }
  for (int vertex = 0; vertex < skeleton.vertices; ++vertex) {
    if (std::ranges::any_of(terms.sites, is_present, &SiteTerms::leg)) available_.push_back(leg_slot(vertex));
    if (std::ranges::any_of(terms.sites, is_present, &SiteTerms::single_ion)) {
      available_.push_back(single_ion_slot(vertex));
    }
  }
  cover(0);
}

Line Placements::line_of(Slot slot) const {
  if (slot < leg_slot(0)) {
    const Edge edge = skeleton_.edges[slot / line_types];
    return {edge.from, edge.to, static_cast<LineType>(slot % line_types), 1};
  }
  const auto vertex = static_cast<std::uint8_t>((slot - leg_slot(0)) / 2);
  return {vertex, slot == leg_slot(vertex) ? std::uint8_t{nowhere} : vertex, LineType::ising, 1};
}

/// Chooses the lowest type on each edge.
void Placements::cover(int edge) {
  if (edge == skeleton_.size) return fill(edge, 0);
  for (const Slot slot : available_) {
    if (slot / line_types != edge) continue;
    current_.slots[edge] = slot;
    cover(edge + 1);
  }
}

/// Adds the operators past the first `used`, in rising slots. None may be of a lower type than the first on its edge.
void Placements::fill(int used, std::size_t first_slot) {
  PerVertex<std::uint8_t> degrees{};
  VertexSet unbalanced = 0;
  for (int op = 0; op < used; ++op) {
    const Line line = line_of(current_.slots[op]);
    ++degrees[line.from];
    ++degrees[line.to];
    if (!line.has_z()) unbalanced ^= line.ends();
  }
  // One more operator mends at most two vertices.
  const auto leaves = std::count(degrees.begin(), degrees.begin() + skeleton_.vertices, 1);
  if (std::max<int>(leaves, count_of(unbalanced)) > 2 * (order_ - used)) return;
  if (used == order_) {
    if (!diagram(current_, {}).may_have_weight()) return;
    const auto& before = list_.empty() ? current_.slots : list_.back().slots;
    current_.shared = list_.empty() ? 0 : std::ranges::mismatch(current_.slots, before).in2 - before.begin();
    return list_.push_back(current_);
  }
  for (std::size_t index = first_slot; index < available_.size(); ++index) {
    const Slot slot = current_.slots[used] = available_[index];
    if (slot >= leg_slot(0) || slot >= current_.slots[slot / line_types]) fill(used + 1, index);
  }
}

Diagram Placements::diagram(const Placement& placement, const PerVertex<std::uint8_t>& spins) const {
  Diagram diagram;
  diagram.vertices = skeleton_.vertices;
  diagram.spins = spins;
  for (int op = 0; op < order_; ++op) {
    const Line line = line_of(placement.slots[op]);
    diagram.add(line.from, line.to, line.type, 1);
  }
  return diagram;
}

std::vector<std::uint32_t> Placements::like_edges() const {
  std::vector<std::string> contents(skeleton_.size);
  std::uint32_t directed = 0;
  for (const Placement& placement : list_) {
    for (int op = 0; op < order_ && placement.slots[op] < leg_slot(0); ++op) {
      const Slot slot = placement.slots[op];
      contents[slot / line_types] += static_cast<char>('a' + slot % line_types);
      if (line_of(slot).type == LineType::twist) directed |= bit(slot / line_types);
    }
    for (std::string& content : contents) content += ',';
  }
  std::vector<std::uint32_t> classes;
  for (int edge = 0; edge < skeleton_.size; ++edge) {
    const auto same = std::ranges::find_if(classes, [&](std::uint32_t edges) {
      return !has(directed, edge) && contents[std::countr_zero(edges)] == contents[edge];
    });
    (same == classes.end() ? classes.emplace_back() : *same) |= bit(edge);
  }
  return classes;
}

}  // namespace lcse::field
