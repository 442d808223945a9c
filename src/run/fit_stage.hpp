// A fit from its request to its outputs: all of `lcse fit`, and the optional last stage of a job.
#pragma once

#include <string>

#include "report/fit_summary.hpp"

namespace lcse {

/// What a fit produced, as it is cached in the results file.
struct FitOutput {
  std::string text;
  std::string json;
  std::string warnings;   ///< lines for standard error
  std::string report;     ///< the HTML page; this and the rest are empty unless they were asked for
  std::string plot;       ///< SVG, PDF or PNG, by the ending of its name
  std::string landscape;  ///< CSV
  std::string curves{};   ///< CSV
};

/// Results whose series have their orders and no terms.
Results planned_results(const Model& model, const Orders& orders);

/// Throws InputError for a mistake in the options or the data, or for a series that the fit needs and `orders` lacks,
/// so that it shows before the series are computed.
void check_fit(const FitRequest& request, const Model& model, const Orders& orders);

struct FitResult {
  Results results;  ///< as the options chose them
  Fit fit;
  FitContext context;
};

FitResult perform_fit(const FitRequest& request, const Results& results);
FitOutput render_fit(const FitRequest& request, const FitResult& result);

inline FitOutput compute_fit(const FitRequest& request, const Results& results) {
  return render_fit(request, perform_fit(request, results));
}

/// Prints the answer, the warnings and the details, in the format asked for, and writes the files asked for.
void deliver_fit(const FitRequest& request, const FitOutput& output);

}  // namespace lcse
