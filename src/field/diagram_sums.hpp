// The sum of the cumulants of all diagrams of one order, over their places in the lattice.
#pragma once

#include <string>
#include <vector>

#include "embed/search_items.hpp"
#include "field/diagram_cumulants.hpp"
#include "field/line_terms.hpp"

namespace lcse::field {

class DiagramSums {
 public:
  /// `skeletons` are the keys of those that fit the lattice, without the single vertex.
  DiagramSums(const Embedder& embedder, const LineTerms& terms, const std::vector<std::string_view>& skeletons,
              int order);

  /// The diagrams that may occur. Their leafless parts are among those of lower orders.
  [[nodiscard]] DiagramList diagrams() const;
  /// Per site, in the variables of `terms`. The cumulants of diagrams() must have been required.
  [[nodiscard]] Polynomial sum(Runner& runner, const DiagramCumulants& cumulants) const;

 private:
  const Embedder& embedder_;
  const LineTerms& terms_;
  int order_;
  SearchItems items_;
};

}  // namespace lcse::field
