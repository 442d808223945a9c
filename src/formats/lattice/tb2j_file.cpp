#include "formats/lattice/tb2j_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "formats/lattice/ions.hpp"
#include "formats/lattice/linear_form.hpp"
#include "formats/lattice/text_lines.hpp"
#include "formats/text/input.hpp"

namespace lcse {
namespace {

class ExchangeReader {
 public:
  ExchangeReader(const std::string& text, const std::string& source) : lines_(text, source) {}

  ExchangeFile read() {
    skip_to("Cell", "Angstrom");
    while (file_.vectors.size() < 3 && lines_.next()) file_.vectors.push_back(point_at(0, "lattice vector"));
    const auto is_usual = [](const Point& vector) { return norm(vector) > 0.5 && norm(vector) < 10000; };
    if (file_.vectors.size() < 3 || !independent(file_.vectors) || !std::ranges::all_of(file_.vectors, is_usual)) {
      lines_.place().fail("the cell needs three independent vectors, in angstroms; correct them");
    }
    skip_to("Atoms:", "");
    const Frame frame(file_.vectors, 3);
    while (lines_.next() && first_word() != "Total" && !first_word().starts_with("==")) {
      if (first_word() != "Note:" && !first_word().starts_with("Atom")) read_atom(frame);
    }
    skip_to("Exchange:", "");
    // Each pair follows a rule of dashes; the lines after it hold the anisotropic and orbital parts.
    for (bool after_rule = false; lines_.next(); after_rule = first_word().starts_with("-----")) {
      if (after_rule && !first_word().starts_with("==")) read_pair();
    }
    if (file_.pairs.empty()) lines_.place().fail("no pair of atoms follows 'Exchange:'; check that TB2J has finished");
    return std::move(file_);
  }

 private:
  [[nodiscard]] std::string_view first_word() const { return lines_.words().front(); }

  void skip_to(std::string_view first, std::string_view second) {
    while (lines_.next()) {
      if (first_word() == first && (second.empty() || (lines_.words().size() > 1 && lines_.words()[1] == second)))
        return;
    }
    lines_.place().fail(fmt::format("the section '{}' is missing; name a whole exchange.out of TB2J", first));
  }

  [[nodiscard]] Point point_at(std::size_t start, const std::string& key) const {
    return {lines_.word(start, key).number(), lines_.word(start + 1, key).number(),
            lines_.word(start + 2, key).number()};
  }

  /// The name, the position, the charge, and the moment as one number or three.
  void read_atom(const Frame& frame) {
    const std::string name(first_word());
    check_name(name, lines_.place());
    if (!numbers_.emplace(name, static_cast<int>(numbers_.size())).second) {
      lines_.place().fail(fmt::format("the atom {} is listed twice; keep one", in_quotes(name)));
    }
    file_.positions.push_back(point_at(1, "position"));
    const Point fractions = frame.coordinates(file_.positions.back());
    file_.atoms.push_back({name, element_in(name), {fractions[0], fractions[1], fractions[2]}});
    if (!file_.atoms.back().has_position())
      lines_.place().fail("this atom is far outside the cell; correct its position");
    file_.moments.push_back(lines_.words().size() >= 8 ? norm(point_at(5, "moment"))
                                                       : std::abs(lines_.word(5, "moment").number()));
  }

  [[nodiscard]] int atom_at(std::size_t index) const {
    const Setting name = lines_.word(index, "atom");
    const auto found = numbers_.find(name.text());
    if (found == numbers_.end())
      name.fail(fmt::format("{} is not among the atoms; correct this line", in_quotes(name.text())));
    return found->second;
  }

  void read_pair() {
    ExchangePair pair{atom_at(0), atom_at(1), Point(3), lines_.word(5, "J_iso").number(), 0};
    for (int i = 0; i < 3; ++i)
      add_scaled(pair.offset, lines_.word(2 + i, "cell").integer(-1000, 1000), file_.vectors[i]);
    Point vector = file_.positions[pair.to];
    add_scaled(vector, 1, pair.offset);
    add_scaled(vector, -1, file_.positions[pair.from]);
    pair.length = norm(vector);
    // A cell or an atom that was misread would give another length.
    if (std::abs(pair.length - lines_.word(9, "distance").number()) > 0.02 + 2e-3 * pair.length) {
      lines_.place().fail(fmt::format("the atoms and the cell make this distance {:.3f}; check the file", pair.length));
    }
    if (pair.length > 0.1) file_.pairs.push_back(std::move(pair));
  }

  TextLines lines_;
  ExchangeFile file_;
  std::map<std::string, int> numbers_;
};

}  // namespace

ExchangeFile parse_tb2j(const std::string& text, const std::string& source) {
  return ExchangeReader(text, source).read();
}

}  // namespace lcse
