// Linear error propagation, replaced by profiles of the misfit where that is too loose to hold, and a refit with each
// approximant on its own.
#include "fit/uncertainty.hpp"

#include <cmath>

#include "fit/minimise.hpp"

namespace lcse {
namespace {

/// matrix += factor * a b^T
void add_outer(Vectors& matrix, double factor, const Vector& a, const Vector& b) {
  for (std::size_t i = 0; i < a.size(); ++i) add_scaled(matrix[i], factor * a[i], b);
}

class ErrorAnalysis {
 public:
  ErrorAnalysis(const Objective& objective, const Solution& solution, double variance,
                const Vector& curie_weiss_factors)
      : objective_(objective),
        solution_(solution),
        variance_(variance),
        curie_weiss_factors_(curie_weiss_factors),
        resummation_(objective.model->at(solution.couplings)),
        values_(reported_values(solution, curie_weiss_factors)) {}

  [[nodiscard]] Vectors from_data() const {
    Vectors covariance = through_couplings();
    const bool linear = std::ranges::all_of(objective_.constraints.free(), [&](int coupling) {
      const double error = std::sqrt(covariance[coupling][coupling]);
      return error > 0 && error < 0.03 * objective_.natural_step(solution_.couplings, coupling);
    });
    if (!linear) rescale(covariance, profile_errors());
    add_amplitudes_alone(covariance);
    return covariance;
  }

  [[nodiscard]] Vectors from_series() const {
    const double x = resummation_.series().energy / objective_.samples.front().temperature;
    Objective alone = objective_;
    alone.screening = Screening::off;
    Vectors shifts;
    for (std::size_t i = 0; i < resummation_.approximants().size(); ++i) {
      if (x >= resummation_.approximants()[i].first_pole) continue;
      alone.single = i;
      shifts.push_back(shift_to(minimise(alone, solution_.couplings, 20)));
    }
    // As in the spread itself, the furthest quarter are taken for strays.
    std::ranges::sort(shifts, {}, [](const Vector& shift) { return dot(shift, shift); });
    shifts.resize(shifts.size() - shifts.size() / 4);
    Vectors covariance = zero();
    for (const Vector& shift : shifts) add_outer(covariance, 1.0 / std::max(shifts.size() - 1.0, 1.0), shift, shift);
    return covariance;
  }

 private:
  [[nodiscard]] Vectors zero() const { return {values_.size(), Vector(values_.size(), 0.0)}; }

  [[nodiscard]] Vector shift_to(const Solution& other) const {
    Vector shift = reported_values(other, curie_weiss_factors_);
    add_scaled(shift, -1, values_);
    return shift;
  }

  /// The change in the reported values for a small change in the couplings and the amplitudes.
  [[nodiscard]] Vector response(const Couplings& couplings, Amplitudes amplitudes) const {
    const double g = values_[couplings.size()];
    amplitudes[g_squared] = g > 0 ? amplitudes[g_squared] / (2 * g) : 0;
    Vector change = couplings;
    change.insert(change.end(), amplitudes.begin(), amplitudes.end());
    change.push_back(dot(curie_weiss_factors_, couplings));
    return change;
  }

  void propagate(Vectors& covariance, const Vectors& jacobian, const Vectors& responses) const {
    const Vectors inverse = invert_symmetric(gram_matrix(jacobian));
    for (std::size_t i = 0; i < inverse.size(); ++i) {
      for (std::size_t j = 0; j < inverse.size(); ++j) {
        add_outer(covariance, variance_ * inverse[i][j], responses[i], responses[j]);
      }
    }
  }

  [[nodiscard]] Vectors through_couplings() const {
    const Derivatives derivatives = derivatives_at(objective_, solution_, resummation_);
    Vectors responses;
    for (std::size_t i = 0; i < derivatives.of_amplitudes.size(); ++i) {
      responses.push_back(response(objective_.constraints.directions()[i], derivatives.of_amplitudes[i]));
    }
    Vectors covariance = zero();
    propagate(covariance, derivatives.of_residuals, responses);
    return covariance;
  }

  /// The errors that the amplitudes would have if the couplings were known.
  void add_amplitudes_alone(Vectors& covariance) const {
    Vector chi_over_beta;
    for (const Sample& sample : objective_.samples) chi_over_beta.push_back(resummation_.at(sample.temperature).value);
    Vectors columns;
    Vectors responses;
    for (std::size_t i = 0; i < amplitude_count; ++i) {
      if (objective_.ranges[i].is_point()) continue;
      Amplitudes unit{};
      unit[i] = 1;
      columns.push_back(objective_.column(i, chi_over_beta));
      responses.push_back(response(Couplings(solution_.couplings.size(), 0.0), unit));
    }
    propagate(covariance, columns, responses);
  }

  /// Moves one coupling, refitting the rest, until the misfit has risen by two standard deviations.
  [[nodiscard]] Vector shift_along_profile(int coupling, double sign) const {
    const double unit = objective_.natural_step(solution_.couplings, coupling);
    Solution inside = solution_;
    double risen = 0;
    for (int doublings = 0; doublings < 9; ++doublings) {
      Couplings start = inside.couplings;
      start[coupling] = solution_.couplings[coupling] + sign * std::ldexp(0.01 * unit, doublings);
      const Solution next = minimise_holding(objective_, coupling, objective_.constraints.nearest(start), 12);
      const double rise = std::sqrt(std::max(next.misfit - solution_.misfit, 0.0) / variance_);
      if (rise > 2) {
        const double part = (2 - risen) / (rise - risen);
        Vector shift = shift_to(inside);
        add_scaled(shift, -part, shift_to(inside));
        if (part > 0) add_scaled(shift, part, shift_to(next));
        return shift;
      }
      inside = next;
      risen = rise;
    }
    return shift_to(inside);
  }

  [[nodiscard]] Vector profile_errors() const {
    Vector errors(values_.size(), 0.0);
    for (const int coupling : objective_.constraints.free()) {
      for (const double sign : {-1.0, 1.0}) {
        const Vector shift = shift_along_profile(coupling, sign);
        for (std::size_t i = 0; i < errors.size(); ++i) errors[i] = std::max(errors[i], std::abs(shift[i]) / 2);
      }
    }
    return errors;
  }

  /// Gives a covariance new errors and keeps its correlations.
  static void rescale(Vectors& covariance, const Vector& errors) {
    Vector factors;
    for (std::size_t i = 0; i < errors.size(); ++i) {
      factors.push_back(covariance[i][i] > 0 ? errors[i] / std::sqrt(covariance[i][i]) : 0);
    }
    for (std::size_t i = 0; i < errors.size(); ++i) {
      for (std::size_t j = 0; j < errors.size(); ++j) covariance[i][j] *= factors[i] * factors[j];
      covariance[i][i] = errors[i] * errors[i];
    }
  }

  const Objective& objective_;
  const Solution& solution_;
  double variance_;
  const Vector& curie_weiss_factors_;
  Resummation resummation_;
  Vector values_;
};

}  // namespace

Vector reported_values(const Solution& solution, const Vector& curie_weiss_factors) {
  Vector values = solution.couplings;
  values.insert(values.end(), {std::sqrt(solution.amplitudes[g_squared]), solution.amplitudes[constant_term],
                               solution.amplitudes[curie_tail], dot(curie_weiss_factors, solution.couplings)});
  return values;
}

double residual_variance(const Objective& objective, const Solution& solution, double floor) {
  const Vector& residuals = solution.residuals;
  const double spare = std::max(static_cast<double>(residuals.size()) - objective.parameters(), 1.0);
  const double rounding = 1e-24 * signal_of(objective.samples);
  const double following =
      std::inner_product(residuals.begin() + 1, residuals.end(), residuals.begin(), 0.0) / (solution.misfit + rounding);
  const double repeats = std::clamp((1 + following) / (1 - following), 1.0, spare);
  return std::max({repeats * solution.misfit / spare, floor, rounding});
}

double Covariance::error(std::size_t i) const { return std::sqrt(std::max(from_data[i][i] + from_series[i][i], 0.0)); }

double Covariance::correlation(std::size_t i, std::size_t j) const {
  const double product = error(i) * error(j);
  if (i == j) return 1;
  return product > 0 ? std::clamp((from_data[i][j] + from_series[i][j]) / product, -1.0, 1.0) : 0;
}

Covariance covariance_of(const Objective& objective, const Solution& solution, double variance,
                         const Vector& curie_weiss_factors) {
  const ErrorAnalysis analysis(objective, solution, variance, curie_weiss_factors);
  return {analysis.from_data(), analysis.from_series()};
}

}  // namespace lcse
