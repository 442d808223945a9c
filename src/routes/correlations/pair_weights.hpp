// The weights of the correlators, which only bridgeless multigraphs have.
//
// Let X_ij(nu) be the Matsubara correlator of s_i . s_j, x the matrix of bonds, and c the diagonal matrix of s.s.
// A correlation passes a bridge as a product, so a sum over chains of bridgeless blocks gives all of X:
//
//     nu = 0:     F c^-1 X = c               F is the inverse of the static susceptibility, apart from factors c
//     nu != 0:    X = Sigma + Sigma x X / 3   (Larkin's equation)
//
// F has terms on single edges too. For each pair of vertices, a multigraph of order n has these channels:
//
//     0        F
//     1        Sigma summed over all nu != 0, which is what the correlator at equal times needs of it
//     1 + l    g_l of Sigma (see routes/correlations/timed_moments.hpp), for l = 1 to n / 2
#pragma once

#include <array>
#include <string>
#include <vector>

#include "algebra/fixed_width_list.hpp"
#include "graphs/canonical.hpp"
#include "reduce/response.hpp"
#include "routes/correlations/spin_moments.hpp"
#include "support/table.hpp"

namespace lcse {

/// The correlators at order N need less of the weights of the last three orders.
enum class Timing : std::uint8_t {
  equal_time,  ///< one channel, F less the sum of Sigma. It serves the top order of the equal-time correlators alone
  statics,     ///< channels 0 and 1
  dynamics,    ///< all
};

inline const char* name_of(Timing timing) {
  return std::array{"equal_time", "static", "dynamic"}[static_cast<int>(timing)];
}

constexpr int channels_of(Timing timing, int order) {
  return timing == Timing::dynamics ? 2 + order / 2 : timing == Timing::statics ? 2 : 1;
}

/// The spins of a lattice. Sums that divide by s.s at a site multiply by its share, and divide once at the end.
class Casimirs {
 public:
  /// Takes Spin::twice for each site.
  Casimirs(std::vector<int> spins, const Scale& scale);

  [[nodiscard]] bool are_alike() const { return spins_.size() == 1; }
  [[nodiscard]] Integer of(int twice) const { return casimir_of(twice, scale_); }
  /// The product over the different spins.
  [[nodiscard]] const Integer& product() const { return product_; }
  /// product() / of(twice)
  [[nodiscard]] const Integer& share(int twice) const;
  /// Tells apart the tables of different spins.
  [[nodiscard]] std::string name() const { return (are_alike() ? "" : "unlike,") + scale_.name(); }

 private:
  const Scale& scale_;
  std::vector<int> spins_;
  std::vector<Integer> shares_;
  Integer product_ = 1;
};

/// A row of the table, read in place and indexed by the vertices of a graph of which it is a part.
///
/// The row is a FixedWidthList: the moment M, then for each pair of vertices its channels and, below the top order, the
/// same numbers for Y = X Z: g_0, Y at equal times, g_1, ... All are times the denominator of the graph's order.
class StoredPairs {
 public:
  StoredPairs(std::string_view row, const Canonical& form, VertexSet kept, int channels, int stride);

  [[nodiscard]] Integer moment() const { return values_[0]; }
  [[nodiscard, gnu::always_inline]] Integer weight(int i, int j, int channel) const {
    return values_[first_of(i, j) + channel];
  }
  /// g_l of Y
  [[nodiscard, gnu::always_inline]] Integer response(int i, int j, int l) const {
    return values_[first_of(i, j) + channels_ + (l == 0 ? 0 : l + 1)];
  }

 private:
  [[nodiscard]] int first_of(int i, int j) const { return 1 + stride_ * triangle_index(label_[i], label_[j]); }

  FixedWidthList values_;
  int channels_;
  int stride_;
  PerVertex<std::uint8_t> label_{};
};

/// The tables of the orders so far.
class PairTables {
 public:
  struct Order {
    const Table* rows;
    Timing timing;
    bool is_top;
  };

  explicit PairTables(bool alike_spins) : alike_spins_(alike_spins) {}
  void add(Order order) { orders_.push_back(order); }

  /// The canonical key, followed by the spins in canonical order unless all are alike. `kept` are the vertices of the
  /// graph that `spins` belongs to.
  [[nodiscard]] std::string key(const Canonical& form, const VertexSpins& spins, VertexSet kept) const;
  /// The row of the part of `graph` on the vertices `kept`.
  [[nodiscard]] StoredPairs load(const Multigraph& graph, const VertexSpins& spins, VertexSet kept) const;

 private:
  bool alike_spins_;
  std::vector<Order> orders_;  // from order 1
};

}  // namespace lcse
