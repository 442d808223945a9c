#include "formats/text/direction.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "formats/text/expression.hpp"
#include "formats/text/spelling.hpp"
#include "model/geometry.hpp"
#include "support/error.hpp"
#include "support/quoting.hpp"

namespace lcse {
namespace {

using Triple = std::array<double, 3>;
using Basis = NamedAxis::Basis;
using Triples = std::array<Triple, 3>;

constexpr Triples unit_triples{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};

Triple cross_product(const Triple& a, const Triple& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

Triple of_unit_length(Triple vector) {
  const double length = std::hypot(vector[0], vector[1], vector[2]);
  for (double& component : vector) component /= length;
  return vector;
}

/// [uvw] is u a + v b + w c. The normal of (hkl) is h a* + k b* + l c*, where a* lies along b x c.
Triple cartesian_vector(const NamedAxis& axis, const Triples& abc) {
  Triples basis = axis.basis == Basis::cartesian ? unit_triples : abc;
  Triple sum{};
  for (std::size_t i = 0; i < 3; ++i) {
    if (axis.basis == Basis::reciprocal) basis.at(i) = cross_product(abc.at((i + 1) % 3), abc.at((i + 2) % 3));
    for (std::size_t j = 0; j < 3; ++j) sum.at(j) += axis.indices.at(i) * basis.at(i).at(j);
  }
  return of_unit_length(sum);
}

std::vector<Triple> cartesian_axes(const FieldDirection& direction, const Triples& abc) {
  std::vector<Triple> axes;
  for (const NamedAxis& axis : direction.named) axes.push_back(cartesian_vector(axis, abc));
  if (axes.size() == 2) {
    const Triple normal = of_unit_length(cross_product(axes[0], axes[1]));
    // The mean over a plane needs two axes at right angles.
    return direction.normal ? std::vector{normal} : std::vector{axes[0], cross_product(normal, axes[0])};
  }
  if (!direction.normal) return axes;
  const Triple first = of_unit_length(cross_product(axes[0], unit_triples.at(std::abs(axes[0][2]) < 0.9 ? 2 : 1)));
  return {first, cross_product(axes[0], first)};
}

std::optional<FieldDirection> direction_of(std::string name, std::vector<NamedAxis> named, bool normal) {
  FieldDirection direction{std::move(name), {}, std::move(named), normal};
  direction.axes = cartesian_axes(direction, unit_triples);
  const auto is_finite = [](const Triple& v) { return std::isfinite(v[0] + v[1] + v[2]); };
  return std::ranges::all_of(direction.axes, is_finite) ? std::optional(direction) : std::nullopt;
}

/// "1,2,2", "1 -1 0" or "11-20". Empty if one of them is no number.
std::vector<double> indices_in(std::string_view text) {
  const char separator = contains(text, ",") ? ',' : contains(trimmed(text), " ") ? ' ' : '\0';
  std::vector<double> indices;
  for (text = trimmed(text); !text.empty(); text = trimmed(text)) {
    const std::string_view one = text.substr(0, separator != 0 ? text.find(separator) : text.starts_with('-') ? 2 : 1);
    try {
      indices.push_back(evaluate_expression(one));
    } catch (const InputError&) {
      return {};
    }
    text.remove_prefix(one.size());
    take_prefix(text, ",");
  }
  return indices;
}

/// Of four indices, the first three add up to zero: [uvtw] is [u-t, v-t, w], and (hkil) is (hkl).
std::optional<NamedAxis> numbered_axis(std::string_view text, Basis basis) {
  const std::vector<double> n = indices_in(text);
  // "(0.6, 0, 0.8)" is a vector and no plane.
  if (basis == Basis::reciprocal && contains(text, ".")) basis = Basis::cartesian;
  if (n.size() == 3) return NamedAxis{of_unit_length({n[0], n[1], n[2]}), basis};
  if (n.size() != 4 || basis == Basis::cartesian || std::abs(n[0] + n[1] + n[2]) > 1e-9) return std::nullopt;
  const double t = basis == Basis::direct ? n[2] : 0;
  return NamedAxis{of_unit_length({n[0] - t, n[1] - t, n[3]}), basis};
}

/// Takes "c", "c*", "ab" or "z" off the front of a text.
std::vector<NamedAxis> take_lettered_axes(std::string_view& text) {
  std::vector<NamedAxis> axes;
  while (!text.empty() && is_small_letter(text.front())) {
    const std::size_t place = std::string_view("abcxyz").find(text.front());
    if (place == std::string_view::npos || axes.size() == 2) return {};
    text.remove_prefix(1);
    const bool times_t = text.starts_with('*') && first_word(without_leading(text, "* ")) == "t";  // chi_c*T
    const bool star =
        place < 3 && !times_t && (take_prefix(text, "*") || take_prefix(text, "'") || take_prefix(text, "star"));
    axes.push_back({unit_triples.at(place % 3), star        ? Basis::reciprocal
                                                : place < 3 ? Basis::direct
                                                            : Basis::cartesian});
    if (text.starts_with('-') && first_word(text.substr(1)).size() == 1) text.remove_prefix(1);  // a-b plane
  }
  if (axes.size() == 2 && axes[0] == axes[1]) axes.pop_back();  // chi_zz
  return axes;
}

/// Whether the name of an axis is only the start of something else, as in "a+b", "a,b" or "c2".
bool goes_on(std::string_view rest) {
  if (rest.starts_with(',') || rest.starts_with('/')) {
    const std::string_view word = first_word(rest.substr(1));
    return is_one_of(word, {"a", "b", "c"}) && without_leading(rest.substr(2), " ").find_first_of("=|/") != 0;
  }
  const std::string_view after_digits = without_leading(rest, "0123456789.");
  const bool numbered = !rest.empty() && is_digit(rest.front()) && first_word(after_digits).empty();
  return numbered || without_leading(rest, " ").starts_with('+') || rest.starts_with('\'');
}

/// Takes "c", "the b axis", "[110]" or "(001) plane" off the front of a text.
std::optional<FieldDirection> take_axis(std::string_view& text, bool normal) {
  text = without_leading(text, " _:=");
  for (const std::string_view filler : {"to ", "the ", "crystallographic "}) take_prefix(text, filler);
  const std::string_view start = text;
  std::vector<NamedAxis> axes;
  const bool bracket = !text.empty() && contains("[(<", text.substr(0, 1));
  const std::size_t end = bracket ? text.find_first_of("])>") : text.find_first_not_of("0123456789-,. ");
  const std::string_view numbers = bracket ? text.substr(1, end - 1) : without_trailing(text.substr(0, end), " ,.-");
  const bool bare_vector = !bracket && contains(numbers, ",");
  const Basis basis = text.starts_with('(') ? Basis::reciprocal : bare_vector ? Basis::cartesian : Basis::direct;
  if (const std::optional<NamedAxis> axis = numbered_axis(numbers, basis)) {
    axes = {*axis};
    text.remove_prefix(std::min(text.size(), numbers.size() + (bracket ? 2 : 0)));
  } else {
    axes = take_lettered_axes(text);
  }
  if (axes.empty() || goes_on(text)) return std::nullopt;
  std::string name(start.substr(0, start.size() - text.size()));
  if (!bracket && !bare_vector && !numbers.empty()) name = "[" + name + "]";
  const std::string_view rest = without_leading(text, " -_");
  const std::string_view word = first_word(rest);
  if (is_one_of(word, {"axis", "direction", "plane"})) text = rest.substr(word.size());
  if (name == "a" && word.size() > 3 && !is_one_of(word, {"axis", "direction"}) && text.starts_with(' ')) return {};
  // Alone, (001) is the normal of that plane. So "perpendicular to (001)" may mean either.
  const bool miller = axes.front().basis == Basis::reciprocal && bracket;
  if (word == "plane" ? !miller && axes.size() == 1 : miller && normal) return std::nullopt;
  if (miller && word == "plane") {
    return direction_of(normal ? name : name + " plane", axes, !normal);
  }
  return direction_of((normal ? "perp " : "") + name, axes, normal);
}

FieldDirection powder_average() {
  return {
      "powder", {unit_triples.begin(), unit_triples.end()}, {{unit_triples[0]}, {unit_triples[1]}, {unit_triples[2]}}};
}

/// A direction, and the part of the text that names it.
struct FoundDirection : DirectionPhrase {
  std::size_t begin = 0;
  std::size_t end = 0;
};

/// A phrase whose word or sign for "parallel" or "perpendicular" starts at `place`.
FoundDirection relation_at(std::string_view text, std::size_t place, bool in_prose) {
  struct Relation {
    std::string_view spelling;
    bool normal = false;
    bool needs_colon = false;  ///< to be sure that a direction follows
  };
  constexpr auto relations = std::to_array<Relation>({{"⊥", true},
                                                      {"perpendicular", true},
                                                      {"perp", true},
                                                      {"normal to", true},
                                                      {"||"},
                                                      {"//"},
                                                      {"parallel"},
                                                      {"par"},
                                                      {"along"},
                                                      {"direction", false, true},
                                                      {"orientation", false, true}});
  std::string_view rest = text.substr(place);
  const auto* mark =
      std::ranges::find_if(relations, [&](const Relation& one) { return take_prefix(rest, one.spelling); });
  if (mark == relations.end() || text.substr(0, place).ends_with(':')) return {};
  const bool is_word = is_small_letter(mark->spelling.front());
  const std::string_view before = without_trailing(text.substr(0, place), " _");
  const std::string_view subject = last_word(before);
  const bool of_field = is_one_of(subject, {"h", "b", "u0h", "mu0h", "field", "fields"});
  const bool runs_on = is_word && !first_word(rest).empty();  // as in "parameter" or "Hparc"
  const bool in_word = is_word && !subject.empty() && before.size() == place;
  if ((runs_on || in_word) && !of_field) return {};
  const bool accepted =
      !in_prose || of_field ||
      is_one_of(without_leading(subject, "0123456789"), {"", "applied", "measured", "chi", "m", "t", "oe", "koe", "k"});
  const bool announced = !mark->needs_colon || without_leading(rest, " ").find_first_of(":=") == 0;
  const std::optional<FieldDirection> direction = take_axis(rest, mark->normal);
  if (!direction || !accepted) return {{.unread = announced && !runs_on && (accepted || !is_word)}};
  // The H of "H || c (T)" and of "M/H || c" names the column.
  const std::size_t begin = before.size() - subject.size();
  const bool loses_subject = of_field && (in_prose || (begin > 0 && text[begin - 1] != '/'));
  return {{direction}, loses_subject ? begin : place, text.size() - rest.size()};
}

/// "chi_c", "chi [110]" or "c axis", with the direction from `place` on.
FoundDirection bare_axis_at(std::string_view text, std::size_t place, bool in_prose) {
  const std::string_view before = text.substr(0, place);
  if (!last_word(before).empty() || contains(" _:=", text.substr(place, 1))) return {};
  const bool subscript =
      before.ends_with('_') && is_one_of(last_word(without_trailing(before, "_")), {"chi", "chit", "m"});
  std::string_view rest = text.substr(place);
  if (in_prose && !subscript && !without_trailing(before, " ").empty()) return {};
  const std::optional<FieldDirection> direction = is_digit(rest.front()) ? std::nullopt : take_axis(rest, false);
  if (!direction || direction->name == "ac" || (!rest.empty() && is_digit(rest.front()))) return {};
  const std::string_view phrase = text.substr(place, text.size() - rest.size() - place);
  const bool crystal = direction->named.front().basis != Basis::cartesian;
  const bool marked = crystal && (phrase.ends_with("axis") || phrase.ends_with("plane") || phrase.starts_with('['));
  if (!marked && !(subscript && is_small_letter(phrase.front()))) return {};
  return {{direction, subscript && phrase.ends_with('\'')}, place, place + phrase.size()};
}

}  // namespace

DirectionPhrase take_direction(std::string& plain, bool in_prose) {
  DirectionPhrase all;
  for (std::size_t place = 0; place < plain.size(); ++place) {
    FoundDirection found = relation_at(plain, place, in_prose);
    if (!found.direction && !found.unread) found = bare_axis_at(plain, place, in_prose);
    all.unread = all.unread || found.unread || (found.direction && all.direction && found.direction != all.direction);
    if (!found.direction) continue;
    all.direction = found.direction;
    const std::size_t begin = without_trailing(std::string_view(plain).substr(0, found.begin), " _").size();
    plain.erase(begin, found.end - begin);
    place = begin;
  }
  // With an angle, as in "H || c, 30 deg off", the field is not along the axis.
  const bool tilted = all.direction && (contains(plain, "deg") || contains(plain, "tilt")) && !contains(plain, "degc");
  if (all.unread || tilted) return {.unread = true};
  for (const std::string_view word : {"powder", "polycrystal"}) {
    const std::size_t place = plain.find(word);
    if (place == std::string::npos || all.direction || contains(plain, "xrd") || contains(plain, "x-ray")) continue;
    all.direction = powder_average();
    plain.erase(place, first_word(std::string_view(plain).substr(place)).size());
  }
  return all;
}

std::optional<FieldDirection> parse_direction(std::string_view text) {
  std::string plain = plain_spelling(text);
  if (plain.find_first_of("[(<") != 0 && std::ranges::count(plain, ',') == 2) {
    if (const std::optional<NamedAxis> axis = numbered_axis(plain, Basis::cartesian))
      return direction_of(plain, {*axis}, false);
  }
  std::string_view rest = plain;
  if (std::optional<FieldDirection> direction = take_axis(rest, false); direction && rest.empty()) return direction;
  const std::optional<FieldDirection> direction = take_direction(plain, true).direction;
  return is_one_of(trimmed(plain), {"", "chi", "m"}) ? direction : std::nullopt;
}

std::string direction_label(const FieldDirection& direction) {
  if (direction.axes.size() == 3) return direction.name;
  return (direction.name.starts_with("perp") ? "H " : "H || ") + printable(direction.name);
}

PlacedDirection place_direction(const FieldDirection& direction, const Lattice& lattice) {
  if (std::ranges::count(direction.named, Basis::cartesian, &NamedAxis::basis) == std::ssize(direction.named)) {
    return {direction.axes};
  }
  const CrystalAxes crystal = crystal_axes(lattice);
  PlacedDirection placed{cartesian_axes(direction, crystal.abc)};
  double overlap = 0;
  std::vector<std::string> vectors;
  for (Triple one : placed.axes) {
    for (const Triple& other : direction.axes)
      overlap += std::pow(std::inner_product(one.begin(), one.end(), other.begin(), 0.0), 2);
    for (double& component : one) component = std::round(component * 1e4) / 1e4 + 0.0;
    vectors.push_back(fmt::format("({:g})", fmt::join(one, ", ")));
  }
  const std::string where =
      fmt::format("{}{}", vectors.size() == 2 ? "the plane of " : "", fmt::join(vectors, " and "));
  if (!crystal.known) {
    placed.warning =
        fmt::format("{}, so '{}' is taken for {}; {}give its Cartesian vector to --direction",
                    lattice.axes_lost ? "the results file is from a release that did not keep the crystal's axes"
                                      : "the lattice's vectors do not show the crystal's axes",
                    direction.name, where,
                    lattice.axes_lost ? "run the job again into a new file, with its CIF or with 'axes', or "
                                      : "give the lattice its 'axes', or ");
  } else if (overlap < static_cast<double>(vectors.size()) - 1e-9) {
    placed.note = fmt::format("in the Cartesian axes of the model, '{}' is {}", direction.name, where);
  }
  return placed;
}

}  // namespace lcse
