// The table of cumulants of diagrams, which are the weights of ln Z in a field:
//
//     K(m) = M(m) - sum of K(part) M(rest)
//
// over the splits whose part holds one chosen operator and is connected, and in which neither side has a leaf.
// They are held in the units of diagram_moments.hpp.
#pragma once

#include "routes/field/diagram_moments.hpp"

namespace lcse::field {

class DiagramCumulants {
 public:
  explicit DiagramCumulants(Runner& runner) : runner_(runner), moments_(runner) {}

  /// Computes the cumulants of these diagrams, whose leafless parts must have been required before.
  void require(const DiagramList& diagrams);

  /// The cumulant of a diagram of `order` operators that was required, without the sign of its key.
  [[nodiscard]] TanhPolynomial operator()(std::string_view key, int order) const;
  [[nodiscard]] const Integer& denominator(int order) const { return moments_.scale().denominator(order - 1); }

 private:
  enum class Column : std::uint8_t { cumulant, moment };

  /// Multiplies the sign of its key into `factor`.
  [[nodiscard]] TanhPolynomial look_up(const Diagram& diagram, Column column, Integer& factor) const;
  void subtract(TanhPolynomial& cumulant, const Diagram& part, const Diagram& rest, int ways) const;
  [[nodiscard]] std::string compute_row(const Diagram& diagram) const;

  Runner& runner_;
  DiagramMoments moments_;
  std::vector<const Table*> tables_;  // by order
};

}  // namespace lcse::field
