// The unknowns of a fit, and how each curve is made of them:
//
//   curve = factor * theory(parameters) + sum over its terms of amplitude * shape
//
// The parameters (couplings, g where it enters through a field, a Debye temperature) are searched for. The amplitudes
// (g^2 otherwise, scales, backgrounds) enter linearly, and are solved for at each step.
#pragma once

#include <functional>

#include "fit/advice.hpp"
#include "fit/curves/points.hpp"
#include "fit/settings.hpp"
#include "fit/thresholds.hpp"

namespace lcse {

enum class Role : std::uint8_t {
  coupling,
  g_factor,
  mean_field,
  g,
  constant,
  tail,
  scale,
  mass_error,
  debye_temperature,
  other
};

/// A parameter or an amplitude, as it is reported.
struct Unknown {
  /// Whether it is among `model_parameters`.
  [[nodiscard]] bool is_of_model() const { return is_energy() || role == Role::g_factor; }
  [[nodiscard]] bool is_energy() const { return role == Role::coupling || role == Role::mean_field; }
  /// Whether it is of the model, or g.
  [[nodiscard]] bool is_of_magnet() const { return is_of_model() || role == Role::g; }

  std::string name;
  std::string unit{};
  Role role = Role::other;
};

/// What is known of an amplitude before the data: a normal distribution, cut to a range.
struct Prior {
  Range range{};
  double centre = 0;
  double width = infinity;
};

struct Amplitude {
  Unknown unknown;  ///< one whose role is g stands for g^2
  Prior prior{};
};

using TermShape = std::function<double(const Sample&, const Couplings&)>;

struct CurveTerm {
  std::size_t amplitude = 0;
  TermShape shape;
};

struct CurveModel : CurvePoints {
  std::shared_ptr<const Theory> theory{};
  std::shared_ptr<const Theory> quick{};    ///< the same without an assumed ground state, for the search
  std::optional<std::size_t> factor{};      ///< an amplitude; 1 without
  std::optional<std::size_t> mass_error{};  ///< an amplitude, by which fraction the factor is too large
  std::vector<CurveTerm> terms{};
};

/// Some terms that are fitted together, while the others of its choice stay at zero.
struct Alternative {
  std::string description;
  std::vector<std::size_t> amplitudes{};
  std::vector<std::size_t> parameters{};
  double widening = 1;  ///< of the priors of its amplitudes
  double score = 0;     ///< -2 ln of its prior odds
};

/// Ways to describe one background, among which the data choose. The first is the plainest.
struct Choice {
  std::string subject;
  std::vector<Alternative> alternatives{};
  std::array<std::size_t, 2> in_search{};  ///< the starts of a search take these two by turns
  /// An omitted term is never fitted. It enters the errors, and is named if the data show it.
  bool omitted = false;
  std::vector<Remedy> remedies{};  ///< for such a term
};

/// An alternative for each choice.
using Selection = std::vector<std::size_t>;

/// A term that a sample may or may not have. The terms of all curves with one description are there or not together.
struct OptionalTerm {
  std::string subject;
  std::string description;
  std::string option;  ///< its name among `named_parameters`, or nothing
  double score = 0;    ///< -2 ln of its prior odds; if infinite, it serves only to name the cause of a poor fit
  std::vector<Remedy> remedies{};
};

/// Names the choices whether the mass of a file is wrong.
inline constexpr const char* mass_subject = "mass";

/// Its terms refer to it, so it stays where it is.
struct Problem {
  /// The files that are `left_out` have no part in the fit. Throws if the results lack a series that a curve needs.
  Problem(const Results& results, std::vector<Curve> measured, const FitSettings& settings,
          const std::vector<std::size_t>& left_out = {});
  Problem(const Problem&) = delete;
  Problem& operator=(const Problem&) = delete;
  ~Problem() = default;

  /// These return the index of the new unknown, or of an earlier one with that name.
  std::size_t add_parameter(const Unknown& unknown, double first_guess, Range range);
  std::size_t add_amplitude(const Amplitude& amplitude);
  std::size_t add_term(std::size_t curve, const Amplitude& amplitude, const TermShape& shape);
  /// The data decide whether it is fitted, unless the user has held it or asked for it.
  void add_optional_term(std::size_t curve, const OptionalTerm& term, Amplitude amplitude, const TermShape& shape);
  void add_omitted_term(std::size_t curve, const OptionalTerm& term, const Amplitude& amplitude,
                        const TermShape& shape);

  [[nodiscard]] std::optional<Range> given_range(const std::string& name) const;
  /// " (a.csv)" if other curves have terms like those of this one, or else nothing.
  [[nodiscard]] std::string suffix_for(std::size_t curve) const;

  /// The parameters, the amplitudes and last T_CW: the order of all reported values.
  [[nodiscard]] std::vector<Unknown> unknowns() const;
  [[nodiscard]] Vector reported_values(const Couplings& values, const Vector& amplitude_values) const;
  /// The place in that order of the unknown with this role; of several, that of the first curve.
  [[nodiscard]] std::optional<std::size_t> place_of(Role role) const;
  [[nodiscard]] Magnet magnet(const Couplings& values) const;
  /// The factor on the theory of a curve.
  [[nodiscard]] double factor_of(std::size_t curve, const Vector& amplitude_values) const;
  /// That factor for a wrong mass of 100 %. To keep the fit linear, it takes the first guess for g.
  [[nodiscard]] double unit_of_mass_error(std::size_t curve) const;
  /// The change in a parameter that alters a curve markedly above that temperature.
  [[nodiscard]] double step_of(const Couplings& values, int parameter, double temperature) const;

  Model model;
  EnergyScale scale;
  std::map<std::string, Range> given;  ///< as in FitSettings
  std::vector<Curve> curves;
  std::vector<CurveModel> models;  ///< one for each curve
  std::vector<std::size_t> used;   ///< the curves that take part, in an order that does not depend on the user's
  std::vector<Unknown> parameters;
  Couplings guess;  ///< of the parameters that are no couplings
  double first_guess_of_g = 2.1;
  std::optional<std::size_t> g;  ///< this and the next are places among the parameters
  std::optional<std::size_t> mean_field;
  Constraints constraints;
  Vector curie_weiss_factors;
  std::vector<Amplitude> amplitudes;
  std::vector<Choice> choices;
};

/// The first few parameters, such as the couplings.
inline Couplings leading(const Couplings& parameters, std::size_t count) {
  return {parameters.begin(), parameters.begin() + static_cast<std::ptrdiff_t>(count)};
}

}  // namespace lcse
