// A fit from its request to its outputs: all of `lcse fit`, and the optional last stage of a job.
#pragma once

#include <string>

#include "formats/options/fit_options.hpp"

namespace lcse {

/// What a fit produced, as it is cached in the results file.
struct FitOutput {
  std::string text;
  std::string json;
  std::string warnings;   ///< lines for standard error
  std::string report;     ///< the HTML page; this and the next two are empty unless they were asked for
  std::string plot;       ///< SVG, PDF or PNG, by the ending of its name
  std::string landscape;  ///< CSV
};

/// Throws InputError for a mistake in the options or the data, or for a series that the fit needs and `orders` lacks,
/// so that it shows before the series are computed.
void check_fit(const FitRequest& request, const Model& model, const Orders& orders);

FitOutput compute_fit(const FitRequest& request, const Results& results);

/// Prints the fit in the format asked for, and writes the files asked for.
void deliver_fit(const FitRequest& request, const FitOutput& output);

}  // namespace lcse
