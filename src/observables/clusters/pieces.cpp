#include "observables/clusters/pieces.hpp"

#include <algorithm>
#include <numeric>
#include <set>

#include "support/error.hpp"

namespace lcse {
namespace {

ClusterPiece in_standard_form(const ClusterPiece& piece, const Hamiltonian& hamiltonian) {
  const VertexMap numbers = piece.graph(hamiltonian).standard_numbers();
  ClusterPiece standard{piece.ions, {}};
  for (std::size_t site = 0; site < numbers.size(); ++site) standard.ions[numbers[site]] = piece.ions[site];
  for (const auto& [from, to, exchange] : piece.bonds) {
    standard.bonds.push_back(
        std::min(std::array{numbers[from], numbers[to], exchange},
                 std::array{numbers[to], numbers[from], hamiltonian.exchanges[exchange].transposed}));
  }
  std::ranges::sort(standard.bonds);
  return standard;
}

/// The factors of each piece, by column.
class FactorTable {
 public:
  explicit FactorTable(const Hamiltonian& hamiltonian) : hamiltonian_(hamiltonian) {}

  /// Adds ln Z of the shape less that of its ions alone, with the given ions. `factors` start at column `first`.
  void add_interaction(const ClusterShape& shape, const std::vector<int>& ion_of, int first,
                       std::span<const double> factors) {
    for (const ClusterPiece& piece : pieces_of(shape, hamiltonian_, ion_of)) add(piece, first, factors, 1);
    for (const int site : shape.sites) add({{ion_of[site]}, {}}, first, factors, -1);
  }
  void add_single_ions(const ClusterShape& shape, int first, std::span<const double> factors) {
    for (const int site : shape.sites) add({{hamiltonian_.whole_ion_of[site]}, {}}, first, factors, 1);
  }

  std::map<ClusterPiece, std::vector<double>> rows;

 private:
  void add(const ClusterPiece& piece, int first, std::span<const double> factors, double sign) {
    std::vector<double>& row = rows[piece];
    row.resize(std::max(row.size(), first + factors.size()));
    for (std::size_t i = 0; i < factors.size(); ++i) row[first + i] += sign * factors[i];
  }

  const Hamiltonian& hamiltonian_;
};

/// Each pair of sites with all bonds between them, once per cell.
std::vector<ClusterShape> bonded_pairs(const Lattice& lattice) {
  std::map<std::tuple<int, int, Cell>, ClusterShape> pairs;
  for (int number = 0; number < std::ssize(lattice.bonds); ++number) {
    const Bond& bond = lattice.bonds[number];
    Cell back = bond.cell;
    for (int& step : back) step = -step;
    if (const auto other = pairs.find({bond.to, bond.from, back}); other != pairs.end()) {
      other->second.bonds.push_back({1, 0, number});
      continue;
    }
    ClusterShape& pair = pairs[{bond.from, bond.to, bond.cell}];
    pair.sites = {bond.from, bond.to};
    pair.bonds.push_back({0, 1, number});
  }
  std::vector<ClusterShape> shapes;
  shapes.reserve(pairs.size());
  for (const auto& [ends, pair] : pairs) shapes.push_back(pair);
  return shapes;
}

void add_pair_columns(FactorTable& table, const Lattice& lattice, const Hamiltonian& hamiltonian) {
  const std::array per_site{1.0 / static_cast<double>(lattice.sites.size())};
  for (int site = 0; site < std::ssize(lattice.sites); ++site) {
    table.add_single_ions({{site}, {}, {}}, PieceSums::single_ions, per_site);
  }
  for (const ClusterShape& pair : bonded_pairs(lattice)) {
    table.add_interaction(pair, hamiltonian.ion_of, PieceSums::kept_pairs, per_site);
    table.add_interaction(pair, hamiltonian.whole_ion_of, PieceSums::whole_pairs, per_site);
  }
}

/// The first sum that holds the shape; past the last if none does.
int first_sum_with(const ClusterShape& shape) {
  return static_cast<int>(std::ranges::find_if(shape.factors, [](const Rational& factor) { return factor != 0; }) -
                          shape.factors.begin());
}

/// The sums of one unit that are used, and roughly the operations that they take.
struct Selection {
  const ClusterSums* sums = nullptr;
  int count = 0;
  int sites = 0;
  double cost = 0;
};

Selection select_sums(const ClusterSums& sums, const Hamiltonian& hamiltonian, int most_sites, double most_cost) {
  Selection chosen{&sums};
  for (Selection next = chosen; next.count < std::ssize(sums.shapes.front().factors); chosen = next) {
    for (const ClusterShape& shape : sums.shapes) {
      if (first_sum_with(shape) != next.count) continue;
      double states = 1;
      for (const int site : shape.sites) states *= hamiltonian.ions[hamiltonian.ion_of[site]].states();
      next.cost += states * states * states;
      next.sites = std::max(next.sites, static_cast<int>(shape.sites.size()));
    }
    ++next.count;
    if (!sums.exact && (next.sites > most_sites || next.cost > most_cost)) break;
  }
  return chosen;
}

/// Whether no bond is stronger than those within the unit. Triangles and tetrahedra hold all bonds.
bool holds_strongest_bonds(const ClusterSums& sums, const Hamiltonian& hamiltonian) {
  if (sums.unit != "dimers") return sums.unit != "sites";
  double within = 0;
  for (const ClusterShape& shape : sums.shapes) {
    for (const ShapeBond& bond : shape.bonds) {
      const int exchange = hamiltonian.exchange_of[bond.bond];
      if (shape.factors[0] != 0 && exchange >= 0)
        within = std::max(within, hamiltonian.exchanges[exchange].matrix.norm());
    }
  }
  return std::ranges::all_of(hamiltonian.exchanges,
                             [&](const Exchange& other) { return other.matrix.norm() <= within * (1 + 1e-9); });
}

/// The larger units that hold the strongest bonds, and single sites as far as they cost little more.
std::vector<Selection> select_units(const Series& clusters, const Hamiltonian& hamiltonian, int sites) {
  constexpr double small_cost = 1e9;  // a fraction of a second
  constexpr int telling_sums = 3;     // fewer give no useful error
  const auto single_sites = std::ranges::find(clusters.clusters, "sites", &ClusterSums::unit);
  const bool has_sites = single_sites != clusters.clusters.end();
  std::vector<Selection> chosen;
  double most_cost = HUGE_VAL;
  for (const ClusterSums& sums : clusters.clusters) {
    if (has_sites && !holds_strongest_bonds(sums, hamiltonian)) continue;
    const Selection selection = select_sums(sums, hamiltonian, sites, HUGE_VAL);
    if (selection.count > 0) chosen.push_back(selection);
    if (selection.count >= telling_sums) most_cost = std::min(most_cost, small_cost + 4 * selection.cost);
  }
  if (has_sites) chosen.push_back(select_sums(*single_sites, hamiltonian, std::max(sites, 1), most_cost));
  if (chosen.empty()) throw InputError("the clusters are smaller than their unit; use more sites");
  return chosen;
}

}  // namespace

ClusterGraph ClusterPiece::graph(const Hamiltonian& hamiltonian) const {
  ClusterGraph graph(static_cast<int>(ions.size()));
  for (int site = 0; site < std::ssize(ions); ++site) graph.add(site, site, ions[site]);
  for (const auto& [from, to, exchange] : bonds) {
    graph.add(from, to, exchange);
    graph.add(to, from, hamiltonian.exchanges[exchange].transposed);
  }
  return graph;
}

double ClusterPiece::states(const Hamiltonian& hamiltonian) const {
  double product = 1;
  for (const int ion : ions) product *= hamiltonian.ions[ion].states();
  return product;
}

std::vector<ClusterPiece> pieces_of(const ClusterShape& shape, const Hamiltonian& hamiltonian,
                                    const std::vector<int>& ion_of) {
  std::vector<int> owner(shape.sites.size());
  std::iota(owner.begin(), owner.end(), 0);
  for (const ShapeBond& bond : shape.bonds) {
    if (hamiltonian.exchange_of[bond.bond] >= 0)
      std::ranges::replace(owner, int{owner[bond.to]}, int{owner[bond.from]});
  }
  std::vector<ClusterPiece> pieces(owner.size());
  std::vector<int> place(owner.size());
  for (std::size_t site = 0; site < owner.size(); ++site) {
    place[site] = static_cast<int>(pieces[owner[site]].ions.size());
    pieces[owner[site]].ions.push_back(ion_of[shape.sites[site]]);
  }
  for (const ShapeBond& bond : shape.bonds) {
    const int exchange = hamiltonian.exchange_of[bond.bond];
    if (exchange >= 0) pieces[owner[bond.from]].bonds.push_back({place[bond.from], place[bond.to], exchange});
  }
  std::erase_if(pieces, [](const ClusterPiece& piece) { return piece.ions.empty(); });
  for (ClusterPiece& piece : pieces) piece = in_standard_form(piece, hamiltonian);
  return pieces;
}

PieceSums::PieceSums(const Model& model, const Series& clusters, const Hamiltonian& hamiltonian, int sites) {
  FactorTable table(hamiltonian);
  int columns = hamiltonian.drops_levels() ? whole_pairs + 1 : 0;
  if (hamiltonian.drops_levels()) add_pair_columns(table, model.lattice, hamiltonian);
  for (const Selection& chosen : select_units(clusters, hamiltonian, sites)) {
    std::vector<double> numbers(chosen.count);
    for (const ClusterShape& shape : chosen.sums->shapes) {
      if (first_sum_with(shape) >= chosen.count) continue;
      for (int sum = 0; sum < chosen.count; ++sum) numbers[sum] = shape.factors[sum].get_d();
      table.add_interaction(shape, hamiltonian.ion_of, columns, numbers);
      table.add_single_ions(shape, columns, numbers);
    }
    sequences.push_back({chosen.sums->unit, chosen.sites, chosen.sums->exact, columns, chosen.count});
    columns += chosen.count;
  }
  std::set<BondKind> kinds;
  for (const auto& [piece, row] : table.rows) {
    // The factors are whole numbers per cell, so a smaller one is what rounding has left of a zero.
    const double least = 0.01 / static_cast<double>(model.lattice.sites.size());
    if (std::ranges::all_of(row, [&](double factor) { return std::abs(factor) < least; })) continue;
    pieces.push_back(piece);
    for (const auto& [from, to, exchange] : piece.bonds) kinds.emplace(piece.ions[from], piece.ions[to], exchange);
  }
  bond_kinds.assign(kinds.begin(), kinds.end());
  std::ranges::stable_sort(pieces, std::greater{},
                           [&](const ClusterPiece& piece) { return piece.states(hamiltonian); });
  factors = Eigen::MatrixXd::Zero(std::ssize(pieces), columns);
  for (int piece = 0; piece < std::ssize(pieces); ++piece) {
    const std::vector<double>& row = table.rows.at(pieces[piece]);
    for (int column = 0; column < std::ssize(row); ++column) factors(piece, column) = row[column];
  }
}

}  // namespace lcse
