// The steps that fill the tables of the weights of coloured graphs: their moments, from the sum over axes or without
// axes, and then the subtraction. The weights depend on the model's matrices and spins, but not on its lattice or g.
// If all bonds are isotropic, the colours only give a factor, and the tables hold the graphs without them.
#pragma once

#include <memory>
#include <mutex>

#include "routes/anisotropy/axis_moments.hpp"
#include "routes/anisotropy/axis_sum.hpp"
#include "routes/anisotropy/coloured_subtraction.hpp"
#include "routes/anisotropy/isotropic_moments.hpp"

namespace lcse {

/// Weights are times Interactions::denominators, and without the 1 / m! of the multigraph.
class ColouredWeights {
 public:
  /// Weighs graphs for one thread. It keeps what it has worked out about bundles and forms for the next task.
  class Weigher {
   public:
    Weigher(const ColouredWeights& weights, SigmaDetail detail);

    /// The weights of a graph that was required, in any labelling. Those that are not stored are computed.
    /// They can be read until the next call.
    StoredWeights operator()(const ColouredGraph& coloured);
    BondMonomials monomials;

   private:
    friend class ColouredWeights;

    StoredWeights look_up(const ColouredGraph& block, const PerVertex<std::uint16_t>& numbers);
    std::string compute_row(const ColouredGraph& coloured);

    const ColouredWeights& weights_;
    SigmaDetail detail_;
    Bundles bundles_;
    ColouredForms forms_;
    AxisSum axis_sum_;
    GraphParts parts_;
    ColouredSubtraction subtraction_;
    MatrixSum scratch_{monomials};
    WeightMatrix couplings_;  // the factor of the last graph, if the model is isotropic
    std::string row_;         // the last that was computed
  };

  ColouredWeights(Runner& runner, const Interactions& interactions)
      : runner_(runner), interactions_(interactions), axis_moments_(runner, interactions) {}

  /// Computes the weights that the tables lack. The orders must come one after another, or have been required in an
  /// earlier run. Unless they are to be `stored`, this only prepares for computing them in `with_weigher`.
  void require(const ColouredList& graphs, SigmaDetail detail, bool stored = true);
  /// The same for all the coloured graphs of one order that fit the lattice.
  void require(const Embedding& embedding, Detail detail);

  /// Lends a Weigher for the detail that was last required. Any thread may call.
  void with_weigher(const std::function<void(Weigher&)>& work) const;
  /// The whole of Sigma for a graph that was required as a matrix, or a bare vertex. Labels are 3 * vertex + axis.
  [[nodiscard]] Terms sigma(const ColouredGraph& coloured) const;

 private:
  [[nodiscard]] std::string table_name(int order, SigmaDetail detail) const;
  /// The row with the most detail, which must be at least that given.
  [[nodiscard]] std::optional<std::string_view> find(std::string_view key, int order, SigmaDetail detail) const;
  [[nodiscard]] ColouredGraph as_stored(ColouredGraph coloured) const;
  [[nodiscard]] std::string key_of(const ColouredList& graphs, std::size_t item) const;
  void require_moments(const ColouredList& graphs, const std::vector<std::size_t>& missing);

  Runner& runner_;
  const Interactions& interactions_;
  AxisMoments axis_moments_;
  IsotropicMoments isotropic_moments_{runner_, interactions_};
  std::vector<std::array<const Table*, sigma_details.size()>> tables_;  // from order 1
  SigmaDetail detail_;

  mutable std::mutex mutex_;
  mutable std::vector<std::unique_ptr<Weigher>> idle_;
};

}  // namespace lcse
