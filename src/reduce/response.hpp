// The weights of the susceptibility on one bridgeless multigraph, and their stored form.
//
// Let X_ij be the static susceptibility between two sites, in units of that of a free spin, and Z the partition
// function. The response of a graph is its term in the matrix Y = Z X, and its inverse is its term in G = 1 / X. Only
// single edges and connected bridgeless graphs have a term in G (see docs/method.md). For a double edge of spins 1/2,
//
//     Y = ((5, -2), (-2, 5)) / 3,     G = ((10, 2), (2, 10)) / 3.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "algebra/fixed_width_list.hpp"
#include "graphs/canonical.hpp"
#include "support/table.hpp"

namespace lcse {

/// A series needs only the total of the inverse at its top order, and only its row sums one order below.
enum class Detail : std::uint8_t { total, rows, matrix };

const char* name_of(Detail detail);

/// A symmetric matrix over the vertices, as its lower triangle.
constexpr int triangle_index(int i, int j) { return i > j ? i * (i + 1) / 2 + j : j * (j + 1) / 2 + i; }
constexpr int triangle_size(int vertices) { return vertices * (vertices + 1) / 2; }

/// Each detail adds to the one before. All values are times the denominator of the graph's order.
struct Response {
  Integer inverse_total;
  // From Detail::rows:
  Integer moment;
  std::vector<Integer> response_rows;
  std::vector<Integer> inverse_rows;
  // From Detail::matrix:
  std::vector<Integer> response;
  std::vector<Integer> inverse;

  /// Keeps the memory.
  void clear();
  /// The members in this order, with the vertices in their canonical order, as a FixedWidthList.
  [[nodiscard]] std::string encode(const Canonical& form, int vertices, Detail detail) const;
};

/// The stored Response of a part of a graph, read in place and indexed by the vertices of the whole.
class StoredResponse {
 public:
  StoredResponse() = default;
  StoredResponse(std::string_view row, const Canonical& form, VertexSet kept);

  [[nodiscard]] Integer inverse_total() const { return values_[0]; }
  [[nodiscard]] Integer moment() const { return values_[1]; }
  [[nodiscard]] Integer response_row(int i) const { return values_[2 + label_[i]]; }
  [[nodiscard]] Integer inverse_row(int i) const { return values_[2 + vertices_ + label_[i]]; }
  [[nodiscard]] Integer response(int i, int j) const { return values_[in_matrix(i, j)]; }
  [[nodiscard]] Integer inverse(int i, int j) const { return values_[in_matrix(i, j) + triangle_size(vertices_)]; }

 private:
  [[nodiscard]] int in_matrix(int i, int j) const { return 2 + 2 * vertices_ + triangle_index(label_[i], label_[j]); }

  FixedWidthList values_;
  int vertices_ = 0;
  PerVertex<std::uint8_t> label_{};
};

/// The responses of the graphs of each order, which lie in one table for each detail.
class ResponseTables {
 public:
  void add_order(const std::array<const Table*, 3>& by_detail) { tables_.push_back(by_detail); }

  /// The row with the most detail, which must be at least that given.
  [[nodiscard]] std::optional<std::string_view> find(std::string_view key, int order, Detail detail) const;

  /// The response of the part of `graph` on the vertices `kept`, in the most detail that there is.
  [[nodiscard]] StoredResponse load(const Multigraph& graph, VertexSet kept) const;
  /// The same from the form and order of that part.
  [[nodiscard]] StoredResponse load(const Canonical& form, int order, VertexSet kept) const;

  /// The table that `find` tries first.
  [[nodiscard]] const Table& most_detailed(int order) const;

 private:
  std::vector<std::array<const Table*, 3>> tables_;  // from order 1
};

}  // namespace lcse
