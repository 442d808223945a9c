// With Z the partition function and Y the matrix of susceptibilities times Z, the inverse is G = Z / Y. In powers
// x^n / n!, Z has the moments, and Y_ij has the mean of Tr(H^a s_i H^b s_j) over a + b = n.
//
// G u is found order by order from Y (G u) = Z u. If u is all ones, then order n needs only the row sums of Y_n, and
// the total of G needs only the row sums of Y_(n-1) too.
#include "routes/one_coupling/cluster_terms.hpp"

#include "algebra/combinatorics.hpp"
#include "routes/one_coupling/cluster_traces.hpp"

namespace lcse {
namespace {

Integer cumulant_of(const std::vector<Integer>& moments) {
  std::vector<Integer> cumulants = moments;
  for (std::size_t n = 2; n < moments.size(); ++n) {
    for (std::size_t k = 1; k < n; ++k)
      cumulants[n].add_product(cumulants[k] * -binomials[n - 1][k - 1], moments[n - k]);
  }
  return cumulants.back();
}

/// Z, Y and G of order n are all held times the denominator of that order.
class ClusterInverse {
 public:
  using Vector = std::vector<Integer>;

  ClusterInverse(ClusterTraces traces, const Scale& scale) : traces_(std::move(traces)), scale_(scale) {
    for (int n = 0; n < std::ssize(traces_.moments); ++n) {
      const Integer& denominator = scale.denominator(n);
      traces_.moments[n] = traces_.moments[n] * denominator;
      for (Integer& sum : traces_.rows[n]) sum = sum * denominator;
      if (n >= std::ssize(traces_.matrix)) continue;
      for (Integer& sum : traces_.matrix[n]) sum = (sum * denominator).divided_exactly(n + 1);
    }
  }

  [[nodiscard]] Integer total(int order) const {
    const std::vector<Vector> rows = solve(order - 1, all_ones);
    Integer total = traces_.moments[order] * traces_.vertices;
    for (int n = 0; n < order; ++n) {
      Integer sum;
      for (int i = 0; i < traces_.vertices; ++i) sum.add_product(traces_.rows[order - n][i], rows[n][i]);
      total.add_product(sum, minus_join(order, n));
    }
    return total;
  }

  /// G u at all orders up to this one, where u is the unit vector of a column or all ones.
  [[nodiscard]] std::vector<Vector> solve(int order, int column) const {
    const int size = traces_.vertices;
    std::vector<Vector> solution(order + 1, Vector(size));
    for (int n = 0; n <= order; ++n) {
      for (int i = 0; i < size; ++i) {
        Integer& entry = solution[n][i];
        if (column == all_ones || column == i) entry = traces_.moments[n];
        if (n == 0) continue;
        entry.add_product(column == all_ones ? traces_.rows[n][i] : traces_.matrix[n][triangle_index(i, column)], -1);
      }
      for (int lower = 1; lower < n; ++lower) {
        add_matrix_product(solution[n], traces_.matrix[n - lower], solution[lower], minus_join(n, lower));
      }
    }
    return solution;
  }

  static constexpr int all_ones = -1;

 private:
  /// Minus the factor with which terms of orders `part` and `order - part` multiply.
  [[nodiscard]] Integer minus_join(int order, int part) const {
    return scale_.join(part, order - part) * -binomials[order][part];
  }

  static void add_matrix_product(Vector& sums, const Vector& matrix, const Vector& vector, const Integer& factor) {
    for (int i = 0; i < std::ssize(sums); ++i) {
      Integer sum;
      for (int j = 0; j < std::ssize(sums); ++j) sum.add_product(matrix[triangle_index(i, j)], vector[j]);
      sums[i].add_product(sum, factor);
    }
  }

  ClusterTraces traces_;
  const Scale& scale_;
};

}  // namespace

std::vector<Integer> cluster_terms(const Multigraph& skeleton, int order, const Channels& channels,
                                   const Scale& scale) {
  const int matrix_order = channels.inverse ? order - 2 + static_cast<int>(*channels.inverse) : -1;
  ClusterTraces traces = trace_cluster(skeleton, {order, matrix_order});
  std::vector<Integer> terms;
  if (channels.free_energy) terms.push_back(cumulant_of(traces.moments) * scale.denominator(order));
  if (!channels.inverse) return terms;

  const ClusterInverse inverse(std::move(traces), scale);
  if (channels.inverse == Detail::total) terms.push_back(inverse.total(order));
  if (channels.inverse == Detail::rows) {
    const std::vector<Integer> rows = inverse.solve(order, ClusterInverse::all_ones).back();
    terms.insert(terms.end(), rows.begin(), rows.end());
  }
  for (int i = 0; channels.inverse == Detail::matrix && i < skeleton.vertices; ++i) {
    const std::vector<Integer> column = inverse.solve(order, i).back();
    for (int j = 0; j <= i; ++j) terms.push_back(column[j] * (i == j ? 1 : 2));
  }
  return terms;
}

}  // namespace lcse
