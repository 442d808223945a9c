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
#include <optional>
#include <span>

#include "reduce/sub_responses.hpp"
#include "reduce/total_responses.hpp"
#include "support/invariant.hpp"

namespace lcse {
namespace {

/// Calls visit(i, j, closed graph) for each graph whose moment goes into the response.
template <class Visitor>
void for_each_closure(const Multigraph& graph, Detail detail, Visitor visit) {
  const int length = detail == Detail::matrix ? 2 : 1;
  for (int i = 0; i < graph.vertices; ++i) {
    for (int j = 0; j < i + length - 1; ++j) {
      Multigraph closed = graph;
      closed.add_path(i, j, length);
      visit(i, j, closed);
    }
  }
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

class Solver {
 public:
  Solver(const ResponseTables& tables, const Scale& scale, const Moments& moments, int order, Detail detail)
      : scale_(scale),
        moments_(moments),
        order_(order),
        detail_(detail),
        subs_(tables, scale, detail == Detail::matrix) {}

  /// Adds a row for each graph. They have one skeleton, and so share their parts.
  void solve(std::span<const Multigraph> graphs, bool in_sectors, Table& rows) {
    const std::vector<Integer> totals = in_sectors ? total_responses(graphs, moments_, scale_) : std::vector<Integer>();
    vertices_ = graphs.front().vertices;
    for (std::size_t index = 0; index < graphs.size(); ++index) {
      ordered_.emplace(graphs[index]);
      if (index == 0) subs_.start(ordered_->graph);
      result_ = {};
      in_sectors ? take_total(graphs[index], totals[index]) : respond(graphs[index]);
      subtract_single_edges();
      subtract_parts();
      if (detail_ == Detail::matrix) result_.inverse_rows = row_sums(result_.inverse, vertices_);
      for (const Integer& sum : result_.inverse_rows) result_.inverse_total += sum;
      const Canonical form = canonical(graphs[index]);
      rows.insert(form.key.bytes(), result_.encode(form, vertices_, detail_));
    }
  }

 private:
  /// Starts the total of the inverse at that of M - Y.
  void take_total(const Multigraph& graph, const Integer& response) {
    result_.inverse_rows.resize(vertices_);
    result_.inverse_total = moments_(graph) * vertices_;
    result_.inverse_total.add_product(response, -1);
  }

  /// Sets the response, and starts the inverse at M - Y.
  void respond(const Multigraph& graph) {
    if (detail_ != Detail::total) result_.moment = moments_(graph);
    if (detail_ == Detail::matrix) {
      const Integer divisor = scale_.casimir() * scale_.casimir() * scale_.ratio(order_ + 2, order_);
      for_each_closure(graph, detail_, [&](int i, int j, const Multigraph& closed) {
        result_.response.push_back((moments_(closed) * 3).divided_exactly(divisor));
        result_.inverse.push_back(result_.response.back() * -1);
        if (i == j) result_.inverse.back() += result_.moment;
      });
      result_.response_rows = row_sums(result_.response, vertices_);
      return;
    }
    result_.response_rows.resize(vertices_);
    for_each_closure(graph, detail_, [&](int i, int j, const Multigraph& closed) {
      const Integer moment = moments_(closed);
      result_.response_rows[i] += moment;
      result_.response_rows[j] += moment;
    });
    const Integer divisor = scale_.casimir() * scale_.ratio(order_ + 1, order_);
    for (Integer& sum : result_.response_rows) {
      sum = sum.divided_exactly(divisor);
      result_.inverse_rows.push_back(sum * -1);
      sum += result_.moment;
    }
  }

  /// The inverse of a single edge is minus its response.
  void subtract_single_edges() {
    const Multigraph& graph = ordered_->graph;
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

  void subtract_parts() {
    const Multiplicities whole = multiplicities_of(ordered_->graph);
    for_each_split(*ordered_, {.rest_leaves = 2, .part_holds_first = false},
                   [&](Multiplicities chosen, int order, int ways) {
                     SubResponses::Part* part = subs_.part(chosen);
                     if (part == nullptr) return;
                     const SubResponses::Rest rest = subs_.rest(whole - chosen);
                     if ((part->vertices & rest.support) == 0) return;
                     subtract(*part, rest, scale_.join(order, order_ - order) * -ways);
                   });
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
    for (const int i : Members(part.vertices)) {
      for (const int k : Members(shared)) add_row(i, k, weights.inverse(i, k) * factor, rest);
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
  std::optional<ClosingOrder> ordered_;
  int vertices_ = 0;
  Response result_;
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
    if (!in_sectors) for_each_closure(graph, detail, [&](int, int, const Multigraph& closed) { visit(closed); });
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
