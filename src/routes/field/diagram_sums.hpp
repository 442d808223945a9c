// F of mean_field.hpp at one order: the sum over all diagrams m and their places in the lattice of
//
//     K(m) * the product over its lines of factor^count / count!,
//
// with K from diagram_cumulants.hpp, and the factors from line_terms.hpp for the bonds and sites that the lines lie on.
#pragma once

#include <string>
#include <vector>

#include "embed/search_items.hpp"
#include "routes/field/diagram_cumulants.hpp"
#include "routes/field/line_terms.hpp"
#include "routes/one_coupling/cluster_weights.hpp"

namespace lcse::field {

class DiagramSums {
 public:
  /// `skeletons` are the keys of those that fit the lattice, without the single vertex.
  DiagramSums(const Embedder& embedder, const LineTerms& terms, const std::vector<std::string_view>& skeletons,
              int order);

  /// The diagrams that may occur on more vertices than `above`.
  [[nodiscard]] DiagramList diagrams(int above) const;
  /// Per site, in the variables of `terms`. The cumulants of diagrams(traced.vertices()) must have been required.
  /// The smaller skeletons are traced here, unless the sums are finished.
  [[nodiscard]] Polynomial sum(Runner& runner, const DiagramCumulants& cumulants, ClusterWeights traced) const;

 private:
  const Embedder& embedder_;
  const LineTerms& terms_;
  int order_;
  SearchItems items_;
};

}  // namespace lcse::field
