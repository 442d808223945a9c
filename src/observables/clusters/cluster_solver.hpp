// The partial sums over clusters at given couplings. It keeps the spectra, so that one serves every temperature.
#pragma once

#include <atomic>
#include <mutex>

#include "observables/clusters/direction_grids.hpp"
#include "observables/clusters/spectrum.hpp"

namespace lcse {

/// A row for each Thermal quantity, and a column for each of PieceSums.
using PartialSums = Eigen::Matrix<double, 6, Eigen::Dynamic>;

struct SumsRequest {
  double temperature = 0;
  double field = 0;
  SpectrumDetail detail = SpectrumDetail::energies;
  int threads = 1;
};

/// Safe to share among threads.
class ClusterSolver {
 public:
  ClusterSolver(const Model& model, const Series& clusters, std::span<const double> values, int sites)
      : hamiltonian(model, values), pieces(model, clusters, hamiltonian, sites) {}

  /// The weighted mean over the directions of the field.
  PartialSums sums(const SumsRequest& request, std::span<const GridDirection> directions);
  [[nodiscard]] double bytes() const { return bytes_; }

  const Hamiltonian hamiltonian;
  const PieceSums pieces;

 private:
  /// Of all pieces in one field.
  struct Spectra {
    SpectrumDetail detail = SpectrumDetail::energies;
    std::vector<Levels> levels;
    std::pair<double, double> latest{-1, 0};  // the temperature and the field of `sums`
    PartialSums sums;
  };
  using Key = std::array<double, 4>;  // the size of the field, and its direction

  Key key_of(const SumsRequest& request, const Eigen::Vector3d& direction);
  void make_room(double field);
  void diagonalise_all(const std::vector<Key>& keys, const SumsRequest& request, SpectrumDetail detail);

  std::mutex mutex_;
  std::map<Key, Spectra> spectra_;
  std::map<std::array<double, 3>, bool> conserved_;  // the moment, by direction
  std::atomic<double> bytes_ = 0;
};

}  // namespace lcse
