#include "observables/clusters/cluster_method.hpp"

#include <algorithm>
#include <list>

#include "model/cluster_size.hpp"
#include "observables/clusters/cluster_estimate.hpp"
#include "observables/clusters/eigensolver.hpp"
#include "observables/common/missing_series.hpp"

namespace lcse {
namespace {

/// The latest solvers of one model. All methods for that model share them, so that the curves of a joint fit, or the
/// components of a tensor, share their spectra.
class SolverCache {
 public:
  SolverCache(Model model, Series clusters) : model_(std::move(model)), clusters_(std::move(clusters)) {}

  static std::shared_ptr<SolverCache> of(const Model& model, const Series& clusters) {
    static std::mutex mutex;
    static std::weak_ptr<SolverCache> latest;
    const std::lock_guard guard(mutex);
    std::shared_ptr<SolverCache> cache = latest.lock();
    if (!cache || cache->model_.lattice != model.lattice || cache->model_.spin != model.spin ||
        cache->clusters_.clusters != clusters.clusters) {
      latest = cache = std::make_shared<SolverCache>(model, clusters);
    }
    return cache;
  }

  std::shared_ptr<ClusterSolver> at(const Couplings& values, int sites) {
    constexpr std::size_t most_solvers = 128;
    constexpr double most_bytes = 256e6;
    const Key key(sites, values);
    std::unique_lock lock(mutex_);
    if (const auto known = std::ranges::find(solvers_, key, &Entry::first); known != solvers_.end()) {
      solvers_.splice(solvers_.begin(), solvers_, known);
      return known->second;
    }
    lock.unlock();
    auto solver = std::make_shared<ClusterSolver>(model_, clusters_, values, sites);
    lock.lock();
    double bytes = 0;
    std::size_t kept = 0;
    solvers_.remove_if(
        [&](const Entry& old) { return (bytes += old.second->bytes()) > most_bytes || ++kept >= most_solvers; });
    solvers_.emplace_front(key, solver);
    return solver;
  }

 private:
  using Key = std::pair<int, Couplings>;
  using Entry = std::pair<Key, std::shared_ptr<ClusterSolver>>;

  Model model_;
  Series clusters_;
  std::mutex mutex_;
  std::list<Entry> solvers_;  // the latest first
};

/// Roughly, the microseconds for the spectra of all shapes with up to so many sites, in one field.
double microseconds_for(const Model& model, const Series& clusters, int sites) {
  double longest = 0;  // the units have most shapes in common
  for (const ClusterSums& sums : clusters.clusters) {
    double time = 50;
    for (const ClusterShape& shape : sums.shapes) {
      if (std::ssize(shape.sites) > sites && !sums.exact) continue;
      double states = 1;
      for (const int site : shape.sites) states *= kept_states(model, site);
      time += 10 + 2 * states + (model.is_isotropic() ? 2e-6 : 1e-4) * states * states * states;
    }
    longest = std::max(longest, time);
  }
  return longest;
}

class ClusterMethod : public Method {
 public:
  ClusterMethod(const Model& model, const Series& clusters, Question question)
      : cache_(SolverCache::of(model, clusters)),
        question_(std::move(question)),
        sites_(clusters.order),
        search_sites_(sites_) {
    constexpr double quick = 600;       // microseconds
    constexpr int least_to_search = 3;  // sites; fewer leave nothing to accelerate
    while (search_sites_ > least_to_search && microseconds_for(model, clusters, search_sites_) > quick) --search_sites_;
    search_microseconds_ = microseconds_for(model, clusters, search_sites_);
    if (!clusters.clusters.empty()) has_lapack();
    fields_differ_ = question_.in_field && !model.is_isotropic();
  }

  [[nodiscard]] Evaluator at(const Couplings& couplings, const Effort& effort) const override {
    return ClusterEstimate(cache_->at(couplings, effort.screening == Screening::on ? sites_ : search_sites_), question_,
                           effort);
  }

  [[nodiscard]] double cost(std::size_t points) const override {
    constexpr double terms_per_microsecond = approximants_cost / 10;
    const auto count = static_cast<double>(points);
    const double directions = question_.axes.size() == 1 ? 1 : 3;
    const double fields = fields_differ_ && question_.quantity == Quantity::magnetisation ? count : 1;
    return terms_per_microsecond * directions * search_microseconds_ * (fields + count / 100);
  }

  [[nodiscard]] bool sums_each_point() const override { return true; }
  [[nodiscard]] bool knows_field() const override { return true; }
  [[nodiscard]] std::string_view series() const override { return "clusters"; }
  [[nodiscard]] int order() const override { return sites_; }

 private:
  std::shared_ptr<SolverCache> cache_;
  Question question_;
  int sites_;
  int search_sites_;
  double search_microseconds_ = 0;
  bool fields_differ_ = false;  // whether each field needs spectra of its own
};

}  // namespace

bool has_whole_lattice(const Results& results) {
  return results.clusters && std::ranges::any_of(results.clusters->clusters, &ClusterSums::exact);
}

MethodPointer cluster_method(const Results& results, const Question& question) {
  return std::make_shared<ClusterMethod>(results.model, required_series(results, "clusters", 1), question);
}

}  // namespace lcse
