#include "reduce/response.hpp"

#include "support/error.hpp"

namespace lcse {

const char* name_of(Detail detail) { return std::array{"total", "rows", "matrix"}[static_cast<int>(detail)]; }

std::string Response::encode(const Canonical& form, int vertices, Detail detail) const {
  std::string row;
  inverse_total.append_to(row);
  if (detail == Detail::total) return row;
  PerVertex<int> vertex_at{};
  for (int vertex = 0; vertex < vertices; ++vertex) vertex_at[form.label[vertex]] = vertex;
  moment.append_to(row);
  for (const auto* sums : {&response_rows, &inverse_rows}) {
    for (int i = 0; i < vertices; ++i) (*sums)[vertex_at[i]].append_to(row);
  }
  if (detail == Detail::rows) return row;
  for (const auto* matrix : {&response, &inverse}) {
    for (int i = 0; i < vertices; ++i) {
      for (int j = 0; j <= i; ++j) (*matrix)[triangle_index(vertex_at[i], vertex_at[j])].append_to(row);
    }
  }
  return row;
}

std::optional<std::string_view> ResponseTables::find(std::string_view key, int order, Detail detail) const {
  for (int level = static_cast<int>(detail); level < 3; ++level) {
    if (const auto row = tables_[order - 1][level]->find(key)) return row;
  }
  return std::nullopt;
}

Response ResponseTables::load(const Multigraph& graph, VertexSet kept, Detail detail) const {
  const Multigraph part = graph.induced(kept);
  const Canonical form = canonical(part);
  std::optional<std::string_view> row = find(form.key.bytes(), part.order(), detail);
  if (!row) throw Error("internal error: a response that an earlier step should have computed is missing");

  Response loaded;
  loaded.inverse_total = Integer::take_from(*row);
  if (detail == Detail::total) return loaded;
  PerVertex<int> vertex_at{};
  int index = 0;
  for (const int vertex : Members(kept)) vertex_at[form.label[index++]] = vertex;
  loaded.moment = Integer::take_from(*row);
  for (auto* sums : {&loaded.response_rows, &loaded.inverse_rows}) {
    sums->resize(graph.vertices);
    for (int i = 0; i < part.vertices; ++i) (*sums)[vertex_at[i]] = Integer::take_from(*row);
  }
  if (detail == Detail::rows) return loaded;
  for (auto* matrix : {&loaded.response, &loaded.inverse}) {
    matrix->resize(triangle_size(graph.vertices));
    for (int i = 0; i < part.vertices; ++i) {
      for (int j = 0; j <= i; ++j) (*matrix)[triangle_index(vertex_at[i], vertex_at[j])] = Integer::take_from(*row);
    }
  }
  return loaded;
}

}  // namespace lcse
