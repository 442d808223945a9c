#include "observables/clusters/level_list.hpp"

#include <fmt/format.h>

#include <set>

#include "observables/clusters/cluster_method.hpp"
#include "observables/clusters/eigensolver.hpp"
#include "observables/clusters/spectrum.hpp"

namespace lcse {
namespace {

std::vector<EnergyLevel> multiplets_of(const Levels& levels) {
  const double tolerance = degenerate_part * std::max(std::abs(levels.front().energy), std::abs(levels.back().energy));
  std::vector<EnergyLevel> multiplets;
  for (std::size_t first = 0, end = 0; first < levels.size(); first = end) {
    double squares = 0;
    for (; end < levels.size() && levels[end].energy - levels[first].energy <= tolerance; ++end)
      squares += levels[end].curie;
    const auto count = static_cast<int>(end - first);
    const double moment = count == 1 ? levels[first].moment : std::sqrt(squares / count);
    multiplets.push_back({levels[first].energy - levels.front().energy, count, std::abs(moment) < 1e-9 ? 0 : moment});
  }
  return multiplets;
}

ClusterPiece as_one_piece(const ClusterShape& shape, const Hamiltonian& hamiltonian) {
  ClusterPiece piece;
  for (const int site : shape.sites) {
    piece.ions.push_back((shape.sites.size() == 1 ? hamiltonian.whole_ion_of : hamiltonian.ion_of)[site]);
  }
  for (const auto& [from, to, bond] : shape.bonds) {
    if (hamiltonian.exchange_of[bond] >= 0) piece.bonds.push_back({from, to, hamiltonian.exchange_of[bond]});
  }
  return piece;
}

}  // namespace

std::vector<LevelList> level_lists(const Results& results, const Couplings& couplings, double field,
                                   const std::array<double, 3>& direction, int threads) {
  has_lapack();
  const Hamiltonian hamiltonian(results.model, couplings);
  const std::vector<Site>& sites = results.model.lattice.sites;
  std::vector<ClusterShape> shapes;
  if (results.clusters && has_whole_lattice(results)) {
    shapes = results.clusters->clusters.back().shapes;
  } else {
    std::set<int> listed;
    for (int site = 0; site < std::ssize(sites); ++site) {
      if (listed.insert(hamiltonian.whole_ion_of[site]).second) shapes.push_back({{site}, {}, {}});
    }
  }
  std::vector<LevelList> lists;
  for (const ClusterShape& shape : shapes) {
    const ClusterPiece piece = as_one_piece(shape, hamiltonian);
    std::vector<BondKind> kinds;
    kinds.reserve(piece.bonds.size());
    for (const auto& [from, to, exchange] : piece.bonds) kinds.emplace_back(piece.ions[from], piece.ions[to], exchange);
    const LocalTerms terms(hamiltonian, {field, Eigen::Vector3d(direction.data())}, kinds);
    const std::string molecule = shapes.size() == 1 ? "molecule" : fmt::format("molecule {}", lists.size() + 1);
    lists.push_back({shape.sites.size() == 1 ? sites[shape.sites[0]].name : molecule,
                     multiplets_of(levels_of(piece, hamiltonian, terms, SpectrumDetail::response, threads))});
  }
  return lists;
}

}  // namespace lcse
