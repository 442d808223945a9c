#include "reduce/response.hpp"

#include "support/invariant.hpp"

namespace lcse {

const char* name_of(Detail detail) { return std::array{"total", "rows", "matrix"}[static_cast<int>(detail)]; }

void Response::clear() {
  inverse_total = moment = 0;
  for (std::vector<Integer>* values : {&response_rows, &inverse_rows, &response, &inverse}) values->clear();
}

std::string Response::encode(const Canonical& form, int vertices, Detail detail) const {
  std::vector<const Integer*> values{&inverse_total};
  if (detail == Detail::total) return FixedWidthList::encode(values);
  ensure(std::ssize(response_rows) == vertices && std::ssize(inverse_rows) == vertices, "each vertex has its row sums");
  PerVertex<int> vertex_at{};
  for (int vertex = 0; vertex < vertices; ++vertex) vertex_at[form.label[vertex]] = vertex;
  values.push_back(&moment);
  for (const auto* sums : {&response_rows, &inverse_rows}) {
    for (int i = 0; i < vertices; ++i) values.push_back(&(*sums)[vertex_at[i]]);
  }
  if (detail == Detail::rows) return FixedWidthList::encode(values);
  for (const auto* matrix : {&response, &inverse}) {
    for (int i = 0; i < vertices; ++i) {
      for (int j = 0; j <= i; ++j) values.push_back(&(*matrix)[triangle_index(vertex_at[i], vertex_at[j])]);
    }
  }
  return FixedWidthList::encode(values);
}

StoredResponse::StoredResponse(std::string_view row, const Canonical& form, VertexSet kept) : values_(row) {
  for (const int vertex : Members(kept)) label_[vertex] = form.label[vertices_++];
}

std::optional<std::string_view> ResponseTables::find(std::string_view key, int order, Detail detail) const {
  for (int level = static_cast<int>(Detail::matrix); level >= static_cast<int>(detail); --level) {
    if (const auto row = tables_[order - 1][level]->find(key)) return row;
  }
  return std::nullopt;
}

StoredResponse ResponseTables::load(const Multigraph& graph, VertexSet kept) const {
  const Multigraph part = graph.induced(kept);
  return load(canonical(part), part.order(), kept);
}

StoredResponse ResponseTables::load(const Canonical& form, int order, VertexSet kept) const {
  const std::optional<std::string_view> row = find(form.key.bytes(), order, Detail::total);
  if (!row) report_broken("an earlier step has computed every response that is needed");
  return {*row, form, kept};
}

const Table& ResponseTables::most_detailed(int order) const {
  const auto& [totals, rows, matrices] = tables_[order - 1];
  if (!matrices->empty()) return *matrices;
  return rows->empty() ? *totals : *rows;
}

}  // namespace lcse
