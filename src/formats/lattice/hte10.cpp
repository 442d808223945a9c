#include "formats/lattice/hte10.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/algorithm/string/classification.hpp>
#include <boost/algorithm/string/split.hpp>
#include <set>

#include "formats/lattice/bond_list.hpp"
#include "formats/lattice/linear_form.hpp"
#include "formats/lattice/text_lines.hpp"
#include "model/terms.hpp"
#include "support/limits.hpp"

namespace lcse {
namespace {

constexpr int most_block_sites = 10000000;

void add_sites_up_to(int last, Lattice& lattice) {
  while (std::ssize(lattice.sites) <= last) lattice.sites.push_back({std::to_string(lattice.sites.size()), {}});
}

void read_bond_list(TextLines& lines, Lattice& lattice, BondList& bonds) {
  do {
    if (lines.words().size() != 6) {
      lines.place().fail("a line of an HTE10 bond list has six whole numbers; give the coupling, two sites and a cell");
    }
    const int coupling = lines.word(0, "coupling").integer(0, limits::bonds);
    const int from = lines.word(1, "site").integer(0, limits::sites - 1);
    const int to = lines.word(2, "site").integer(0, limits::sites - 1);
    Cell cell(3);
    for (int i = 0; i < 3; ++i) cell[i] = lines.word(3 + i, "cell").integer(-limits::cell_offset, limits::cell_offset);
    add_sites_up_to(std::max(from, to), lattice);
    bonds.add(from, to, cell, Strength{fmt::format("J{}", coupling + 1)}, lines.place());
  } while (lines.next());
}

[[noreturn]] void refuse_block(const Setting& place, const std::string& reason) {
  place.fail(fmt::format(
      "this is the input of HTE10, but {}; give the bonds of one cell instead, each as a coupling, two sites and a "
      "cell, as in '0  0 1  -1 0 0'",
      reason));
}

/// The cells along each direction, from a word such as 12x12x1 in the comments at the top.
Cell block_size(const std::string& text, int cells, const Setting& place) {
  std::vector<std::string> words;
  boost::split(words, text.substr(0, 1000), boost::is_any_of(" \t\r\n,;:#()"));
  words.emplace_back("1x1x1");
  for (const std::string& word : words) {
    std::vector<std::string> parts;
    boost::split(parts, word, boost::is_any_of("x"));
    const auto is_size = [](const std::string& part) {
      return !part.empty() && part.size() <= 6 && part.find_first_not_of("0123456789") == std::string::npos;
    };
    if (parts.size() < 2 || parts.size() > 3 || !std::ranges::all_of(parts, is_size)) continue;
    Cell size(3, 1);
    std::ranges::transform(parts, size.begin(), [](const std::string& part) { return std::stoi(part); });
    if (std::int64_t{size[0]} * size[1] * size[2] == cells) return size;
  }
  refuse_block(place, fmt::format("no comment at its top says how its {} cells are laid out, as 12x12x1 would", cells));
}

/// The shortest way from one cell of the block to another. Their numbers run fastest along the first direction.
Cell step_between(int from, int to, const Cell& size, const Setting& place) {
  Cell step;
  for (const int length : size) {
    const int ahead = (to % length - from % length + length) % length;
    if (2 * ahead == length)
      refuse_block(place, "this bond reaches half way round the block, so its direction is unknown");
    step.push_back(2 * ahead > length ? ahead - length : ahead);
    from /= length;
    to /= length;
  }
  return step;
}

std::string block_coupling(const Setting& word) {
  std::string name = word.text();
  if (name.starts_with('j')) name[0] = 'J';
  check_coupling_name(name, word);
  return name;
}

/// Folds the block back into one cell, and checks that every cell has the same bonds.
void read_block(const std::string& text, TextLines& lines, Lattice& lattice, BondList& bonds) {
  const Setting head = lines.place();
  const int sites = lines.word(0, "number of sites").integer(1, most_block_sites);
  const int announced = lines.word(1, "number of bonds").integer(1, most_block_sites);
  const int per_cell = lines.word(2, "number of sites in a cell").integer(1, limits::sites);
  if (sites % per_cell != 0) refuse_block(head, "its sites do not fill a whole number of cells");
  const Cell size = block_size(text, sites / per_cell, head);
  add_sites_up_to(per_cell - 1, lattice);
  std::map<std::pair<BondKey, std::string>, std::set<int>> starts;  // the sites at which the copies of a bond start
  int count = 0;
  while (lines.next()) {
    if (count == 0 && lines.words().back().find_first_not_of("0123456789") == std::string_view::npos) continue;
    if (lines.words().size() != 4)
      lines.place().fail("a bond of HTE10 is its number, two sites and a coupling; correct it");
    const int from = lines.word(1, "site").integer(0, sites - 1);
    const int to = lines.word(2, "site").integer(0, sites - 1);
    const std::string coupling = block_coupling(lines.word(3, "coupling"));
    const Bond bond{from % per_cell, to % per_cell, step_between(from / per_cell, to / per_cell, size, lines.place())};
    std::set<int>& copies = starts[{key_of(bond), coupling}];
    if (copies.empty()) bonds.add(bond.from, bond.to, bond.cell, Strength{coupling}, lines.place());
    if (!copies.insert(key_of(bond) == BondKey{bond.from, bond.to, bond.cell} ? from : to).second) {
      lines.place().fail("this bond is listed twice; list each bond once");
    }
    ++count;
  }
  if (count != announced)
    head.fail(fmt::format("{} bonds are announced, but {} follow; check the file", announced, count));
  for (const auto& [bond, copies] : starts) {
    if (std::ssize(copies) != sites / per_cell) refuse_block(head, "its bonds are not the same in every cell");
  }
}

void drop_unused_directions(Lattice& lattice) {
  std::size_t dimension = 3;
  for (int axis = 2; axis >= 0; --axis) {
    if (std::ranges::any_of(lattice.bonds, [&](const Bond& bond) { return bond.cell[axis] != 0; })) continue;
    for (Bond& bond : lattice.bonds) bond.cell.erase(bond.cell.begin() + axis);
    --dimension;
  }
  for (std::size_t axis = 0; axis < dimension; ++axis) lattice.vectors.emplace_back(dimension, 0.0)[axis] = 1;
  for (Site& site : lattice.sites) site.position.assign(std::max<std::size_t>(dimension, 1), 0.0);
}

}  // namespace

LoadedLattice read_hte10_lattice(const std::string& text, const std::string& source) {
  LoadedLattice loaded;
  Lattice& lattice = loaded.lattice;
  BondList bonds(lattice, BondList::Parallel::allowed);
  TextLines lines(text, source);
  if (!lines.next()) lines.place().fail("this file lists no bonds; check that it is the right one");
  if (lines.words().size() == 3) {
    read_block(text, lines, lattice, bonds);
    loaded.notes = {"Read as the input of HTE10, and folded back into one cell. Its coupling j1 is J1."};
  } else {
    read_bond_list(lines, lattice, bonds);
    loaded.notes = {
        "Read as a bond list for HTE10: each bond once, as here, so nothing is converted. Its coupling 0 is J1."};
  }
  bonds.finish();
  merge_parallel_bonds(lattice);
  drop_unused_directions(lattice);
  loaded.notes.emplace_back(
      "It has no positions, so the sites are put at the origin of a unit cube; only S(k) and lengths depend on that.");
  return loaded;
}

}  // namespace lcse
