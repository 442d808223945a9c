// Y_ij at equal times is the moment of the graph with one more edge from i to j. At nu = 0 the extra edges pass through
// a new vertex, and for all frequencies through a clock. Total S^z is conserved, so Y_ii follows from the others.
#include "routes/correlations/pair_reduction.hpp"

#include <fmt/format.h>

#include <optional>

#include "routes/correlations/pair_subtraction.hpp"

namespace lcse {
namespace {

SpinGraph with_edge(SpinGraph closed, int i, int j) {
  closed.graph.join(i, j);
  return closed;
}

SpinGraph with_vertex(SpinGraph closed, int i, int j, std::uint16_t spin) {
  closed.spins[closed.graph.vertices] = spin;
  closed.graph.add_path(i, j, 2);
  return closed;
}

template <class Visitor>
void for_each_vertex_pair(const Multigraph& graph, Visitor visit) {
  for (int i = 1; i < graph.vertices; ++i) {
    for (int j = 0; j < i; ++j) visit(i, j);
  }
}

/// The row that StoredPairs reads. Each list has the same number of channels for every pair of vertices.
std::string encode_pairs(const Canonical& form, int vertices, const Integer& moment,
                         const std::vector<const std::vector<Integer>*>& lists) {
  PerVertex<int> vertex_at{};
  for (int vertex = 0; vertex < vertices; ++vertex) vertex_at[form.label[vertex]] = vertex;
  const std::size_t channels = lists.front()->size() / triangle_size(vertices);
  std::vector<const Integer*> values{&moment};
  values.reserve(1 + lists.size() * lists.front()->size());
  for (int i = 0; i < vertices; ++i) {
    for (int j = 0; j <= i; ++j) {
      for (const std::vector<Integer>* list : lists) {
        const Integer* first = &(*list)[triangle_index(vertex_at[i], vertex_at[j]) * channels];
        for (std::size_t channel = 0; channel < channels; ++channel) values.push_back(first + channel);
      }
    }
  }
  return FixedWidthList::encode(values);
}

}  // namespace

void PairReduction::for_each_distinct(const Multigraph& skeleton, const std::vector<VertexSpins>& all_spins,
                                      const SpinGraphVisitor& visit) const {
  Table seen;
  for (const VertexSpins& spins : all_spins) {
    for_each_multigraph(least_multigraph(skeleton), order_, [&](const Multigraph& graph) {
      if (seen.insert(tables_.key(canonical(graph), spins, below(graph.vertices)))) visit({graph, spins});
    });
  }
}

void PairReduction::require_moments(const Census& census, const SpinsOnSkeleton& spins_on, Timing timing) {
  const auto list = [&](bool timed, bool plain) {
    return [&, timed, plain](std::size_t item, const SpinGraphVisitor& visit) {
      const Multigraph skeleton = Multigraph::from_key(census.skeletons()[item]);
      for_each_distinct(skeleton, spins_on(skeleton), [&](const SpinGraph& graph) {
        if (plain) visit(graph);
        for_each_vertex_pair(graph.graph, [&](int i, int j) {
          if (timed) visit(with_vertex(graph, i, j, clock_vertex));
          if (plain && timing != Timing::dynamics) visit(with_edge(graph, i, j));
          if (plain && timing == Timing::statics) visit(with_vertex(graph, i, j, graph.spins[i]));
        });
      });
    };
  };
  const std::size_t items = census.skeletons().size();
  const bool timed = timing == Timing::dynamics;
  const bool alike = casimirs_.are_alike();
  if (timed || !alike) spin_moments_.require({last_table_, order_, items, list(timed, !alike)});
  if (!alike) return;
  alike_moments_.require({last_table_, order_, items, [&](std::size_t item, const GraphVisitor& visit) {
                            list(false, true)(item, [&](const SpinGraph& graph) { visit(graph.graph); });
                          }});
}

Integer PairReduction::moment_of(const SpinGraph& graph) const {
  if (casimirs_.are_alike()) return alike_moments_(graph.graph);
  const std::vector<Integer> values = spin_moments_(graph);
  return values.empty() ? Integer() : values.front();
}

std::vector<Integer> PairReduction::response_of(const SpinGraph& graph, const Integer& moment, Timing timing,
                                                const FrequencySum& frequency_sum) const {
  const std::size_t channels = channels_of(timing, order_);
  std::vector<Integer> response(triangle_size(graph.graph.vertices) * channels);
  const auto at = [&](int i, int j) { return &response[triangle_index(i, j) * channels]; };
  for (int i = 0; i < graph.graph.vertices; ++i) {
    std::fill_n(at(i, i), std::min<std::size_t>(channels, 2), moment * casimirs_.of(graph.spins[i]));
  }
  for_each_vertex_pair(graph.graph, [&](int i, int j) {
    Integer* y = at(i, j);
    if (timing == Timing::dynamics) {
      const std::vector<Integer> g = spin_moments_(with_vertex(graph, i, j, clock_vertex));
      for (std::size_t l = 0; l < g.size(); ++l)
        y[l == 0 ? 0 : l + 1] = g[l].divided_exactly(scale_.ratio(order_ + 2, order_));
      y[1] = frequency_sum({y + 2, y + channels});
      y[1] += y[0];
    } else {
      y[channels - 1] = moment_of(with_edge(graph, i, j)).divided_exactly(scale_.ratio(order_ + 1, order_));
    }
    if (timing == Timing::statics) {
      const Integer divisor = scale_.ratio(order_ + 2, order_) * casimirs_.of(graph.spins[i]);
      y[0] = (moment_of(with_vertex(graph, i, j, graph.spins[i])) * 3).divided_exactly(divisor);
    }
    if (timing == Timing::equal_time) return;
    // A row of Y does not depend on time. So Y_ii(tau) = c M + the sum over j of Y_ij(0) - Y_ij(tau).
    for (Integer* own : {at(i, i), at(j, j)}) {
      own[0] += y[1];
      for (std::size_t channel = 0; channel < channels; ++channel)
        own[channel].add_product(y[channel], channel == 1 ? 0 : -1);
    }
  });
  return response;
}

void PairReduction::advance(const Census& census, const SpinsOnSkeleton& spins_on, Timing timing, bool is_top) {
  ++order_;
  last_table_ = fmt::format("reduce/pairs/{}/{}/{}{}", casimirs_.name(), order_, name_of(timing), is_top ? "_top" : "");
  const FrequencySum frequency_sum(order_);
  const auto reduce = [&](std::size_t item, Table& rows) {
    const Multigraph skeleton = Multigraph::from_key(census.skeletons()[item]);
    std::optional<PairSubtraction> subtraction;
    VertexSpins present{};
    for_each_distinct(skeleton, spins_on(skeleton), [&](const SpinGraph& graph) {
      if (!subtraction || present != graph.spins) {
        subtraction.emplace(tables_, scale_, casimirs_, graph, frequency_sum, order_, timing);
        present = graph.spins;
      }
      const Integer moment = moment_of(graph);
      const std::vector<Integer> response = response_of(graph, moment, timing, frequency_sum);
      const std::vector<Integer> weights = subtraction->weights(graph.graph, moment, response);
      std::vector lists{&weights, &response};
      if (is_top) lists.pop_back();
      const Canonical form = canonical(graph.graph);
      rows.insert(tables_.key(form, graph.spins, below(skeleton.vertices)),
                  encode_pairs(form, skeleton.vertices, moment, lists));
    });
  };
  if (!runner_.finished(last_table_)) {
    require_moments(census, spins_on, timing);
    runner_.run({Stage::reduce, order_, last_table_, Merge::collect, census.skeletons().size(), each_item(reduce)});
  }
  tables_.add({&runner_.table(last_table_), timing, is_top});
}

}  // namespace lcse
