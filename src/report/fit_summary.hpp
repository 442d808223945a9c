// What is said about a fit, as lines and tables that the text output and the HTML page both lay out.
#pragma once

#include "report/fit_facts.hpp"
#include "report/provenance.hpp"

namespace lcse {

/// The series that lcse chose for a job that names none.
struct SeriesChoice {
  Orders orders;
  bool settled = false;
  std::optional<double> seconds_for_next{};  ///< if the result has not settled and the orders can rise: for one more
};

/// What the reports need to know beside the fit.
struct FitContext {
  std::vector<DataSource> sources;
  std::vector<std::string> warnings;  ///< with their advice
  Provenance provenance;
  std::optional<SeriesChoice> choice{};
};

struct MinimumSummary {
  std::string heading;
  Rows values;        ///< with a row of headings
  Rows correlations;  ///< the same; empty for one parameter
  std::vector<std::string> remarks;
};

struct FitSummary {
  Rows facts;  ///< a label and a sentence each
  std::vector<std::string>
      cautions;  ///< that belong beside the answer: a second good minimum, and the choice of series
  std::vector<MinimumSummary> minima;
  Rows valleys;  ///< of a grid, with a row of headings; empty without one
  std::vector<std::string> next_measurements;
};

inline constexpr std::string_view valleys_heading = "Valleys on the grid, with the best approximant at each point";
inline constexpr std::string_view next_measurements_heading = "To tell minima 1 and 2 apart, best first";
inline constexpr std::string_view error_note =
    "Errors are one standard deviation, with the error of the model's sums. The -2J form is for H = -2J sum S_i.S_j.";

FitSummary summarise(const Fit& fit, const FitContext& context, std::string_view plus_minus);

/// The fit's g; or, if the model has its own, the root of the mean of g^2 over the sites and axes.
FittedValue typical_g(const Fit& fit, const Minimum& minimum);

/// "J1 = 6.17 +- 0.12 K, g = 2.091 +- 0.006"
std::string main_values(const Fit& fit, const Minimum& minimum, std::string_view plus_minus);

/// The answer, an empty line, and the details.
std::string fit_text(const Fit& fit, const FitContext& context);

/// One row for each point of the grid.
std::string landscape_csv(const Landscape& landscape, const Problem& problem);

}  // namespace lcse
