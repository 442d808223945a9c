#include "observables/clusters/spectrum.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <mutex>

#include "model/cluster_size.hpp"
#include "observables/clusters/eigensolver.hpp"
#include "observables/clusters/sparse_cluster.hpp"
#include "support/error.hpp"
#include "support/threads.hpp"

namespace lcse {
namespace {

/// The moment of all states of a block, if it is diagonal and the same for them all.
std::optional<double> constant_moment(const SparseCluster& cluster, const SparseCluster::Block& block) {
  std::optional<double> common;
  for (const int orbit : block.orbits) {
    const SparseCluster::Column& column = cluster.moment[orbit];
    const double own = column.empty() ? 0 : column.front().value.real();
    if (column.size() > 1 || std::abs(own - common.value_or(own)) > 1e-11) return std::nullopt;
    common = own;
  }
  return common;
}

template <class Scalar>
class BlockSolver {
 public:
  BlockSolver(const SparseCluster& cluster, SpectrumDetail detail, int threads)
      : cluster_(cluster), detail_(detail), levels_(cluster.blocks.size()), vectors_(cluster.blocks.size()) {
    for_each_index(levels_.size(), threads, [&](std::size_t block) { solve(block); });
    for (const Levels& levels : levels_) {
      degenerate_ = std::max({degenerate_, std::abs(levels.front().energy), std::abs(levels.back().energy)});
    }
    degenerate_ *= degenerate_part;
    for_each_index(levels_.size(), threads, [&](std::size_t block) { add_moments(block); });
  }

  [[nodiscard]] Levels all_levels() const {
    Levels all;
    for (const Levels& levels : levels_) all.insert(all.end(), levels.begin(), levels.end());
    std::ranges::sort(all, {}, &ClusterLevel::energy);
    return all;
  }

 private:
  using Dense = Eigen::Matrix<Scalar, Eigen::Dynamic, Eigen::Dynamic>;

  static Scalar entry_in(int sector, const SparseCluster::Entry& entry) {
    if constexpr (std::is_same_v<Scalar, double>) {
      return SparseCluster::sign(sector, entry.mirror) * entry.value.real();
    } else {
      return SparseCluster::sign(sector, entry.mirror) * entry.value;
    }
  }

  void solve(std::size_t number) {
    const auto& [sector, orbits] = cluster_.blocks[number];
    Dense matrix = Dense::Zero(std::ssize(orbits), std::ssize(orbits));
    for (int column = 0; column < matrix.cols(); ++column) {
      for (const SparseCluster::Entry& entry : cluster_.energy[orbits[column]]) {
        const auto [block, row] = cluster_.place(sector, entry.row);
        if (block == static_cast<int>(number)) matrix(row, column) += entry_in(sector, entry);
      }
    }
    const std::optional<double> moment =
        detail_ == SpectrumDetail::energies ? 0.0 : constant_moment(cluster_, cluster_.blocks[number]);
    const double known = moment.value_or(0);
    for (const double energy : diagonalise(matrix, !moment)) levels_[number].push_back({energy, known, known * known});
    if (!moment) vectors_[number] = std::move(matrix);
  }

  /// M times the eigenvectors of a block, by the blocks that this reaches.
  [[nodiscard]] std::map<int, Dense> moment_times_vectors(int number) const {
    const auto& [sector, orbits] = cluster_.blocks[number];
    const Dense& vectors = vectors_[number];
    std::map<int, std::vector<std::tuple<int, int, Scalar>>> entries;
    for (int column = 0; column < vectors.rows(); ++column) {
      for (const SparseCluster::Entry& entry : cluster_.moment[orbits[column]]) {
        const auto [block, row] = cluster_.place(sector, entry.row);
        if (block < 0 || vectors_[block].size() == 0 || (block != number && detail_ != SpectrumDetail::response))
          continue;
        entries[block].emplace_back(row, column, entry_in(sector, entry));
      }
    }
    std::map<int, Dense> products;
    for (const auto& [block, list] : entries) {
      Dense& product = products[block] = Dense::Zero(vectors_[block].rows(), vectors.cols());
      for (int level = 0; level < vectors.cols(); ++level) {
        for (const auto& [row, column, value] : list) product(row, level) += value * vectors(column, level);
      }
    }
    return products;
  }

  void add_moments(std::size_t number) {
    if (vectors_[number].size() == 0) return;
    Levels& levels = levels_[number];
    for (const auto& [block, product] : moment_times_vectors(static_cast<int>(number))) {
      for (int n = 0; block == static_cast<int>(number) && n < product.cols(); ++n) {
        levels[n].moment = std::real(vectors_[number].col(n).dot(product.col(n)));
      }
      if (detail_ != SpectrumDetail::response) continue;
      const Dense elements = adjoint_product(vectors_[block], product);
      for (int n = 0; n < elements.cols(); ++n) {
        for (int m = 0; m < elements.rows(); ++m) {
          const double gap = levels_[block][m].energy - levels[n].energy;
          if (std::abs(gap) <= degenerate_) {
            levels[n].curie += std::norm(elements(m, n));
          } else {
            levels[n].van_vleck += 2 * std::norm(elements(m, n)) / gap;
          }
        }
      }
    }
  }

  const SparseCluster& cluster_;
  SpectrumDetail detail_;
  std::vector<Levels> levels_;  // by block
  std::vector<Dense> vectors_;  // empty where they are not needed
  double degenerate_ = 0;
};

}  // namespace

Levels levels_of(const ClusterPiece& piece, const Hamiltonian& hamiltonian, const LocalTerms& terms,
                 SpectrumDetail detail, int threads) {
  static const double memory =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  static const auto cores = static_cast<double>(sysconf(_SC_NPROCESSORS_ONLN));
  const SparseCluster cluster(piece, hamiltonian, terms);
  const auto rows = static_cast<double>(cluster.blocks.front().orbits.size());
  const double bytes = diagonalisation_bytes(rows, cluster.is_real);
  if (rows > largest_block || bytes > memory) {
    throw InputError(
        fmt::format("in this field, a cluster of {} sites has a matrix of {} rows, which needs {:.3g} GB of memory; "
                    "use fewer sites",
                    piece.ions.size(), rows, bytes / 1e9));
  }
  // Matrices that would fill the memory on all threads at once take turns.
  static std::mutex one_at_a_time;
  std::unique_lock turn(one_at_a_time, std::defer_lock);
  if (2 * bytes * cores > memory) {
    turn.lock();
    threads = std::clamp(static_cast<int>(memory / (2 * bytes)), 1, threads);
  }
  if (cluster.is_real) return BlockSolver<double>(cluster, detail, threads).all_levels();
  return BlockSolver<std::complex<double>>(cluster, detail, threads).all_levels();
}

ThermalValues thermal_values(const Levels& levels, double temperature, double field) {
  constexpr double never_reached = 80;  // in units of T
  const auto energy_of = [&](const ClusterLevel& level) { return level.energy - field * level.moment; };
  const ClusterLevel& lowest = field == 0 ? levels.front() : *std::ranges::min_element(levels, {}, energy_of);
  const double ground = energy_of(lowest);
  const double beta = 1 / temperature;
  double z = 0;
  double heat = 0;
  double heat_squared = 0;
  ClusterLevel mean;
  for (const ClusterLevel& level : levels) {
    const double x = (energy_of(level) - ground) * beta;
    if (x > never_reached) continue;
    const double weight = std::exp(-x);
    z += weight;
    heat += weight * x;
    heat_squared += weight * x * x;
    mean.moment += weight * level.moment;
    mean.curie += weight * level.curie;
    mean.van_vleck += weight * level.van_vleck;
  }
  heat /= z;
  const double moment = mean.moment / z;
  ThermalValues values;
  values << ground - temperature * std::log(z), ground + temperature * heat, std::log(z) + heat,
      heat_squared / z - heat * heat, moment, (mean.curie / z - moment * moment) * beta + mean.van_vleck / z;
  return values;
}

}  // namespace lcse
