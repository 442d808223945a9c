// The terms of lattice sums: integer polynomials in x = -beta J / 4 for each colour of bond, with two labels.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <string>

#include "algebra/integer.hpp"
#include "model/adjacency.hpp"
#include "model/results.hpp"
#include "support/limits.hpp"
#include "support/table.hpp"

namespace lcse {

struct Term {
  /// Labels are orbits of sites, or an orbit of pairs in `first`, or one of these.
  static constexpr std::int32_t summed = -1;
  static constexpr std::int32_t free_energy = -2;

  std::int32_t first = summed;
  std::int32_t second = summed;
  /// The power of s.s, which is 0 unless the spin is symbolic, then that of each colour.
  std::array<std::uint8_t, 40> powers{};
  static_assert(limits::couplings < 40);

  /// The bytes of the members, without trailing zeros.
  [[nodiscard]] std::string_view key() const;
  static Term from_key(std::string_view key);
  auto operator<=>(const Term&) const = default;  // NOLINT(modernize-use-nullptr): a false alarm
};

using Terms = std::map<Term, Integer>;

/// Adds a row for a `sum` step, unless the value is 0.
void write_term(Table& rows, const Term& term, const Integer& value);
Terms read_terms(const Table& rows);

/// Turns terms into exact polynomials in beta J for each coupling, and S(S+1) if it is symbolic.
class TermConverter {
 public:
  TermConverter(const Model& model, const Adjacency& adjacency) : model_(model), adjacency_(adjacency) {}

  /// polynomial += term * factor, and times S(S+1) too if `times_casimir`.
  void add(Polynomial& polynomial, const Term& term, Rational factor, bool times_casimir = false) const;

 private:
  const Model& model_;
  const Adjacency& adjacency_;
};

}  // namespace lcse
