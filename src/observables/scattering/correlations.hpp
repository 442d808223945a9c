// From a series by pairs of sites to one series for each wave vector, or for a powder:
//
//     sum over pairs of  a_from a_to * correlator * cos(k.r) / sites per cell,
//
// where r joins the pair, and a is g times the form factor at |k|. A powder has sin(Q r) / (Q r) for the cosine.
#pragma once

#include <map>
#include <mutex>
#include <vector>

#include "observables/scattering/form_factor.hpp"
#include "observables/series/numeric_series.hpp"
#include "resummation/linear.hpp"

namespace lcse {

/// From a site of the home cell to one in `cell`.
Vector displacement(const Lattice& lattice, int from, int to, const Cell& cell);

/// The pairs of a series, in groups that every probe weighs alike.
class PairGroups {
 public:
  PairGroups(const Lattice& lattice, const Series& series, const Scatterers& scatterers);

  [[nodiscard]] std::size_t size() const { return groups_.size(); }
  /// The group of a correlator, by its place in the series.
  [[nodiscard]] std::size_t of(std::size_t correlator) const { return of_correlator_[correlator]; }
  /// The factor of each group in the sum above.
  [[nodiscard]] Vector weights(const Probe& probe) const;
  /// The same for bare spins and the mean over all k, which keeps each site's correlator with itself alone.
  [[nodiscard]] Vector on_site_weights() const;

 private:
  struct Group {
    Vector step;
    std::pair<int, int> kinds;
    bool on_site;

    auto operator<=>(const Group&) const = default;  // NOLINT(modernize-use-nullptr): a false alarm
  };

  double sites_;
  Scatterers kinds_;
  std::vector<Group> groups_;
  std::vector<std::size_t> of_correlator_;
};

/// A series by pairs at given couplings.
class Correlations {
 public:
  /// `moments` are the r wanted of the dynamics; the other series have only r = 0. Terms past the order are left out.
  Correlations(const Model& model, const Series& series, const Couplings& couplings, const PadeOptions& options,
               const Scatterers& scatterers = {}, std::vector<int> moments = {0});

  /// beta^r times each of the moments. That of r > 0 starts at the even power r or r + 1.
  [[nodiscard]] std::vector<ScaledSeries> at(const Probe& probe) const { return summed(groups_.weights(probe)); }
  [[nodiscard]] std::vector<ScaledSeries> on_site() const { return summed(groups_.on_site_weights()); }

 private:
  [[nodiscard]] std::vector<ScaledSeries> summed(const Vector& weights) const;

  PairGroups groups_;
  std::vector<int> moments_;
  int order_;
  ScaledSeries blank_;
  Vectors terms_;  // by group; within it by moment and order
};

/// A series by pairs for a fit that tries many couplings at the same probes. Once it has seen a probe, that takes one
/// multiplication for each monomial in the couplings. It is thread-safe.
class DiffuseScattering {
 public:
  /// `series` is the structure factor or the static susceptibility. Terms past its order are left out.
  DiffuseScattering(const Model& model, const Series& series, const Scatterers& scatterers = {},
                    PadeOptions options = {});

  /// The series at each probe.
  [[nodiscard]] std::vector<ScaledSeries> at(const Couplings& couplings, const std::vector<Probe>& probes) const;
  [[nodiscard]] std::size_t monomials() const { return monomials_.size(); }

 private:
  /// Of each monomial.
  [[nodiscard]] const Vector& coefficients_at(const Probe& probe) const;

  PairGroups groups_;
  EnergyScale scale_;
  PadeOptions options_;
  int order_;
  std::vector<Powers> monomials_;                                   // by rising order
  std::vector<std::size_t> first_;                                  // of each order
  std::vector<std::vector<std::pair<std::size_t, double>>> terms_;  // by monomial: each group and its coefficient
  mutable std::mutex mutex_;
  mutable std::map<std::pair<Vector, bool>, Vector> seen_;
};

}  // namespace lcse
