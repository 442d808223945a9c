// The weights of the susceptibility on one bridgeless multigraph, and their stored form.
//
// The response is the matrix of static susceptibilities between vertices, times the partition function, and divided by
// that of a free spin. The inverse is the weight in the inverse matrix of the susceptibilities themselves, which only
// single edges and connected bridgeless graphs have.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "graphs/canonical.hpp"
#include "series/integer.hpp"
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

  /// The members in this order, with the vertices in their canonical order.
  [[nodiscard]] std::string encode(const Canonical& form, int vertices, Detail detail) const;
};

/// The responses of the graphs of each order, which lie in one table for each detail.
class ResponseTables {
 public:
  void add_order(const std::array<const Table*, 3>& by_detail) { tables_.push_back(by_detail); }
  [[nodiscard]] int orders() const { return static_cast<int>(tables_.size()); }

  [[nodiscard]] std::optional<std::string_view> find(std::string_view key, int order, Detail detail) const;

  /// The response of the part of `graph` on the vertices `kept`, indexed by the vertices of the whole.
  [[nodiscard]] Response load(const Multigraph& graph, VertexSet kept, Detail detail) const;

 private:
  std::vector<std::array<const Table*, 3>> tables_;  // from order 1
};

}  // namespace lcse
