#include "observables/clusters/cluster_solver.hpp"

#include "support/threads.hpp"

namespace lcse {

/// A field that commutes with H only shifts the levels, so those of zero field serve.
ClusterSolver::Key ClusterSolver::key_of(const SumsRequest& request, const Eigen::Vector3d& direction) {
  if (request.field == 0) return {0, direction[0], direction[1], direction[2]};
  const auto [entry, is_new] = conserved_.try_emplace({direction[0], direction[1], direction[2]});
  if (is_new) entry->second = !hamiltonian.drops_levels() && hamiltonian.conserves_moment(direction);
  return {entry->second ? 0 : request.field, direction[0], direction[1], direction[2]};
}

void ClusterSolver::make_room(double field) {
  constexpr double most_bytes = 256e6;
  if (bytes_ < most_bytes) return;
  const auto before = static_cast<double>(spectra_.size());
  std::erase_if(spectra_, [&](const auto& entry) { return entry.first[0] != field && entry.first[0] != 0; });
  bytes_ = bytes_ * static_cast<double>(spectra_.size()) / before;
}

void ClusterSolver::diagonalise_all(const std::vector<Key>& keys, const SumsRequest& request, SpectrumDetail detail) {
  constexpr double worth_threads = 1e6;  // operations
  std::vector<LocalTerms> terms;
  terms.reserve(keys.size());
  for (const Key& key : keys)
    terms.emplace_back(hamiltonian, AppliedField{key[0], {key[1], key[2], key[3]}}, pieces.bond_kinds);
  // A task is one piece in one field, and the largest come first.
  const std::size_t tasks = keys.size() * pieces.pieces.size();
  const auto piece_of = [&](std::size_t task) -> const ClusterPiece& { return pieces.pieces[task / keys.size()]; };
  const auto cost_of = [&](std::size_t task) { return std::pow(piece_of(task).states(hamiltonian), 3); };
  double total = 0;
  for (std::size_t task = 0; task < tasks; ++task) total += cost_of(task);

  std::vector levels(keys.size(), std::vector<Levels>(pieces.pieces.size()));
  const auto solve = [&](std::size_t task, int threads) {
    const std::size_t field = task % keys.size();
    levels[field][task / keys.size()] = levels_of(piece_of(task), hamiltonian, terms[field], detail, threads);
  };
  const int threads = total > worth_threads ? request.threads : 1;
  std::size_t first = 0;  // the tasks before it are so large that their blocks are shared among the threads
  for (; first < tasks && cost_of(first) * threads > 1.5 * total; ++first) solve(first, threads);
  for_each_index(tasks - first, threads, [&](std::size_t index) { solve(first + index, 1); });

  for (std::size_t field = 0; field < keys.size(); ++field) {
    for (const Levels& own : levels[field]) bytes_ = bytes_ + static_cast<double>(own.size() * sizeof(ClusterLevel));
    spectra_[keys[field]] = {detail, std::move(levels[field]), {-1, 0}, {}};
  }
}

PartialSums ClusterSolver::sums(const SumsRequest& request, std::span<const GridDirection> directions) {
  const std::lock_guard guard(mutex_);
  make_room(request.field);
  std::vector<Key> keys;
  std::vector<Key> missing;
  for (const GridDirection& one : directions) {
    const Key& key = keys.emplace_back(key_of(request, one.direction));
    const bool is_shifted = key[0] != request.field;
    const auto known = spectra_.find(key);
    if (known != spectra_.end() && known->second.detail >= (is_shifted ? SpectrumDetail::response : request.detail))
      continue;
    if (is_shifted) {
      diagonalise_all({key}, request, SpectrumDetail::response);  // which needs no eigenvectors here
    } else {
      missing.push_back(key);
    }
  }
  if (!missing.empty()) diagonalise_all(missing, request, request.detail);

  PartialSums mean = PartialSums::Zero(6, pieces.factors.cols());
  for (std::size_t i = 0; i < keys.size(); ++i) {
    Spectra& spectra = spectra_.at(keys[i]);
    if (spectra.latest != std::pair(request.temperature, request.field)) {
      spectra.latest = {request.temperature, request.field};
      spectra.sums.setZero(6, mean.cols());
      for (int piece = 0; piece < pieces.factors.rows(); ++piece) {
        const ThermalValues values =
            thermal_values(spectra.levels[piece], request.temperature, request.field - keys[i][0]);
        for (int column = 0; column < mean.cols(); ++column)
          spectra.sums.col(column) += pieces.factors(piece, column) * values;
      }
    }
    mean += directions[i].weight * spectra.sums;
  }
  return mean;
}

}  // namespace lcse
