// The pairs of sites that a series has, in classes with one correlator each. On the square lattice the first classes
// are a site with itself, its four neighbours, and the pairs (1, 1) and (2, 0).
#pragma once

#include <complex>
#include <map>
#include <memory>
#include <mutex>
#include <vector>

#include "model/results.hpp"
#include "observables/common/question.hpp"

namespace lcse {

/// A pair counts once, in one of its two directions. So a site with itself counts half.
class PairClasses {
 public:
  struct Class {
    std::size_t correlator;  ///< one of them, by its place in the series
    int order;               ///< of its first term, which for isotropic bonds is the number of bonds between the sites
    int from;                ///< the sites of that correlator
    int to;
    double size;  ///< pairs per cell
  };
  /// The pairs of a class that join the same two sites of the cell.
  struct Set {
    std::size_t of_class;
    int from;
    int to;
    Vectors steps;
    double share;  ///< 1/2 for a site with itself, or else 1
  };
  using Phases = std::vector<std::complex<double>>;

  /// Pairs whose first term lies past the order of the series are left out.
  PairClasses(const Model& model, const Series& series);

  /// By rising order, so those of a site with itself come first: one for each orbit of sites.
  [[nodiscard]] const std::vector<Class>& classes() const { return classes_; }
  /// In the sequence of their classes.
  [[nodiscard]] const std::vector<Set>& sets() const { return sets_; }
  [[nodiscard]] int sites() const { return sites_; }
  /// The number of classes that start by this order.
  [[nodiscard]] std::size_t up_to(int order) const;
  /// The sum of exp(i k.r) over each set of the first `count` classes. A powder has sin(Q r) / (Q r).
  [[nodiscard]] Phases phases(const Probe& probe, std::size_t count) const;

 private:
  int sites_;
  std::vector<Class> classes_;
  std::vector<Set> sets_;
};

/// Keeps a list of numbers for each probe, since a fit tries many couplings at the same probes. It is thread-safe.
template <class List>
class ProbeCache {
 public:
  template <class Make>
  std::shared_ptr<const List> get(const Probe& probe, const Make& make) const {
    const std::pair key(probe.k, probe.is_powder);
    if (const std::scoped_lock lock(mutex_); known_.contains(key)) return known_.at(key);
    auto list = std::make_shared<const List>(make());
    const std::scoped_lock lock(mutex_);
    bytes_ += list->size() * sizeof(typename List::value_type) + bytes_of_entry;
    if (bytes_ < most_bytes) known_.emplace(key, list);
    return list;
  }

 private:
  static constexpr std::size_t bytes_of_entry = 200;
  static constexpr std::size_t most_bytes = std::size_t{1} << 27;

  mutable std::mutex mutex_;
  mutable std::map<std::pair<Vector, bool>, std::shared_ptr<const List>> known_;
  mutable std::size_t bytes_ = 0;
};

}  // namespace lcse
