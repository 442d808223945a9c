#include "observables/clusters/sparse_cluster.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "support/bits.hpp"
#include "support/error.hpp"

namespace lcse {

SparseCluster::SparseCluster(const ClusterPiece& piece, const Hamiltonian& hamiltonian, const LocalTerms& terms) {
  constexpr double most_states = 1 << 22;
  constexpr int worth_mirrors = 24;  // states
  if (piece.states(hamiltonian) > most_states) {
    throw InputError(fmt::format(
        "a cluster of {} sites has {:.0f} states, which are too many; use fewer sites. With 'levels', note that "
        "degenerate levels are kept together",
        piece.ions.size(), piece.states(hamiltonian)));
  }
  int states = 1;
  for (const int ion : piece.ions) {
    strides_.push_back(states);
    states *= sizes_.emplace_back(hamiltonian.ions[ion].states());
  }
  std::vector<VertexMap> mirrors{VertexMap(piece.ions.size())};
  std::iota(mirrors[0].begin(), mirrors[0].end(), 0);
  if (states >= worth_mirrors) mirrors = piece.graph(hamiltonian).commuting_mirrors();
  find_orbits(mirrors, states);
  for (const Orbit& orbit : orbits_) add_columns(orbit, piece, terms);
  find_blocks(static_cast<int>(mirrors.size()));
}

double SparseCluster::sign(int sector, int mirror) { return count_of(sector & mirror) % 2 == 0 ? 1 : -1; }

void SparseCluster::find_orbits(const std::vector<VertexMap>& mirrors, int states) {
  images_.assign(states, {-1, 0});
  for (int state = 0; state < states; ++state) {
    if (images_[state].first >= 0) continue;
    Orbit orbit{state};
    for (int mirror = 0; mirror < std::ssize(mirrors); ++mirror) {
      int image = 0;
      for (int site = 0; site < std::ssize(sizes_); ++site)
        image += digit(state, site) * strides_[mirrors[mirror][site]];
      images_[image] = {static_cast<int>(orbits_.size()), mirror};
      if (image == state) orbit.stabiliser |= bit(mirror);
    }
    orbits_.push_back(orbit);
  }
}

void SparseCluster::add_columns(const Orbit& orbit, const ClusterPiece& piece, const LocalTerms& terms) {
  Column& of_energy = energy.emplace_back();
  Column& of_moment = moment.emplace_back();
  const auto add = [&](Column& column, int change, std::complex<double> value) {
    const auto [row, mirror] = images_[orbit.state + change];
    is_real = is_real && value.imag() == 0;
    if (column.empty()) column.push_back({images_[orbit.state].first, 0, 0.0});
    if (change == 0) {
      column.front().value += value;
      return;
    }
    const double norms = static_cast<double>(count_of(orbits_[row].stabiliser)) / count_of(orbit.stabiliser);
    column.push_back({row, mirror, value * std::sqrt(norms)});
  };
  for (int site = 0; site < std::ssize(sizes_); ++site) {
    const int now = digit(orbit.state, site);
    for (const auto& [next, value] : terms.energies[piece.ions[site]][now])
      add(of_energy, (next - now) * strides_[site], value);
    for (const auto& [next, value] : terms.moments[piece.ions[site]][now])
      add(of_moment, (next - now) * strides_[site], value);
  }
  for (const auto& [from, to, exchange] : piece.bonds) {
    const int first = digit(orbit.state, from);
    const int second = digit(orbit.state, to);
    const SparseColumns& bond = terms.bonds.at({piece.ions[from], piece.ions[to], exchange});
    for (const auto& [next, value] : bond[first * sizes_[to] + second]) {
      add(of_energy, (next / sizes_[to] - first) * strides_[from] + (next % sizes_[to] - second) * strides_[to], value);
    }
  }
}

void SparseCluster::find_blocks(int sectors) {
  std::vector<bool> reached(orbits_.size());
  for (int start = 0; start < std::ssize(orbits_); ++start) {
    if (reached[start]) continue;
    reached[start] = true;
    std::vector<int> connected{start};
    for (std::size_t next = 0; next < connected.size(); ++next) {
      for (const Entry& entry : energy[connected[next]]) {
        if (!reached[entry.row]) connected.push_back(entry.row);
        reached[entry.row] = true;
      }
    }
    for (int sector = 0; sector < sectors; ++sector) {
      std::uint32_t odd = 0;  // a state that one of these mirrors keeps cancels itself
      for (int mirror = 0; mirror < sectors; ++mirror) odd |= sign(sector, mirror) < 0 ? bit(mirror) : 0;
      Block block{sector, connected};
      std::erase_if(block.orbits, [&](int orbit) { return (orbits_[orbit].stabiliser & odd) != 0; });
      if (!block.orbits.empty()) blocks.push_back(std::move(block));
    }
  }
  std::ranges::stable_sort(blocks, std::greater{}, [](const Block& block) { return block.orbits.size(); });
  places_.assign(sectors, std::vector(orbits_.size(), std::pair(-1, 0)));
  for (int number = 0; number < std::ssize(blocks); ++number) {
    const Block& block = blocks[number];
    for (int row = 0; row < std::ssize(block.orbits); ++row) places_[block.sector][block.orbits[row]] = {number, row};
  }
}

}  // namespace lcse
