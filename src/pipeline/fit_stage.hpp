// The optional last stage of a job: `lcse fit` on the series just computed.
#pragma once

#include <string>

#include "formats/job/job.hpp"

namespace lcse {

/// What a fit produced, as it is cached in the results file.
struct FitOutput {
  std::string text;
  std::string json;
  std::string report;  ///< the HTML page, if one was asked for
};

/// Throws InputError for a mistake in the options or the data, so that it shows before the series are computed.
void check_fit(const FitRequest& request, const Model& model);

FitOutput compute_fit(const FitRequest& request, const Results& results);

/// Prints the fit in the format asked for, and writes the report if one was asked for.
void deliver_fit(const FitRequest& request, const FitOutput& output);

}  // namespace lcse
