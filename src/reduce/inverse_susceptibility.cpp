// With Y the response, G the inverse and M the moment, Y G = M as power series. So, summing over the splits,
//
//     G(m) = M(m) - Y(m) - sum of G(part) Y(rest),
//
// and likewise for row sums and totals. Y_ij(m) is the moment of m with a new vertex joined to i and j. Total S^z is
// conserved, so its row sums need only the moments of m with an edge from i to j.
#include "reduce/inverse_susceptibility.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "reduce/sub_responses.hpp"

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

class Solver {
 public:
  Solver(const ResponseTables& tables, const Scale& scale, const Moments& moments, int order, Detail detail)
      : scale_(scale),
        moments_(moments),
        order_(order),
        detail_(detail),
        subs_(tables, scale, detail == Detail::matrix) {}

  Response solve(const Multigraph& graph) {
    ordered_.emplace(graph);
    const auto same_ends = [](Edge a, Edge b) { return a.ends() == b.ends(); };
    if (!std::ranges::equal(graph, skeleton_, same_ends)) {
      skeleton_ = graph;
      subs_.start(ordered_->graph);
    }
    vertices_ = graph.vertices;
    result_ = {};
    respond(graph);
    subtract_single_edges();
    subtract_parts();
    if (detail_ == Detail::matrix) result_.inverse_rows = row_sums(result_.inverse, vertices_);
    for (const Integer& sum : result_.inverse_rows) result_.inverse_total += sum;
    return std::move(result_);
  }

 private:
  /// Sets the response, and starts the inverse at M - Y.
  void respond(const Multigraph& graph) {
    result_.moment = moments_(graph);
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
  Multigraph skeleton_;
  SubResponses subs_;
  std::optional<ClosingOrder> ordered_;
  int vertices_ = 0;
  Response result_;
};

}  // namespace

void InverseSusceptibility::require(const MultigraphList& list, int order, Detail detail) {
  const Table& multigraphs = list.graphs;
  const auto table_name = [&](Detail level) {
    return fmt::format("reduce/inverse/{}/{}/{}", scale_.name(), order, name_of(level));
  };
  tables_.add_order({&runner_.table(table_name(Detail::total)), &runner_.table(table_name(Detail::rows)),
                     &runner_.table(table_name(Detail::matrix))});
  std::vector<bool> is_missing(multigraphs.size());
  std::vector<std::string_view> missing;
  for (std::size_t row = 0; row < multigraphs.size(); ++row) {
    is_missing[row] = !tables_.find(multigraphs[row].key, order, detail);
    if (is_missing[row]) missing.push_back(multigraphs[row].value);
  }
  if (missing.empty()) return;

  const auto list_closures = [&](std::size_t item, const GraphVisitor& visit) {
    if (!is_missing[item]) return;
    const Multigraph graph = Multigraph::from_key(multigraphs[item].value);
    visit(graph);
    for_each_closure(graph, detail, [&](int, int, const Multigraph& closed) { visit(closed); });
  };
  moments_.require(
      {fmt::format("inverse/{}/{}", list.name, name_of(detail)), order, multigraphs.size(), list_closures});

  const auto reduce = [&](std::size_t begin, std::size_t end, Table& rows) {
    Solver solver(tables_, scale_, moments_, order, detail);
    for (std::size_t item = begin; item < end; ++item) {
      const Multigraph graph = Multigraph::from_key(missing[item]);
      const Canonical form = canonical(graph);
      rows.insert(form.key.bytes(), solver.solve(graph).encode(form, graph.vertices, detail));
    }
  };
  runner_.run({Stage::reduce, order, table_name(detail), Merge::fill, missing.size(), reduce});
}

}  // namespace lcse
