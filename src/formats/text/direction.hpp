// The direction of the field, as files and users name it.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace lcse {

struct Lattice;

/// Three numbers, and the basis that they refer to.
struct NamedAxis {
  enum class Basis : std::uint8_t { cartesian, direct, reciprocal };

  std::array<double, 3> indices{};
  Basis basis = Basis::cartesian;

  bool operator==(const NamedAxis&) const = default;
};

struct FieldDirection {
  std::string name;  ///< "c*", "ab", "perp c", "[110]", "1,2,2" or "powder"
  /// Cartesian unit vectors to average over: one for an axis, two for a plane, three for a powder. The crystal's axes
  /// stand as x, y and z until `place_direction` is asked.
  std::vector<std::array<double, 3>> axes;
  std::vector<NamedAxis> named{};  ///< the axis, or those that span the plane
  bool normal = false;             ///< whether the field is perpendicular to them

  /// Whether both are the same in every crystal.
  bool operator==(const FieldDirection& other) const { return named == other.named && normal == other.normal; }
};

/// Along the crystal's axes: "c", "ab", "[110]", "[11-20]"; normal to its planes: "c*", "c'", "(001)", "(10-10)";
/// Cartesian: "z", "xy", "1,2,2"; "perp" before any of these; "powder"; or a phrase such as "H || c".
std::optional<FieldDirection> parse_direction(std::string_view text);

/// "H || c", "H perp c" or "powder"
std::string direction_label(const FieldDirection& direction);

/// Whether an option such as "z" picks out a curve along "c".
inline bool points_along(const std::optional<FieldDirection>& curve, const FieldDirection& option) {
  return curve && curve->axes == option.axes;
}

/// What a text says of the direction.
struct DirectionPhrase {
  std::optional<FieldDirection> direction{};
  bool unread = false;  ///< it names one that cannot be read, or several
};

/// From a plainly spelled text, which loses the phrase: "H || c", "B // [110]", "H ⊥ c", "chi_ab" or "powder".
/// In prose the field must be the subject, since "chains along b" is no direction of the field.
DirectionPhrase take_direction(std::string& plain, bool in_prose);

struct PlacedDirection {
  std::vector<std::array<double, 3>> axes;  ///< Cartesian, as in FieldDirection
  std::string note{};                       ///< gives them, unless a, b and c act like x, y and z
  std::string warning{};                    ///< if the crystal's axes are needed and unknown
};

PlacedDirection place_direction(const FieldDirection& direction, const Lattice& lattice);

}  // namespace lcse
