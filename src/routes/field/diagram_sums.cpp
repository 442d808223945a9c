// A row of the table of sums is a product of line factors, the ends of lines on each kind of spin, and a power of t.
// Its key has these as 16-bit numbers. Its value is the sum per cell, times n! (n+1)! and the cumulants' denominator:
// the n! clears the 1 / m! of a diagram, and the (n+1)! the automorphisms of its skeleton.
#include "routes/field/diagram_sums.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstring>
#include <map>
#include <set>
#include <unordered_map>

#include "algebra/combinatorics.hpp"
#include "algebra/integer_rows.hpp"
#include "embed/colourings.hpp"
#include "routes/field/centred_traces.hpp"
#include "routes/field/placements.hpp"
#include "support/flat_map.hpp"
#include "support/invariant.hpp"

namespace lcse::field {
namespace {

/// A short list of small numbers. As a string it can be hashed.
using Numbers = std::u16string;
using Spins = PerVertex<std::uint8_t>;

/// Numbers the products of line factors as they turn up. Number 0 is the empty one.
class FactorProducts {
 public:
  explicit FactorProducts(std::size_t factors) : factors_(factors), products_(factors) {}

  std::uint32_t times(std::uint32_t product, int factor) {
    const std::uint32_t known = products_[product * factors_ + factor];
    return known != 0 ? known : find(product, factor);
  }
  /// Its factors, rising.
  [[nodiscard]] const Numbers& operator[](std::uint32_t product) const { return lists_[product]; }

 private:
  std::uint32_t find(std::uint32_t product, int factor) {
    Numbers list = lists_[product];
    list.insert(std::ranges::upper_bound(list, factor), static_cast<char16_t>(factor));
    const auto [entry, is_new] = index_.emplace(list, lists_.size());
    if (is_new) lists_.push_back(list);
    products_.resize(lists_.size() * factors_);
    return products_[product * factors_ + factor] = entry->second;
  }

  std::size_t factors_;
  std::vector<Numbers> lists_{Numbers()};
  std::unordered_map<Numbers, std::uint32_t> index_;
  std::vector<std::uint32_t> products_;
};

Spins spins_in(const Colouring& colouring, int vertices, const LineTerms& terms) {
  Spins spins{};
  for (int vertex = 0; vertex < vertices; ++vertex) spins[vertex] = terms.sites[colouring.orbits[vertex]].twice_spin;
  return spins;
}

/// The spins of a skeleton's vertices in some map, and two bits for each: whether it has a leg, and a single-ion term.
using SiteChoice = std::pair<Spins, std::uint64_t>;

/// Up to the skeleton's automorphisms. It takes a search unless all sites are alike.
std::set<SiteChoice> site_choices(const Embedder& embedder, const Multigraph& skeleton, Slice slice,
                                  const LineTerms& terms) {
  std::set<SiteChoice> choices;
  const auto note = [&](const Colouring& colouring, const Integer& /*maps*/) {
    std::uint64_t present = 0;
    for (int vertex = skeleton.vertices; vertex-- > 0;) {
      const SiteTerms& site = terms.sites[colouring.orbits[vertex]];
      present = present << 2 | (site.leg == LineFactor{} ? 0 : 1) | (site.single_ion == LineFactor{} ? 0 : 2);
    }
    choices.emplace(spins_in(colouring, skeleton.vertices, terms), present);
  };
  if (std::ranges::count(terms.sites, terms.sites.front()) != std::ssize(terms.sites)) {
    for_each_colouring(embedder, skeleton, slice, note, {below(skeleton.size)});
  } else if (slice.index == 0) {
    note({}, 1);
  }
  return choices;
}

/// The sums of one task.
class TaskSums {
 public:
  TaskSums(const LineTerms& terms, const DiagramCumulants& cumulants, int order)
      : terms_(terms), cumulants_(cumulants), order_(order), products_(terms.factors.size()) {}

  void add(const Embedder& embedder, const Multigraph& skeleton, Slice slice) {
    const Placements placements(skeleton, order_, terms_);
    if (placements.list().empty()) return;
    for_each_colouring(
        embedder, skeleton, slice,
        [&](const Colouring& colouring, const Integer& maps) { count(skeleton, placements, colouring, maps); },
        placements.like_edges());
    weigh(factorials[order_ + 1] / count_automorphisms(skeleton));
  }

  /// The same where all lines are alike, from the sum of the cumulants of the skeleton's diagrams times their
  /// orderings.
  void add_traced(const Embedder& embedder, const Multigraph& skeleton, Slice slice,
                  const std::vector<Integer>& weight) {
    Integer all_maps;
    for_each_colouring(embedder, skeleton, slice,
                       [&](const Colouring& /*colouring*/, const Integer& maps) { all_maps += maps; },
                       {below(skeleton.size)});
    const LineFactor factor = terms_.bonds.front().front();
    std::uint32_t product = 0;
    for (int line = 0; line < order_; ++line) product = products_.times(product, factor.number);
    const Int128 labellings = factorials[order_ + 1] / count_automorphisms(skeleton);
    sums_[{product, Numbers(1, 2 * order_)}].add(
        {{weight.begin(), weight.end()}},
        all_maps * cumulants_.denominator(order_) * (factor.negative && order_ % 2 != 0 ? -labellings : labellings));
  }

  void write(Table& rows) const {
    for (const auto& [label, sum] : sums_) {
      Numbers key = products_[label.first] + label.second + u'\0';
      for (std::size_t i = 0; i < sum.coefficients.size(); ++i) {
        key.back() = static_cast<char16_t>(sum.power_at(i));
        if (sum.coefficients[i].is_zero()) continue;
        insert_integer(rows, {reinterpret_cast<const char*>(key.data()), 2 * key.size()}, sum.coefficients[i]);
      }
    }
  }

 private:
  /// The number among `keys_` of a placement's diagram, from 1, with the sign of its key; 0 if not known yet.
  using SignedKey = std::int32_t;

  /// Counts the maps of one colouring for each placement, by its product of line factors and its diagram.
  void count(const Multigraph& skeleton, const Placements& placements, const Colouring& colouring,
             const Integer& maps) {
    for (int edge = 0; edge < skeleton.size; ++edge) {
      std::ranges::copy(terms_.bonds[colouring.colours[edge]], &factors_[edge_slot(edge, LineType{})]);
    }
    for (int vertex = 0; vertex < skeleton.vertices; ++vertex) {
      factors_[leg_slot(vertex)] = terms_.sites[colouring.orbits[vertex]].leg;
      factors_[single_ion_slot(vertex)] = terms_.sites[colouring.orbits[vertex]].single_ion;
    }
    const Spins spins = spins_in(colouring, skeleton.vertices, terms_);
    std::vector<SignedKey>& keys = keys_by_spins_[spins];
    keys.resize(placements.list().size());

    std::array<std::uint32_t, limits::order + 1> products{};  // of the first so many operators
    std::array<bool, limits::order + 1> negative{};
    int known = 0;
    for (std::size_t index = 0; index < keys.size(); ++index) {
      const Placement& placement = placements.list()[index];
      for (known = std::min(known, placement.shared); known < order_; ++known) {
        const LineFactor factor = factors_[placement.slots[known]];
        if (factor.number == LineFactor::none) break;
        products[known + 1] = products_.times(products[known], factor.number);
        negative[known + 1] = negative[known] != factor.negative;
      }
      if (known < order_) continue;
      SignedKey& key = keys[index];
      if (key == 0) key = number_of(placements.diagram(placement, spins));
      counts_[std::uint64_t{products[order_]} << 32 | std::abs(key)].add_product(
          maps, negative[order_] == (key < 0) ? 1 : -1);
    }
  }

  SignedKey number_of(const Diagram& diagram) {
    const DiagramKey key(diagram);
    return key.sign() * keys_.emplace(key.bytes(), keys_.size() + 1).first->second;
  }

  /// Multiplies the counts of one skeleton by the weights of their diagrams.
  void weigh(const Integer& labellings) {
    std::vector<TanhPolynomial> weights(keys_.size() + 1);
    std::vector<Numbers> ends(keys_.size() + 1, Numbers(terms_.variables.spins().size(), 0));
    for (const auto& [key, number] : keys_) {
      const Diagram diagram = Diagram::from_key(key);
      Int128 orderings = factorials[order_];
      for (const Line line : diagram) orderings /= factorials[line.count];
      weights[number].add(cumulants_(key, order_), labellings * orderings);
      const std::vector<int>& spins = terms_.variables.spins();
      for (int vertex = 0; vertex < diagram.vertices; ++vertex) {
        ends[number][std::ranges::find(spins, diagram.spins[vertex]) - spins.begin()] += diagram.degrees()[vertex];
      }
    }
    for (const auto& [label, count] : counts_) {
      const auto number = static_cast<std::uint32_t>(label);
      sums_[{label >> 32, ends[number]}].add(weights[number], count);
    }
    counts_.clear();
    keys_.clear();
    keys_by_spins_.clear();
  }

  const LineTerms& terms_;
  const DiagramCumulants& cumulants_;
  int order_;
  FactorProducts products_;
  std::map<std::pair<std::uint32_t, Numbers>, TanhPolynomial> sums_;  // by product and ends

  // Of the present skeleton:
  std::array<LineFactor, slot_count> factors_;
  std::unordered_map<std::string, SignedKey> keys_;
  std::map<Spins, std::vector<SignedKey>> keys_by_spins_;
  FlatMap<std::uint64_t, Integer> counts_;  // by product and key
};

using SumRows = std::vector<std::pair<Numbers, Rational>>;

/// Horner's rule on sorted rows that have their first `depth` factors in common.
Polynomial evaluate_rows(std::span<const SumRows::value_type> rows, int depth, int order, const LineTerms& terms) {
  const Variables& variables = terms.variables;
  const int kinds = static_cast<int>(variables.spins().size());
  Polynomial sum;
  while (!rows.empty()) {
    const int number = rows.front().first[depth];
    const auto size =
        std::ranges::find_if(rows, [&](const auto& row) { return row.first[depth] != number; }) - rows.begin();
    if (depth == order + kinds) {
      add_terms(sum, variables.in_t(TanhPolynomial::monomial(number)), rows.front().second);
    } else {
      add_product(
          sum, evaluate_rows(rows.first(size), depth + 1, order, terms),
          depth < order ? terms.factors[number] : variables.inverse_q(variables.spins()[depth - order], number));
    }
    rows = rows.subspan(size);
  }
  return sum;
}

}  // namespace

DiagramSums::DiagramSums(const Embedder& embedder, const LineTerms& terms,
                         const std::vector<std::string_view>& skeletons, int order)
    : embedder_(embedder),
      terms_(terms),
      order_(order),
      items_(with_single_vertex(skeletons), std::uint64_t{1} << 27, embedder) {}

DiagramList DiagramSums::diagrams(int above) const {
  const auto list = [this, above](std::size_t item, const DiagramVisitor& visit) {
    const auto [skeleton, slice] = items_[item];
    if (skeleton.vertices <= above) return;
    const std::set<SiteChoice> choices = site_choices(embedder_, skeleton, slice, terms_);
    if (choices.empty()) return;
    const Placements placements(skeleton, order_, terms_);
    for (const Placement& placement : placements.list()) {
      std::uint64_t needed = 0;
      for (const Slot slot : std::span(placement.slots).first(order_)) {
        if (slot >= leg_slot(0)) needed |= std::uint64_t{1} << (slot - leg_slot(0));
      }
      const Spins* visited = nullptr;
      for (const auto& [spins, present] : choices) {
        if ((needed & ~present) != 0 || (visited != nullptr && *visited == spins)) continue;
        visit(placements.diagram(placement, spins));
        visited = &spins;
      }
    }
  };
  return {order_, above > 0 ? fmt::format("{}/above{}", order_, above) : std::to_string(order_), items_.size(), list};
}

Polynomial DiagramSums::sum(Runner& runner, const DiagramCumulants& cumulants, ClusterWeights traced) const {
  const std::string name = fmt::format("embed/field/{}", order_);
  if (traced.vertices() > 0 && !runner.finished(name)) trace_in_field(traced, order_);
  const auto compute = [&](std::size_t begin, std::size_t end, Table& rows) {
    TaskSums sums(terms_, cumulants, order_);
    for (std::size_t item = begin; item < end; ++item) {
      const auto [skeleton, slice] = items_[item];
      if (skeleton.size > 0 && skeleton.vertices <= traced.vertices()) {
        sums.add_traced(embedder_, skeleton, slice, traced(skeleton));
      } else {
        sums.add(embedder_, skeleton, slice);
      }
    }
    sums.write(rows);
  };
  runner.run({Stage::embed, order_, name, Merge::sum, items_.size(), compute});
  traced.discard();

  const Integer unit = cumulants.denominator(order_) * factorials[order_] * factorials[order_ + 1] *
                       embedder_.lattice().adjacency().sites();
  const Table& table = runner.table(name);
  SumRows rows(table.size());
  for (std::size_t index = 0; index < table.size(); ++index) {
    auto [key, value] = table[index];
    Numbers& numbers = rows[index].first = Numbers(order_ + terms_.variables.spins().size() + 1, 0);
    ensure(key.size() == 2 * numbers.size(), "a stored sum belongs to this model");
    std::memcpy(numbers.data(), key.data(), key.size());
    rows[index].second = Rational(Integer::take_from(value).to_mpz()) / unit.to_mpz();
  }
  std::ranges::sort(rows, {}, &SumRows::value_type::first);
  return evaluate_rows(rows, 0, order_, terms_);
}

}  // namespace lcse::field
