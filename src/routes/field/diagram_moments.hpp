// The table of moments of diagrams: the mean of their operators for free spins in the field, averaged over orderings.
//
// Only z z crosses a bridge, and the mean of either side does not depend on the time at which it does. So a moment is
// the product of those of the diagram's bridgeless pieces, on each of which the bridges are legs. A piece of atoms goes
// to the kernel, and any other is a sum over the splittings of one of its vertices.
//
// A weight of n operators is held times D(n - 1) of weights/scale.hpp for spin 1/2, and times Q of free_spin.hpp for
// each end of a line on a spin.
#pragma once

#include <string>
#include <vector>

#include "routes/field/diagram.hpp"
#include "routes/field/tanh_polynomial.hpp"
#include "support/step.hpp"
#include "weights/scale.hpp"

namespace lcse::field {

class DiagramMoments {
 public:
  explicit DiagramMoments(Runner& runner) : runner_(runner) {}

  /// Computes the moments of these diagrams that the table lacks.
  void require(const DiagramList& diagrams);
  /// The moment of a diagram that was required.
  [[nodiscard]] TanhPolynomial operator()(const Diagram& diagram) const;

  [[nodiscard]] const Scale& scale() const { return scale_; }

 private:
  using Keys = std::vector<std::string_view>;

  void compute_atoms(const Keys& keys, int order);
  /// sum += factor * moment, on the denominator of `order` operators.
  void add_moment(TanhPolynomial& sum, const Diagram& diagram, Integer factor, int order) const;
  [[nodiscard]] TanhPolynomial sum_over_splittings(const Diagram& piece) const;

  Runner& runner_;
  Scale scale_{Spin{1}};
  std::vector<const Table*> tables_;  // by the number of vertices that are not atoms
};

/// The row of a diagram whose weight an earlier step has computed.
std::string_view stored_row(const Table& table, std::string_view key);

}  // namespace lcse::field
