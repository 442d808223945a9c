// A spin 1/2 has the density (1 + t z) / 2, so the Pauli matrices at a vertex may multiply to z as well as to 1, at a
// factor t. Hence any even number of them may be x or y. We first choose the operators that are not z z, and then let
// each of those be x x or y y.
//
// The density commutes with every line, so one operator may be held at time 0, beside it. That operator and the z of
// the density are then a single Pauli string, and the kernel has no more operators than in zero field.
//
// Signs: write Y = i X Z. A product of X^x Z^z at one vertex gains -1 for each Z that stands before an X.
#include "routes/field/atom_moments.hpp"

#include <algorithm>

#include "algebra/combinatorics.hpp"
#include "weights/ordering_sums.hpp"

namespace lcse::field {
namespace {

/// The first line is the operator that is held. Taking it from a bundle would spoil a pair of twins.
Diagram with_held_line(const Diagram& diagram) {
  Diagram ordered = diagram.in_closing_order();
  Line* const first = ordered.lines.data();
  Line* single = std::find_if(first, first + ordered.size, [](Line line) { return line.count == 1; });
  if (single == first + ordered.size) {
    ordered.lines[ordered.size++] = {first->from, first->to, first->type, 1};
    --first->count;
  }
  std::rotate(first, single, single + 1);
  return ordered;
}

/// The sums of one diagram are kept apart by their powers of t^2 and of 1 - t^2.
struct PowerLayout {
  std::size_t first;
  int vertices;

  [[nodiscard]] std::size_t size() const { return static_cast<std::size_t>(vertices + 1) * (vertices / 2 + 1); }
  [[nodiscard]] std::size_t of(int t_squared, int sech_squared) const {
    return first + static_cast<std::size_t>(sech_squared) * (vertices / 2 + 1) + t_squared;
  }
};

/// Adds each assignment of axes to the operators of a diagram to the sums of orderings, as weights/axes.hpp does in
/// zero field. A transverse operator is one that is not z z.
class AtomAssignments {
 public:
  AtomAssignments(const Diagram& diagram, PowerLayout layout, OrderingSums& sums)
      : diagram_(with_held_line(diagram)), closes_(diagram_.closes()), layout_(layout), sums_(sums) {
    for (int index = 0; index < diagram_.size; ++index) {
      const Line line = diagram_.lines[index];
      first_[index] = size_;
      for (const int vertex : {line.from, line.to}) at_[vertex] ^= below(line.count) << size_;
      std::fill_n(lines_.begin() + size_, line.count, line);
      size_ += line.count;
    }
    at_[nowhere] = 0;
    const PerVertex<std::uint8_t> degrees = diagram.degrees();
    for (int vertex = 0; vertex < diagram.vertices; ++vertex) centred_ |= degrees[vertex] == 2 ? bit(vertex) : 0;
    choose_transverse(0, 0, 0, 1);
  }

 private:
  /// The operators of one line that are not z z. Turning one from x to y turns `meets` from commuting with it to
  /// anticommuting, or back.
  struct Bundle {
    int first;
    int count;
    VertexSet ends;
    OperatorSet meets;
    bool changes_sign;
  };
  /// What depends on the choice between x and y.
  struct Choice {
    OperatorSet with_y = 0;
    VertexSet polarised = 0;          ///< the vertices whose matrices multiply to z
    OperatorSet against_density = 0;  ///< the operators that anticommute with the product of those z
    std::int64_t weight = 1;
  };

  void choose_transverse(int index, OperatorSet transverse, VertexSet unbalanced, std::int64_t ways) {
    if (index == diagram_.size) return start_with_x(transverse, ways);
    const Line line = diagram_.lines[index];
    for (int count = line.has_z() ? 0 : line.count; count <= (line.type == LineType::ising ? 0 : line.count); ++count) {
      const VertexSet odd = unbalanced ^ (count % 2 != 0 ? line.ends() : 0);
      if ((odd & closes_[index]) != 0) continue;
      choose_transverse(index + 1, transverse | below(count) << first_[index], odd,
                        ways * binomials[line.count][count]);
    }
  }

  /// Sets up the choice in which each transverse operator is x x, or x y if it is a twist.
  void start_with_x(OperatorSet transverse, std::int64_t ways) {
    PerVertex<OperatorSet> with_z{};
    Choice choice{.weight = ways};
    OperatorSet crossings = 0;
    int twists = 0;
    for (int op = 0; op < size_; ++op) {
      const Line line = lines_[op];
      twists += line.type == LineType::twist ? 1 : 0;
      const VertexSet z_ends = line.type == LineType::twist ? bit(line.to)
                               : has(transverse, op)        ? 0
                                                            : bit(line.from) ^ bit(line.to);
      rows_[op] = 0;
      for (const int vertex : Members(z_ends & ~bit(nowhere))) {
        with_z[vertex] |= bit(op);
        rows_[op] ^= at_[vertex] & transverse;
        choice.polarised ^= bit(vertex);
      }
      choice.against_density ^= rows_[op];
      crossings ^= rows_[op] & ~below(op + 1);
    }
    if (is_odd(crossings) != (twists % 4 != 0)) choice.weight = -ways;
    for (const int op : Members(transverse)) rows_[op] ^= with_z[lines_[op].from] ^ with_z[lines_[op].to];
    list_bundles(transverse);
    choose_y(0, choice, true);
  }

  void list_bundles(OperatorSet transverse) {
    bundle_count_ = 0;
    meets_ = {};
    VertexSet longitudinal = centred_;
    for (int index = 0; index < diagram_.size; ++index) {
      const Line line = diagram_.lines[index];
      const int count = count_of(transverse >> first_[index] & below(line.count));
      if (count == 0) continue;
      const OperatorSet meets = (at_[line.from] ^ at_[line.to]) & transverse;
      bundles_[bundle_count_++] = {first_[index], count, line.ends(), meets, !is_odd(meets & ~below(first_[index]))};
      std::fill_n(meets_.begin() + first_[index], count, meets);
      longitudinal &= ~line.ends();
    }
    sech_squared_ = count_of(longitudinal);
  }

  /// A quarter turn about z swaps x and y, so of two such choices one counts twice. `tied`: it is not yet known which.
  void choose_y(int index, Choice choice, bool tied) {
    if (index == bundle_count_) return add(choice, tied ? choice.weight : 2 * choice.weight);
    const Bundle& bundle = bundles_[index];
    for (int count = 0; count <= (tied ? bundle.count / 2 : bundle.count); ++count) {
      Choice next = choice;
      next.weight *= binomials[bundle.count][count];
      choose_y(index + 1, next, tied && 2 * count == bundle.count);
      choice.with_y |= bit(bundle.first + count);
      choice.polarised ^= bundle.ends;
      choice.against_density ^= bundle.meets;
      if (bundle.changes_sign) choice.weight = -choice.weight;
    }
  }

  void add(const Choice& choice, std::int64_t weight) {
    Anticommutation rows;
    for (int op = 0; op < size_; ++op) {
      const OperatorSet other_axis = has(choice.with_y, op) ? ~choice.with_y : choice.with_y;
      rows[op] = rows_[op] ^ (meets_[op] & other_axis) ^ (choice.against_density >> op & 1);
    }
    rows[0] ^= choice.against_density;
    sums_.add(layout_.of(count_of(choice.polarised) / 2, sech_squared_), rows, size_, 0, weight);
  }

  Diagram diagram_;
  std::array<VertexSet, max_edges + 1> closes_;
  PowerLayout layout_;
  OrderingSums& sums_;
  int size_ = 0;
  std::array<int, max_edges + 1> first_{};  // the first operator of each line
  std::array<Line, max_edges> lines_{};     // by operator
  PerVertex<OperatorSet> at_{};             // the operators with just one end on a vertex
  VertexSet centred_ = 0;

  Anticommutation rows_{};
  Anticommutation meets_{};
  std::array<Bundle, max_edges + 1> bundles_{};
  int bundle_count_ = 0;
  int sech_squared_ = 0;  // the centred vertices with z z, each of which gives 1 - t^2
};

TanhPolynomial collect_powers(const std::vector<Int128>& sums, PowerLayout layout, bool odd) {
  TanhPolynomial moment{.odd = odd};
  moment.coefficients.resize(layout.vertices / 2 + 1);
  for (int sech_squared = layout.vertices; sech_squared >= 0; --sech_squared) {
    if (!std::ranges::all_of(moment.coefficients, &Integer::is_zero)) moment.multiply_by_sech_squared();
    for (int power = 0; power <= layout.vertices / 2; ++power) {
      moment.coefficients[power] += sums[layout.of(power, sech_squared)];
    }
  }
  return moment;
}

}  // namespace

std::vector<TanhPolynomial> atom_moments(std::span<const Diagram> diagrams) {
  std::vector<PowerLayout> layouts;
  layouts.reserve(diagrams.size());
  std::size_t total = 0;
  for (const Diagram& diagram : diagrams) total += layouts.emplace_back(PowerLayout{total, diagram.vertices}).size();
  OrderingSums ordering_sums(total);
  for (std::size_t i = 0; i < diagrams.size(); ++i)
    const AtomAssignments assignments(diagrams[i], layouts[i], ordering_sums);
  const std::vector<Int128> sums = ordering_sums.finish();
  std::vector<TanhPolynomial> moments;
  moments.reserve(diagrams.size());
  for (std::size_t i = 0; i < diagrams.size(); ++i) {
    moments.push_back(collect_powers(sums, layouts[i], diagrams[i].degrees()[nowhere] % 2 != 0));
  }
  return moments;
}

}  // namespace lcse::field
