// Y = X Z for the sub-multigraphs on one skeleton, remembered so that all multigraphs on it share the work.
//
// Y_ij of a graph is that of the component with both vertices, times the moments of the other components. It vanishes
// unless all bridges lie between i and j, and is then the product of Y along the chain of blocks, with 1/3 for each
// bridge. A lone vertex has Y = s.s at nu = 0, and 0 at every other frequency.
#pragma once

#include <deque>
#include <optional>
#include <span>

#include "graphs/chain.hpp"
#include "reduce/splits.hpp"
#include "routes/correlations/pair_weights.hpp"
#include "support/flat_map.hpp"

namespace lcse {

class SubCorrelators {
 public:
  /// A term of g_l in a sparse matrix over the skeleton's vertices. Several may add up at one place.
  struct Entry {
    int from;
    int to;
    int l;
    Integer value;
  };
  struct SparseMatrix {
    VertexSet rows = 0;  ///< those that have an entry
    std::size_t begin = 0;
    std::size_t end = 0;
  };

  /// What is known of one sub-multigraph. All values are times the denominator of its order.
  struct Sub {
    Multiplicities multiplicities = 0;
    int order = 0;
    VertexSet block = 0;  ///< its vertices if it is connected and bridgeless, and otherwise none
    std::optional<StoredPairs> stored{};
    Integer moment{};  ///< known once `statics` is
    std::optional<SparseMatrix> statics{};
    std::optional<SparseMatrix> dynamics{};
    std::optional<SparseMatrix> bond_times_dynamics{};
  };

  SubCorrelators(const PairTables& tables, const Scale& scale, const Multigraph& skeleton, const VertexSpins& spins)
      : tables_(tables), scale_(scale), skeleton_(skeleton), spins_(spins) {
    entries_.reserve(4096);
  }

  /// Null unless the sub-multigraph is connected and bridgeless.
  Sub* block(Multiplicities multiplicities);
  const StoredPairs& stored(Sub& block);

  Sub& operator[](Multiplicities multiplicities);
  /// Y at nu = 0.
  const SparseMatrix& statics(Sub& sub);
  /// The term of x Y / 3 at nu != 0: a sum over the edges, each followed by Y of the others.
  const SparseMatrix& bond_times_dynamics(Sub& sub);
  /// They last until another matrix is asked for.
  [[nodiscard]] std::span<const Entry> entries(const SparseMatrix& matrix) const {
    return {entries_.data() + matrix.begin, entries_.data() + matrix.end};
  }

 private:
  enum class Frequency : std::uint8_t { zero, other };

  /// Only the newest matrix can grow.
  [[nodiscard]] SparseMatrix new_matrix() const { return {0, entries_.size(), entries_.size()}; }
  void add(SparseMatrix& matrix, int from, int to, int l, const Integer& a, const Integer& b);

  Sub& block_within(const Multigraph& graph, VertexSet vertices);
  Scaled moment_without(const Multigraph& graph, const Blocks& blocks, VertexSet left_out);
  /// Calls visit(l, g_l of Y_ij) for a block, which is null for a lone vertex.
  template <class Visitor>
  void for_each_term(Sub* block, int i, int j, Frequency frequency, Visitor visit);
  SparseMatrix respond(Sub& sub, Frequency frequency);
  SparseMatrix respond_along_chain(const Multigraph& graph, const Blocks& blocks, Frequency frequency);

  const PairTables& tables_;
  const Scale& scale_;
  Multigraph skeleton_;
  VertexSpins spins_;
  std::deque<Sub> subs_;
  std::vector<Entry> entries_;  // of all matrices
  std::vector<Entry> beyond_;   // scratch for chains
  FlatMap<Multiplicities, Sub*> index_;
  FlatMap<Multiplicities, Sub*> blocks_;
};

}  // namespace lcse
