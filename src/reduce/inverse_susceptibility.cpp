// With X the matrix of static susceptibilities between vertices, the response is Y = Z X and the inverse is G = 1 / X.
// So Y G = Z as power series, and the terms of Z are the moments M. Summing over the splits of m,
//
//     G(m) = M(m) - Y(m) - sum of G(part) Y(rest),
//
// and likewise for row sums and totals. Y_ij(m) is the moment of m closed by a new vertex that is joined to i and j.
// Total S^z is conserved, so its row sums need only the moments of m closed by an edge from i to j.
#include "reduce/inverse_susceptibility.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "reduce/sub_responses.hpp"
#include "reduce/total_responses.hpp"
#include "support/invariant.hpp"

namespace lcse {
namespace {

/// Calls visit(i, j) for each pair of vertices whose closed graph goes into the response.
template <class Visitor>
void for_each_pair(int vertices, Detail detail, Visitor visit) {
  for (int i = 0; i < vertices; ++i) {
    for (int j = 0; j < i + (detail == Detail::matrix ? 1 : 0); ++j) visit(i, j);
  }
}

Multigraph closed_between(Multigraph graph, int i, int j, Detail detail) {
  graph.add_path(i, j, detail == Detail::matrix ? 2 : 1);
  return graph;
}

std::vector<Integer> row_sums(const std::vector<Integer>& matrix, int vertices) {
  std::vector<Integer> sums(vertices);
  for (int i = 0; i < vertices; ++i) {
    for (int j = 0; j < vertices; ++j) sums[i] += matrix[triangle_index(i, j)];
  }
  return sums;
}

/// Cuts rows of a list into runs of graphs on one skeleton. Gives the start of each run, and then the end of the last.
std::vector<std::uint32_t> runs_on_skeletons(const Table& graphs, const std::vector<std::uint32_t>& rows) {
  constexpr std::uint32_t longest_run = 512;
  std::vector<std::uint32_t> starts;
  Multigraph last;
  for (std::uint32_t i = 0; i < rows.size(); ++i) {
    const Multigraph graph = Multigraph::from_key(graphs[rows[i]].value);
    const bool goes_on = std::ranges::equal(graph, last, {}, &Edge::ends, &Edge::ends);
    if (!goes_on || i - starts.back() == longest_run) starts.push_back(i);
    last = graph;
  }
  starts.push_back(rows.size());
  return starts;
}

/// Puts the edges of graphs on one skeleton into the closing order, which is the same for all.
ClosingOrder order_alike(std::span<Multigraph> graphs) {
  Multigraph numbered = graphs.front();
  for (int index = 0; index < numbered.size; ++index) numbered.edges[index].count = index;
  const ClosingOrder ordered(numbered);
  for (Multigraph& graph : graphs) {
    const Multigraph given = graph;
    std::ranges::transform(ordered.graph, graph.begin(), [&](Edge edge) { return given.edges[edge.count]; });
  }
  return ordered;
}

class Solver {
 public:
  Solver(const ResponseTables& tables, const Scale& scale, const Moments& moments, int order, Detail detail)
      : scale_(scale),
        moments_(moments),
        order_(order),
        detail_(detail),
        subs_(tables, scale, detail == Detail::matrix) {}

  /// Adds a row for each graph. They have one skeleton, and so share their parts.
  void solve(std::span<Multigraph> graphs, bool in_sectors, Table& rows) {
    ClosingOrder ordered = order_alike(graphs);
    vertices_ = graphs.front().vertices;
    subs_.start(graphs.front());
    const std::vector<MomentAndTotal> totals = in_sectors ? totals_of(graphs) : std::vector<MomentAndTotal>();
    for (std::size_t index = 0; index < graphs.size(); ++index) {
      ordered.graph = graphs[index];
      result_.clear();
      in_sectors ? take_total(totals[index]) : respond(graphs[index]);
      subtract_parts(ordered);
      subtract_single_edges(ordered.graph);
      if (detail_ == Detail::matrix) result_.inverse_rows = row_sums(result_.inverse, vertices_);
      for (const Integer& sum : result_.inverse_rows) result_.inverse_total += sum;
      const Canonical form = canonical(graphs[index]);
      rows.insert(form.key.bytes(), result_.encode(form, vertices_, detail_));
    }
  }

 private:
  std::vector<MomentAndTotal> totals_of(std::span<const Multigraph> graphs) {
    const auto without_edge = [&](const Multigraph& graph, int edge) {
      const Multiplicities left = multiplicities_of(graph) - one_edge(edge);
      MomentAndTotal lower;
      if (SubResponses::Part* part = subs_.part(left)) lower.moment = subs_.weights(*part).moment();
      const SubResponses::Rest rest = subs_.rest(left);
      for (const int vertex : Members(rest.support)) lower.total += subs_.rows(rest)[vertex];
      return lower;
    };
    return total_responses(graphs, without_edge, moments_, scale_);
  }

  /// Starts the total of the inverse at that of M - Y.
  void take_total(const MomentAndTotal& whole) {
    result_.inverse_rows.resize(vertices_);
    result_.inverse_total = whole.moment * vertices_;
    result_.inverse_total.add_product(whole.total, -1);
  }

  /// Sets the response, and starts the inverse at M - Y.
  void respond(const Multigraph& graph) {
    if (detail_ != Detail::total) result_.moment = moments_(graph);
    closed_.clear();
    for_each_pair(vertices_, detail_, [&](int i, int j) { closed_.push_back(closed_between(graph, i, j, detail_)); });
    moments_.look_up_all(closed_, closed_moments_);
    const Integer* moment = closed_moments_.data();
    if (detail_ == Detail::matrix) {
      const Integer divisor = scale_.casimir() * scale_.casimir() * scale_.ratio(order_ + 2, order_);
      for_each_pair(vertices_, detail_, [&](int i, int j) {
        result_.response.push_back((*moment++ * 3).divided_exactly(divisor));
        result_.inverse.push_back(result_.response.back() * -1);
        if (i == j) result_.inverse.back() += result_.moment;
      });
      result_.response_rows = row_sums(result_.response, vertices_);
      return;
    }
    result_.response_rows.resize(vertices_);
    for_each_pair(vertices_, detail_, [&](int i, int j) {
      result_.response_rows[i] += *moment;
      result_.response_rows[j] += *moment++;
    });
    const Integer divisor = scale_.casimir() * scale_.ratio(order_ + 1, order_);
    for (Integer& sum : result_.response_rows) {
      sum = sum.divided_exactly(divisor);
      result_.inverse_rows.push_back(sum * -1);
      sum += result_.moment;
    }
  }

  /// The inverse of a single edge is minus its response.
  void subtract_single_edges(const Multigraph& graph) {
    const Multiplicities whole = multiplicities_of(graph);
    const Integer weight = subs_.edge_response() * scale_.join(1, order_ - 1);
    for (int index = 0; index < graph.size; ++index) {
      const SubResponses::Rest rest = subs_.rest(whole - one_edge(index));
      if (rest.support == 0) continue;
      const Edge edge = graph.edges[index];
      const Integer factor = weight * edge.count;
      add_row(edge.from, edge.to, factor, rest);
      add_row(edge.to, edge.from, factor, rest);
    }
  }

  void subtract_parts(const ClosingOrder& ordered) {
    const Multiplicities whole = multiplicities_of(ordered.graph);
    const std::vector<Split> splits = list_splits(ordered, {.rest_leaves = 2, .part_holds_first = false});
    // All parts come first, so that the new ones can be looked up together.
    parts_.resize(splits.size());
    std::size_t count = 0;
    for (const Split& split : splits) {
      parts_[count] = {subs_.part(split.part), split.ways};
      count += parts_[count].first != nullptr ? 1 : 0;
    }
    subs_.load_new_parts();
    for (const auto& [part, ways] : std::span(parts_.data(), count)) {
      const SubResponses::Rest rest = subs_.rest(whole - part->multiplicities);
      subtract(*part, rest, scale_.join(part->order, order_ - part->order) * -ways);
    }
  }

  void subtract(SubResponses::Part& part, SubResponses::Rest rest, const Integer& factor) {
    const VertexSet shared = part.vertices & rest.support;
    const StoredResponse& weights = subs_.weights(part);
    if (detail_ == Detail::total) {
      Integer sum;
      for (const int k : Members(shared)) sum.add_product(weights.inverse_row(k), subs_.rows(rest)[k]);
      result_.inverse_total.add_product(sum, factor);
      return;
    }
    for (const int k : Members(shared)) {
      if (detail_ == Detail::matrix) {
        for (const int i : Members(part.vertices)) add_row(i, k, weights.inverse(i, k) * factor, rest);
        continue;
      }
      const Integer row = subs_.rows(rest)[k] * factor;
      for (const int i : Members(part.vertices)) result_.inverse_rows[i].add_product(weights.inverse(i, k), row);
    }
  }

  /// Adds factor times row k of the rest's response to row i of the inverse.
  void add_row(int i, int k, const Integer& factor, SubResponses::Rest rest) {
    if (detail_ != Detail::matrix) return result_.inverse_rows[i].add_product(factor, subs_.rows(rest)[k]);
    for (const int j : Members(rest.support & below(i + 1))) {
      result_.inverse[triangle_index(i, j)].add_product(factor, subs_.matrix(rest)[triangle_index(k, j)]);
    }
  }

  const Scale& scale_;
  const Moments& moments_;
  int order_;
  Detail detail_;
  SubResponses subs_;
  int vertices_ = 0;
  Response result_;
  // Kept for their memory:
  std::vector<Multigraph> closed_;
  std::vector<Integer> closed_moments_;
  std::vector<std::pair<SubResponses::Part*, int>> parts_;  // with the ways to choose them
};

}  // namespace

std::string InverseSusceptibility::table_name(int order, Detail detail) const {
  return fmt::format("reduce/inverse/{}/{}/{}", scale_.name(), order, name_of(detail));
}

void InverseSusceptibility::require(const MultigraphList& list, int order, Detail detail) {
  tables_.add_order({&runner_.table(table_name(order, Detail::total)), &runner_.table(table_name(order, Detail::rows)),
                     &runner_.table(table_name(order, Detail::matrix))});
  // The closed graphs of the top order are the largest table of all, and serve only these totals. Graphs that differ in
  // their number of vertices have no closed graph in common, as the loops differ, so they can take turns in memory.
  const bool in_turns = detail == Detail::total && scale_.is_spin_half();
  PerVertex<std::vector<std::uint32_t>> turns;
  ensure(list.graphs.size() >> 32 == 0, "an order has fewer than 2^32 multigraphs");
  for (std::uint32_t row = 0; row < list.graphs.size(); ++row) {
    turns[in_turns ? vertices_of_key(list.graphs[row].key) : 0].push_back(row);
  }
  for (int vertices = max_vertices - 1; vertices >= 0; --vertices) {
    const std::string turn = in_turns ? fmt::format("/{}_vertices", vertices) : "";
    compute(list, turns[vertices], fmt::format("inverse/{}/{}{}", list.name, name_of(detail), turn), order, detail);
  }
}

void InverseSusceptibility::compute(const MultigraphList& list, const std::vector<std::uint32_t>& rows,
                                    const std::string& name, int order, Detail detail) {
  const auto graph_of = [&](std::uint32_t row) { return Multigraph::from_key(list.graphs[row].value); };
  std::vector<std::uint32_t> missing;
  for (const std::uint32_t row : rows) {
    if (!tables_.find(list.graphs[row].key, order, detail)) missing.push_back(row);
  }
  if (missing.empty()) return;

  const std::vector<std::uint32_t> runs = runs_on_skeletons(list.graphs, missing);
  // From all the rows, so that a resumed run makes the same choice.
  const std::size_t skeletons =
      (missing.size() == rows.size() ? runs : runs_on_skeletons(list.graphs, rows)).size() - 1;
  const bool in_sectors = detail == Detail::total && scale_.is_spin_half() &&
                          is_quicker_in_sectors(graph_of(rows.front()).vertices, order, rows.size(), skeletons);

  // The items are all the rows, as resuming needs the same list even if more weights are known by then.
  const auto list_closures = [&](std::size_t item, const GraphVisitor& visit) {
    if (!std::ranges::binary_search(missing, rows[item])) return;
    const Multigraph graph = graph_of(rows[item]);
    if (detail != Detail::total || in_sectors) visit(graph);
    if (!in_sectors)
      for_each_pair(graph.vertices, detail, [&](int i, int j) { visit(closed_between(graph, i, j, detail)); });
  };
  const auto reduce = [&](std::size_t begin, std::size_t end, Table& solved) {
    Solver solver(tables_, scale_, moments_, order, detail);
    std::vector<Multigraph> on_skeleton;
    for (std::size_t item = begin; item < end; ++item) {
      on_skeleton.clear();
      for (std::uint32_t i = runs[item]; i < runs[item + 1]; ++i) on_skeleton.push_back(graph_of(missing[i]));
      solver.solve(on_skeleton, in_sectors, solved);
    }
  };
  const auto run = [&] {
    runner_.run({Stage::reduce, order, table_name(order, detail), Merge::fill, runs.size() - 1, reduce});
  };
  const GraphList closed{name, order, rows.size(), list_closures};
  if (detail == Detail::total && !in_sectors) return moments_.require_briefly(closed, run);
  moments_.require(closed);
  run();
}

}  // namespace lcse
