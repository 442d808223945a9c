#include "embed/terms.hpp"

#include <bit>

#include "algebra/integer_rows.hpp"
#include "support/error.hpp"

namespace lcse {

std::string_view Term::key() const {
  const std::string_view bytes(reinterpret_cast<const char*>(this), sizeof(Term));
  return bytes.substr(0, bytes.find_last_not_of('\0') + 1);
}

Term Term::from_key(std::string_view key) {
  std::array<char, sizeof(Term)> bytes{};
  if (key.size() > bytes.size()) throw Error("a stored term is malformed");
  key.copy(bytes.data(), key.size());
  return std::bit_cast<Term>(bytes);
}

void write_term(Table& rows, const Term& term, const Integer& value) {
  if (!value.is_zero()) insert_integer(rows, term.key(), value);
}

Terms read_terms(const Table& rows) {
  Terms terms;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    std::string_view bytes = rows[row].value;
    Integer value = Integer::take_from(bytes);
    if (!value.is_zero()) terms.emplace(Term::from_key(rows[row].key), std::move(value));
  }
  return terms;
}

void TermConverter::add(Polynomial& polynomial, const Term& term, Rational factor, bool times_casimir) const {
  Powers powers(model_.lattice.couplings.size());
  int order = 0;
  for (std::size_t index = 0; index < adjacency_.colours.size(); ++index) {
    const Colour& colour = adjacency_.colours[index];
    const int power = term.powers[index + 1];
    powers[colour.coupling] += power;
    order += power;
    for (int i = 0; i < power && colour.ratio != 1; ++i) factor *= colour.ratio;
  }
  factor <<= 2 * term.powers[0];
  factor >>= 2 * order;
  if (order % 2 != 0) factor = -factor;
  if (model_.spin.is_symbolic()) {
    powers.push_back(term.powers[0] + (times_casimir ? 1 : 0));
  } else if (times_casimir) {
    factor *= model_.spin.casimir();
  }
  add_term(polynomial, powers, factor);
}

}  // namespace lcse
