#include "routes/correlations/pair_subtraction.hpp"

namespace lcse {

PairSubtraction::PairSubtraction(const PairTables& tables, const Scale& scale, const Casimirs& casimirs,
                                 const SpinGraph& skeleton, const FrequencySum& frequency_sum, int order, Timing timing)
    : scale_(scale),
      casimirs_(casimirs),
      frequency_sum_(frequency_sum),
      spins_(skeleton.spins),
      order_(order),
      timing_(timing),
      width_(channels_of(Timing::dynamics, order)),
      subs_(tables, scale, ClosingOrder(skeleton.graph).graph, skeleton.spins) {}

std::vector<Integer> PairSubtraction::weights(const Multigraph& graph, const Integer& moment,
                                              const std::vector<Integer>& response) {
  sums_.assign(static_cast<std::size_t>(triangle_size(graph.vertices)) * width_, {});
  const ClosingOrder ordered(graph);
  const Multiplicities whole = multiplicities_of(ordered.graph);
  add_single_edges(ordered.graph);
  for_each_split(ordered, {.rest_leaves = 2, .part_holds_first = false},
                 [&](Multiplicities chosen, int order, int ways) {
                   Sub* part = subs_.block(chosen);
                   if (part == nullptr) return;
                   Sub& rest = subs_[whole - chosen];
                   const Integer factor = scale_.join(order, order_ - order) * ways;
                   add_static(*part, rest, factor);
                   add_dynamic(*part, rest, factor);
                 });

  const int channels = channels_of(timing_, order_);
  std::vector<Integer> result(response.size());
  for (int i = 0; i < graph.vertices; ++i) {
    for (int j = 0; j <= i; ++j) {
      const std::size_t first = static_cast<std::size_t>(triangle_index(i, j)) * channels;
      const Integer* y = &response[first];
      const Integer* sums = sums_of(i, j);
      Integer* out = &result[first];
      if (i == j) out[0] = moment * casimirs_.of(spins_[i]);
      out[0].add_product(y[0], -1);
      out[0].add_product(sums[0].divided_exactly(casimirs_.product()), -1);
      Integer subtracted = frequency_sum_({sums + 2, sums + width_});
      subtracted += sums[1];
      if (timing_ == Timing::equal_time) {
        out[0] += subtracted;
        continue;
      }
      for (int channel = 1; channel < channels; ++channel) {
        out[channel] = y[channel];
        out[channel].add_product(channel == 1 ? subtracted : sums[channel], -1);
      }
      out[1].add_product(y[0], -1);
    }
  }
  return result;
}

/// A single edge has F = -c_i c_k / 3.
void PairSubtraction::add_single_edges(const Multigraph& graph) {
  const Multiplicities whole = multiplicities_of(graph);
  for (int index = 0; index < graph.size; ++index) {
    const Edge edge = graph.edges[index];
    const Integer unit = (scale_.ratio(order_, order_ - 1) * casimirs_.product()).divided_exactly(3) * -edge.count;
    const std::array factors{unit * casimirs_.of(spins_[edge.from]), unit * casimirs_.of(spins_[edge.to])};
    for (const auto& [k, j, l, value] : subs_.entries(subs_.statics(subs_[whole - one_edge(index)]))) {
      if (has(edge.ends(), k) && edge.other(k) >= j) {
        sums_of(edge.other(k), j)[0].add_product(value, factors[k == edge.to ? 0 : 1]);
      }
    }
  }
}

void PairSubtraction::add_static(Sub& part, Sub& rest, const Integer& factor) {
  const SubCorrelators::SparseMatrix& matrix = subs_.statics(rest);
  if ((matrix.rows & part.block) == 0) return;
  const StoredPairs& stored = subs_.stored(part);
  for (const auto& [k, j, l, value] : subs_.entries(matrix)) {
    const VertexSet rows = part.block & ~below(j);
    if (!has(part.block, k) || rows == 0) continue;
    const Integer scaled = casimirs_.are_alike() ? value * factor : value * factor * casimirs_.share(spins_[k]);
    for (const int i : Members(rows)) sums_of(i, j)[0].add_product(stored.weight(i, k, 0), scaled);
  }
}

// Sigma and Y are each minus the sum of their g_l, so their product enters the g_l with a minus sign.
void PairSubtraction::add_dynamic(Sub& part, Sub& rest, const Integer& factor) {
  if (!rest.moment.is_zero()) {
    const StoredPairs& stored = subs_.stored(part);
    const Integer scaled = rest.moment * factor;
    const int first = timing_ == Timing::dynamics ? 2 : 1;
    const int end = timing_ == Timing::dynamics ? channels_of(timing_, part.order) : 2;
    for (const int i : Members(part.block)) {
      for (const int j : Members(part.block & below(i + 1))) {
        Integer* sums = sums_of(i, j);
        for (int channel = first; channel < end; ++channel)
          sums[channel].add_product(stored.weight(i, j, channel), scaled);
      }
    }
  }
  const SubCorrelators::SparseMatrix& matrix = subs_.bond_times_dynamics(rest);
  if ((matrix.rows & part.block) == 0) return;
  const StoredPairs& stored = subs_.stored(part);
  const Integer negated = factor * -1;
  for (const auto& [k, j, l, value] : subs_.entries(matrix)) {
    if (!has(part.block, k)) continue;
    const Integer scaled = value * negated;
    for (const int i : Members(part.block & ~below(j))) {
      Integer* sums = sums_of(i, j) + l;
      for (int channel = 2; channel < channels_of(Timing::dynamics, part.order); ++channel) {
        sums[channel].add_product(stored.weight(i, k, channel), scaled);
      }
    }
  }
}

}  // namespace lcse
