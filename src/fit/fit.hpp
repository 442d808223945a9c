// From a measured susceptibility to couplings.
#pragma once

#include "fit/landscape.hpp"
#include "fit/uncertainty.hpp"

namespace lcse {

struct FitSettings {
  std::optional<double> t_min;  ///< by default, where the approximants stop agreeing
  double t_max = infinity;
  std::optional<double> tolerance;  ///< their relative spread there; by default it follows the scatter of the data
  Weighting weighting = Weighting::relative;
  Constraints constraints;
  AmplitudeRanges ranges{Range{0, infinity}, Range{0, 0}, Range{0, 0}};
  PadeOptions pade;
  std::optional<std::array<GridAxis, 2>> grid;  ///< maps every approximant, as the paper does
  bool landscape = false;                       ///< without a grid, maps the median around the minima
  std::optional<int> starts;
  int threads = 1;
};

/// One line of a fit's results.
struct FittedValue {
  double value = 0;
  double error = 0;         ///< one standard deviation, in all
  double series_error = 0;  ///< the part that comes from the spread of the approximants
  bool loose = false;       ///< for a coupling: whether the data fail to fix it
};

struct Minimum {
  Minimum(Solution found, Resummation series) : solution(std::move(found)), resummation(std::move(series)) {}
  /// chi in emu/mol, with the spread of the approximants.
  [[nodiscard]] Estimate chi_at(double temperature) const;

  Solution solution;
  Resummation resummation;
  std::vector<FittedValue> couplings;  ///< K
  FittedValue g;
  FittedValue constant;     ///< emu/mol
  FittedValue tail;         ///< emu K/mol
  FittedValue curie_weiss;  ///< K
  Vectors correlations;     ///< among Fit::free_parameters
  double rms = 0;           ///< the weighted residuals, relative to chi
  double sum_of_squares = 0;
  double excess = 0;              ///< the rise in chi-squared over the best minimum
  double spread = 0;              ///< of the approximants at the lowest temperature fitted, relative
  std::vector<Couplings> images;  ///< other couplings that give the same series
};

struct Fit {
  Model model;
  int order = 0;
  FitSettings settings;
  Samples data;  ///< all of it, fitted or not
  std::size_t points = 0;
  Range temperatures;  ///< those fitted
  double tolerance = 0;
  double scatter = 0;
  std::optional<CurieWeiss> curie_weiss;
  std::vector<std::string> free_parameters;
  std::vector<Minimum> minima;  ///< best first, and never empty
  std::optional<Landscape> landscape;
  std::vector<std::string> warnings;

  [[nodiscard]] SampleView fitted() const { return between(data, temperatures.lowest, temperatures.highest); }
};

/// A minimum whose chi-squared exceeds the best one's by less than this fits as well as it does.
inline constexpr double insignificant_excess = 9;

/// The names of the amplitudes as parameters of a fit.
inline constexpr std::array<const char*, amplitude_count> amplitude_names{"g", "chi0", "tail"};

/// T_CW = S(S+1)/3 times the sum of the bonds at a site, averaged over the sites.
Parameter curie_weiss_parameter(const Model& model);

/// The g that a Curie constant in emu K/mol stands for.
double g_from_curie_constant(double curie_constant, Spin spin);

/// Throws InputError if the range of temperatures holds too few points.
void check_samples(SampleView data, const FitSettings& settings);

/// The spin must not be symbolic.
Fit fit_susceptibility(const Results& results, Samples data, const FitSettings& settings);

}  // namespace lcse
