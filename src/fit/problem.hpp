// The unknowns of a fit, and how each curve is made of them:
//
//   curve = factor * theory(parameters) + sum over its terms of amplitude * shape
//
// The parameters (couplings, g where it enters through a field, a Debye temperature) are searched for. The amplitudes
// (g^2 otherwise, scales, backgrounds) enter linearly, and are solved for at each step.
#pragma once

#include <functional>

#include "fit/settings.hpp"
#include "fit/theory.hpp"

namespace lcse {

enum class Role : std::uint8_t { coupling, g_factor, mean_field, g, constant, tail, scale, debye_temperature, other };

/// A parameter or an amplitude, as it is reported.
struct Unknown {
  std::string name;
  std::string unit;
  Role role = Role::other;

  /// Whether it is among `model_parameters`.
  [[nodiscard]] bool is_of_model() const { return role <= Role::mean_field; }
};

struct Amplitude {
  Unknown unknown;  ///< one whose role is g stands for g^2
  Range range{};
  double centre = 0;
  /// How far from the centre it plausibly lies. This prior matters only where the data say nothing.
  double width = infinity;
  std::optional<Estimate> from_cold_points{};  ///< a second measurement of it, with its error
  bool asked_for = false;                      ///< it is fitted whether the data need it or not
};

/// Once a background is known to be there, its prior is this much wider, and the data alone give its size.
inline constexpr double adopted_leeway = 20;

struct CurveTerm {
  std::size_t amplitude = 0;
  std::function<double(const Sample&, const Couplings&)> shape;
};

struct CurveModel {
  std::shared_ptr<const Theory> theory;
  std::shared_ptr<const Theory> shorter;  ///< the same with one order less
  std::shared_ptr<const Theory> cold;     ///< the same down to T = 0, if that is wanted and possible
  std::shared_ptr<const Theory> shorter_cold;
  std::optional<std::size_t> factor{};  ///< an amplitude; 1 without
  std::vector<CurveTerm> terms{};
};

/// Some optional terms that are fitted together, while the others of its choice stay at zero.
struct Alternative {
  std::string description;
  std::vector<std::size_t> amplitudes{};
  std::vector<std::size_t> parameters{};
};

/// Ways to describe one background, among which the data choose. The first is the plainest, and the last can mimic all.
struct Choice {
  std::string subject;
  std::vector<Alternative> alternatives{};
};

/// An alternative for each choice.
using Selection = std::vector<std::size_t>;

struct Problem {
  /// Throws FitError if the results lack a series that a curve needs.
  Problem(const Results& results, std::vector<Curve> measured, const FitSettings& settings);

  /// Both return the new one's index.
  std::size_t add_parameter(Unknown unknown, double first_guess, Range range);
  std::size_t add_amplitude(Amplitude amplitude);

  /// The parameters, the amplitudes and last T_CW: the order of all reported values.
  [[nodiscard]] std::vector<Unknown> unknowns() const;
  /// The place in that order of the first unknown with this role.
  [[nodiscard]] std::optional<std::size_t> place_of(Role role) const;
  /// The energy of the strongest bond, in the measure of EnergyScale.
  [[nodiscard]] double energy(const Couplings& values) const;
  /// The change in a parameter that alters a curve markedly above that temperature.
  [[nodiscard]] double natural_step(const Couplings& values, int parameter, double temperature) const;
  [[nodiscard]] Selection widest_selection() const;

  Model model;
  EnergyScale scale;
  std::vector<Curve> curves;
  std::vector<CurveModel> models;  ///< one for each curve
  std::vector<Unknown> parameters;
  Couplings guess;  ///< where a search starts the parameters that are no couplings
  Constraints constraints;
  Vector curie_weiss_factors;
  Slots slots;
  std::vector<Amplitude> amplitudes;
  std::vector<Choice> choices;
};

/// "chi0", or "chi0 (a.csv)" if the fit has several curves of that kind.
std::string name_for_curve(const Problem& problem, std::size_t curve, const std::string& name);

}  // namespace lcse
