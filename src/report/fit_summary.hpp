// What is said about a fit, as lines and tables that the text output and the HTML page both lay out.
#pragma once

#include "fit/fit.hpp"
#include "report/wording.hpp"

namespace lcse {

/// Where the data came from.
struct DataSource {
  std::string name;
  std::vector<std::string> notes;
};

struct MinimumSummary {
  std::string heading;
  Rows values;        ///< with a row of headings
  Rows correlations;  ///< the same; empty for one parameter
  std::vector<std::string> remarks;
};

struct FitSummary {
  Rows facts;  ///< a label and a sentence each
  std::vector<MinimumSummary> minima;
  Rows valleys;  ///< of a grid, with a row of headings; empty without one
};

inline constexpr std::string_view valleys_heading = "Valleys on the grid, with the best approximant at each point";
inline constexpr std::string_view error_note =
    "Errors are one standard deviation, with the spread of the approximants. The -2J form is for H = -2J sum S_i.S_j.";

FitSummary summarise(const Fit& fit, const DataSource& source, std::string_view plus_minus);

/// "Fit of chi.csv"
std::string fit_title(const DataSource& source);

std::string fit_text(const Fit& fit, const DataSource& source);

/// One row for each point of the grid.
std::string landscape_csv(const Landscape& landscape, const Model& model);

}  // namespace lcse
