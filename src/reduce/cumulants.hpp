// The table of cumulants, which are the weights of the free energy. As Z = exp(ln Z), they follow from the moments by
//
//     K(m) = M(m) - sum of K(part) M(rest)
//
// over the splits whose part holds one chosen edge and is connected, and in which neither side has a bridge. For
// an edge taken four times, the chosen copy has three possible partners: K = 21 - 3 * (3 * 3) = -6.
#pragma once

#include "weights/moments.hpp"

namespace lcse {

class Cumulants {
 public:
  Cumulants(Runner& runner, const Scale& scale, Moments& moments) : runner_(runner), scale_(scale), moments_(moments) {}

  /// Computes the cumulants of these graphs, whose bridgeless parts must have been required before.
  void require(const GraphList& graphs);

  /// The cumulant of a graph that was required, times the denominator of its order.
  [[nodiscard]] Integer operator()(const Multigraph& graph) const { return look_up(graph, Column::cumulant); }

 private:
  enum class Column : std::uint8_t { cumulant, moment };

  [[nodiscard]] std::string table_name(int edges) const;
  [[nodiscard]] Integer look_up(Multigraph graph, Column column) const;
  [[nodiscard]] std::string compute_row(const Multigraph& graph) const;

  Runner& runner_;
  const Scale& scale_;
  Moments& moments_;
  std::vector<const Table*> tables_;  // by the order of the contracted graph
};

}  // namespace lcse
