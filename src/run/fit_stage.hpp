// The optional last stage of a job: `lcse fit` on the series just computed.
#pragma once

#include <string>

#include "formats/job/job.hpp"

namespace boost::program_options {
class variables_map;
}

namespace lcse {

/// What a fit produced, as it is cached in the results file.
struct FitOutput {
  std::string text;
  std::string json;
  std::string warnings;   ///< lines for standard error
  std::string report;     ///< the HTML page; this and the next two are empty unless they were asked for
  std::string plot;       ///< SVG
  std::string landscape;  ///< CSV
};

/// Throws InputError for a mistake in the options or the data, so that it shows before the series are computed.
void check_fit(const FitRequest& request, const Model& model);

FitOutput compute_fit(const FitRequest& request, const Results& results);

/// Prints the fit in the format asked for, and writes the files asked for.
void deliver_fit(const FitRequest& request, const FitOutput& output);

/// The same two steps, for options that have been parsed against `fit_options`.
FitOutput fit_with_options(const boost::program_options::variables_map& values, const std::string& data_name,
                           std::string_view data, const Results& results);
void deliver_with_options(const boost::program_options::variables_map& values, const FitOutput& output);

}  // namespace lcse
