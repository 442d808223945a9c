// The options that `lcse eval` and `lcse fit` share: which series to use, and how to sum it.
#pragma once

#include <boost/program_options/options_description.hpp>

#include "formats/options/option_values.hpp"
#include "observables/common/missing_series.hpp"

namespace lcse {

struct SeriesOptions {
  SeriesOptions() = default;
  /// The flags convert by themselves, so the functions below take those too.
  SeriesOptions(const OptionValues& values);

  /// Sets the option of that name. False if there is none such. Throws InputError for a value that makes no sense.
  bool set(std::string_view name, const std::string& value);

  std::optional<Spin> spin;
  std::optional<int> order;
  std::optional<std::string> method;        ///< "series" or "clusters"
  std::optional<std::string> cluster_unit;  ///< as ClusterSums::unit
  PadeOptions pade;                         ///< but for its unit,
  std::optional<std::string> pair_unit;     ///< which is the name of a coupling
  std::optional<double> tolerance;          ///< a fraction, though it is given in per cent
  std::optional<int> threads;
};

void add_series_options(boost::program_options::options_description& description);

/// The model with the spin that --spin gives to a symbolic one.
Model chosen_model(const SeriesOptions& options, Model model);

/// The results at that spin, cut to --order, and without what --method and --cluster-unit rule out.
Results chosen_results(const SeriesOptions& options, const Results& results);

PadeOptions pade_options(const SeriesOptions& options, const Model& model);

inline std::optional<double> tolerance_option(const SeriesOptions& options) { return options.tolerance; }

int thread_count(const SeriesOptions& options);

/// The message, with the line to add to the job.
std::string with_remedy(const MissingSeries& missing);

}  // namespace lcse
