#include "observables/series_or_clusters.hpp"

#include <utility>

namespace lcse {
namespace {

/// A method with a larger relative error is past its range. Its error means little, and it contradicts nothing.
constexpr double out_of_range = 0.05;

/// A smaller relative gap matters to no measurement.
constexpr double least_disagreement = 1e-3;

Predicted better_point(Predicted series, Predicted clusters) {
  if (!series.is_within(out_of_range) || !clusters.is_within(out_of_range)) {
    const bool series_wins = series.estimate.spread * clusters.size < clusters.estimate.spread * series.size;
    return series_wins ? series : clusters;
  }
  const double gap = std::abs(series.estimate.value - clusters.estimate.value);
  const bool disagree =
      gap > 2 * (series.estimate.spread + clusters.estimate.spread) && gap > least_disagreement * clusters.size;
  Predicted better = better_of(std::move(series), std::move(clusters));
  better.methods_disagree = disagree;
  return better;
}

class SeriesOrClusters : public Method {
 public:
  SeriesOrClusters(MethodPointer series, MethodPointer clusters)
      : series_(std::move(series)), clusters_(std::move(clusters)) {}

  [[nodiscard]] Evaluator at(const Couplings& couplings, const Effort& effort) const override {
    return [this, couplings, effort, series = series_->at(couplings, effort),
            clusters = Evaluator()](const Conditions& point) mutable {
      Predicted from_series = series(point);
      if (from_series.is_within(effort.enough)) return from_series;
      if (!clusters) clusters = clusters_->at(couplings, effort);
      Predicted from_clusters = clusters(point);
      from_clusters.approximants = from_series.approximants;  // a table of them has a row for every point
      return better_point(std::move(from_series), std::move(from_clusters));
    };
  }

  [[nodiscard]] double cost(std::size_t points) const override {
    return series_->cost(points) + clusters_->cost(points);
  }
  [[nodiscard]] bool sums_each_point() const override { return true; }
  [[nodiscard]] bool knows_field() const override { return true; }
  [[nodiscard]] std::string_view series() const override { return series_->series(); }
  [[nodiscard]] int order() const override { return series_->order(); }

 private:
  MethodPointer series_;
  MethodPointer clusters_;
};

}  // namespace

MethodPointer series_or_clusters(MethodPointer series, MethodPointer clusters) {
  return std::make_shared<SeriesOrClusters>(std::move(series), std::move(clusters));
}

}  // namespace lcse
