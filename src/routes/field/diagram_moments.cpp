#include "routes/field/diagram_moments.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "algebra/combinatorics.hpp"
#include "graphs/topology.hpp"
#include "routes/field/atom_moments.hpp"
#include "routes/field/free_spin.hpp"
#include "routes/field/splitting.hpp"
#include "support/invariant.hpp"
#include "weights/splitting_steps.hpp"

namespace lcse::field {
namespace {

std::string moments_table(int unsplit) { return fmt::format("weights/field_moments/{}", unsplit); }

/// The kernel itself measures s^z from its mean on a spin 1/2 with two ends.
Diagram with_simple_atoms(Diagram diagram) {
  const PerVertex<std::uint8_t> degrees = diagram.degrees();
  for (int vertex = 0; vertex < diagram.vertices; ++vertex) {
    if (diagram.spins[vertex] == 1 && degrees[vertex] == 2) diagram.spins[vertex] = Diagram::atom;
  }
  return diagram;
}

/// The pieces that are single atoms, whose moments are 1, t or 1 - t^2.
struct LoneAtoms {
  int t = 0;
  int sech_squared = 0;
};

/// Visits the other pieces. Returns nothing, having visited none, if the moment vanishes.
template <class Visitor>
std::optional<LoneAtoms> for_each_piece(const Diagram& diagram, Visitor visit) {
  const Blocks blocks(diagram.edges());
  if (blocks.size() == 1 && blocks.begin()->vertices == below(diagram.vertices)) {  // the usual case
    Diagram piece = diagram;
    piece.negative = false;
    visit(piece);
    return LoneAtoms{};
  }
  const PerVertex<std::uint8_t> degrees = diagram.degrees();
  boost::container::small_vector<VertexSet, max_vertices> sets;
  VertexSet covered = 0;
  for (const Block& block : blocks) covered |= sets.emplace_back(block.vertices);
  for (const int vertex : Members(below(diagram.vertices) & ~covered)) {
    if (degrees[vertex] != 0) sets.push_back(bit(vertex));
  }
  for (const Line line : diagram) {
    if (line.has_z()) continue;
    if (std::ranges::none_of(sets, [&](VertexSet set) { return (line.ends() & ~set) == 0; })) return std::nullopt;
  }
  LoneAtoms atoms;
  for (const VertexSet set : sets) {
    const int vertex = std::countr_zero(set);
    if (set == bit(vertex) && diagram.spins[vertex] == Diagram::atom) {
      atoms.t += degrees[vertex] % 2;
      atoms.sech_squared += degrees[vertex] == 2 ? 1 : 0;
    } else {
      visit(diagram.part_on(set));
    }
  }
  return atoms;
}

int next_to_split(const Diagram& piece) {
  const PerVertex<std::uint8_t> degrees = piece.degrees();
  const VertexSet unsplit = unsplit_vertices(piece);
  int lowest = std::countr_zero(unsplit);
  for (const int vertex : Members(unsplit)) lowest = degrees[vertex] < degrees[lowest] ? vertex : lowest;
  return lowest;
}

void note_pieces(const Diagram& diagram, const SplittingSteps::Need& need) {
  for_each_piece(diagram, [&](const Diagram& piece) {
    if (piece.may_have_weight()) need(DiagramKey(piece).bytes(), count_of(unsplit_vertices(piece)));
  });
}

void store_polynomial(Table& rows, std::string_view key, const TanhPolynomial& value) {
  std::string bytes;
  value.append_to(bytes);
  rows.insert(key, bytes);
}

}  // namespace

std::string_view stored_row(const Table& table, std::string_view key) {
  const std::optional<std::string_view> row = table.find(key);
  ensure(row.has_value(), "an earlier step has computed the weight of each part of a diagram");
  return row.value_or("");
}

void DiagramMoments::require(const DiagramList& diagrams) {
  while (std::ssize(tables_) <= diagrams.order) {
    tables_.push_back(&runner_.table(moments_table(static_cast<int>(tables_.size()))));
  }

  using Need = SplittingSteps::Need;
  const auto wanted = [&](std::size_t begin, std::size_t end, const Need& need) {
    for (std::size_t item = begin; item < end; ++item) {
      diagrams.visit(item, [&](const Diagram& diagram) { note_pieces(with_simple_atoms(diagram), need); });
    }
  };
  const auto parts_of = [](std::string_view key, const Need& need) {
    const Diagram piece = Diagram::from_key(key);
    for_each_splitting(piece, next_to_split(piece),
                       [&](const Splitting& splitting) { note_pieces(splitting.diagram, need); });
  };
  const auto level_of = [](std::string_view key) { return count_of(unsplit_vertices(Diagram::from_key(key))); };
  const auto compute = [&](int unsplit, const Keys& keys) {
    if (unsplit == 0) return compute_atoms(keys, diagrams.order);
    const auto split = [&](std::size_t item, Table& rows) {
      store_polynomial(rows, keys[item], sum_over_splittings(Diagram::from_key(keys[item])));
    };
    runner_.run({Stage::weights, diagrams.order, moments_table(unsplit), Merge::fill, keys.size(), each_item(split)});
  };
  const std::string scratch = "weights/missing/field/" + diagrams.name;
  SplittingSteps{diagrams.order, scratch, tables_, diagrams.items, wanted, parts_of, level_of, compute}.run(runner_);
}

void DiagramMoments::compute_atoms(const Keys& keys, int order) {
  const auto compute = [&](std::size_t begin, std::size_t end, Table& rows) {
    constexpr std::size_t batch = 256;
    for (std::size_t first = begin; first < end; first += batch) {
      std::vector<Diagram> pieces(std::min(batch, end - first));
      for (std::size_t i = 0; i < pieces.size(); ++i) pieces[i] = Diagram::from_key(keys[first + i]);
      std::vector<TanhPolynomial> moments = atom_moments(pieces);
      for (std::size_t i = 0; i < pieces.size(); ++i) {
        const int others = pieces[i].order() - 1;
        for (Integer& coefficient : moments[i].coefficients) {
          coefficient = (coefficient * scale_.denominator(others)).divided_exactly(factorials[others]);
        }
        store_polynomial(rows, keys[first + i], moments[i]);
      }
    }
  };
  runner_.run({Stage::weights, order, moments_table(0), Merge::fill, keys.size(), compute});
}

void DiagramMoments::add_moment(TanhPolynomial& sum, const Diagram& diagram, Integer factor, int order) const {
  std::optional<TanhPolynomial> product;
  int product_order = 0;
  const std::optional<LoneAtoms> atoms = for_each_piece(diagram, [&](const Diagram& piece) {
    if (!piece.may_have_weight()) {
      product.emplace();
      return;
    }
    const DiagramKey key(piece);
    std::string_view row = stored_row(*tables_[count_of(unsplit_vertices(piece))], key.bytes());
    product = product ? *product * TanhPolynomial::take_from(row) : TanhPolynomial::take_from(row);
    factor = factor * key.sign() * scale_.join(product_order, piece.order() - 1);
    product_order += piece.order() - 1;
  });
  if (!atoms) return;
  if (!product) product = TanhPolynomial::monomial(0);
  if (atoms->t > 0) product = TanhPolynomial::monomial(atoms->t) * *product;
  for (int i = 0; i < atoms->sech_squared; ++i) product->multiply_by_sech_squared();
  sum.add(*product, factor * scale_.ratio(order - 1, product_order) * (diagram.negative ? -1 : 1));
}

TanhPolynomial DiagramMoments::sum_over_splittings(const Diagram& piece) const {
  const int vertex = next_to_split(piece);
  const int order = piece.order();
  std::map<std::pair<int, int>, TanhPolynomial> by_shape;
  for_each_splitting(piece, vertex, [&](const Splitting& splitting) {
    add_moment(by_shape[{splitting.blocks, splitting.singles}], splitting.diagram, splitting.ways, order);
  });
  const int degree = piece.degrees()[vertex];
  TanhPolynomial moment;
  for (const auto& [shape, sum] : by_shape) {
    moment.add_product(splitting_factor(piece.spins[vertex], degree, shape.first, shape.second), sum);
  }
  return moment;
}

TanhPolynomial DiagramMoments::operator()(const Diagram& diagram) const {
  TanhPolynomial moment;
  add_moment(moment, with_simple_atoms(diagram), 1, diagram.order());
  return moment;
}

}  // namespace lcse::field
