#include "fit/likelihood/part.hpp"

#include <cmath>
#include <numbers>

#include "fit/curves/kind.hpp"

namespace lcse {
namespace {

std::shared_ptr<const Whitening> whitening_for(const Part& part, SmoothError systematic, const Problem& problem) {
  const CurveKind kind = problem.curves[part.curve].kind;
  const double rate = std::numbers::sqrt3 / problem.models[part.curve].correlation_length;
  const Samples& samples = part.samples;
  const Vector& errors = part.model_errors;
  Vectors covariance(samples.size());
  for (std::size_t i = 0; i < samples.size(); ++i) {
    covariance[i].resize(i + 1);
    for (std::size_t j = 0; j <= i; ++j) {
      const double d = rate * distance_between(samples[i], samples[j], kind);
      const double cold =
          std::pow(systematic.cold * samples.back().temperature, 2) / (samples[i].temperature * samples[j].temperature);
      const double smooth =
          (systematic.flat * systematic.flat + cold) * samples[i].size * samples[j].size + errors[i] * errors[j];
      covariance[i][j] = smooth * (1 + d) * std::exp(-d);
    }
    const double steps = thresholds::rough_fraction * systematic.flat * samples[i].size;
    covariance[i][i] += samples[i].error * samples[i].error + steps * steps + errors[i] * errors[i];
  }
  return std::make_shared<const Whitening>(covariance);
}

/// A value that is no number has failed as badly as any.
double relative_error(const Predicted& point) {
  const double error = point.estimate.spread == 0 ? 0 : point.estimate.spread / point.size;
  return std::isfinite(error + point.estimate.value) ? std::min(error, 100.0) : 100;
}

/// What a relative error of a point counts for in the fit.
double standard_deviation(const Predicted& point, double error) {
  const double of_approximants = std::clamp(1 - point.bias / (point.estimate.spread + 1e-300), 0.0, 1.0);
  const double more = (thresholds::spread_factor - 1) * std::min(of_approximants * error, thresholds::honest_spread);
  const double deviation = (error + more) * point.size;
  return std::isfinite(deviation) ? deviation : error;
}

/// Far below its reach a series can agree by chance, so it must hold from the energy of the magnet down to the sample.
double error_above(const Predictor& predict, Sample sample, double energy) {
  double error = 0;
  for (int i = 0; i < 20 && sample.temperature < energy; ++i) {
    sample.temperature *= 1.4;
    error = std::max(error, relative_error(predict(sample)));
  }
  return error;
}

/// Roughly, the factor on the theory: the data over the theory in their variation or in their size, whichever is less.
double rough_factor(SampleView samples, const Vector& theory) {
  Vector data;
  for (const Sample& sample : samples) data.push_back(sample.value);
  const auto variation = [](const Vector& values) { return std::ranges::max(values) - std::ranges::min(values); };
  const double factor = std::fmin(variation(data) / variation(theory), norm(data) / norm(theory));
  return std::isfinite(factor) ? factor : 1;
}

/// Whether a sample that has failed would have passed easily in zero field.
bool fails_by_field(const Theory& theory, const Predictor& predict, Sample sample, double tolerance) {
  if (theory.method().knows_field() || std::exchange(sample.field, 0) == 0) return false;
  return relative_error(predict(sample)) < tolerance / 2;
}

void set_offsets(Part& part, const Predictor& quick, const Vector& best) {
  for (std::size_t i = 0; i < best.size(); ++i) {
    part.offsets[i] = best[i] - quick(part.samples[i]).estimate.value;
    if (!(std::abs(part.offsets[i]) <= thresholds::largest_offset * std::abs(best[i]))) part.screening = Screening::on;
  }
  if (part.screening == Screening::on) part.offsets.assign(best.size(), 0.0);
}

}  // namespace

double usual_systematic(const Curve& curve) { return curve.systematic.value_or(rules_of(curve.kind).systematic); }

double tolerance_for(const Problem& problem, std::size_t curve) {
  const CurveModel& model = problem.models[curve];
  const double usual = rules_of(problem.curves[curve].kind).tolerance;
  return problem.curves[curve].tolerance.value_or(model.theory == model.quick ? usual
                                                                              : std::max(usual, cold_tolerance));
}

void Part::factorise(const Problem& problem) {
  const SmoothError usual{usual_systematic(problem.curves[curve])};
  if (!usual_whitening) usual_whitening = whitening_for(*this, usual, problem);
  whitening = systematic == usual ? usual_whitening : whitening_for(*this, systematic, problem);
}

void Part::shorten(std::size_t count, ColdLimit reason) {
  if (count >= samples.size()) return;
  samples.resize(count);
  limit = reason;
}

double Part::penalty(const Problem& problem) const {
  const double usual = usual_systematic(problem.curves[curve]);
  double sum = thresholds::unfitted_score * static_cast<double>(offered - samples.size());
  if (limit == ColdLimit::residuals) sum += thresholds::cut_score;
  // The error of the forward model widens the distribution of a point, but costs no more than leaving the point out.
  for (std::size_t i = 0; i < samples.size(); ++i) {
    const double of_data = std::pow(samples[i].error, 2) + std::pow(usual * samples[i].size, 2);
    sum += std::min(std::log1p(model_errors[i] * model_errors[i] / of_data), thresholds::unfitted_score - 1);
  }
  if (systematic == SmoothError{usual}) return sum;
  sum += whitening->log_determinant(samples.size()) - usual_whitening->log_determinant(samples.size());
  const auto prior = [](double ratio) { return std::pow(std::log(ratio) / thresholds::systematic_spread, 2); };
  sum += prior(systematic.flat / usual);
  return systematic.cold > 0
             ? sum + thresholds::common_term + prior(systematic.cold / (thresholds::cold_systematic * usual))
             : sum;
}

double Part::typical_systematic() const {
  double sum = 0;
  for (const Sample& sample : samples) sum += std::pow(samples.back().temperature / sample.temperature, 2);
  return std::hypot(systematic.flat,
                    systematic.cold * std::sqrt(sum / std::max(static_cast<double>(samples.size()), 1.0)));
}

Samples Part::measured_points(const Problem& problem) const {
  Samples points;
  for (const Sample& bin : samples) {
    const SampleView own = SampleView(problem.curves[curve].samples).subspan(bin.first, bin.count);
    points.insert(points.end(), own.rbegin(), own.rend());
  }
  std::ranges::reverse(points);
  return points;
}

Part within_reach(const Problem& problem, Part offered, const Theory& theory, const Couplings& parameters,
                  Screening screening, std::size_t least) {
  const Curve& curve = problem.curves[offered.curve];
  const bool sweep = against_temperature(curve.kind);
  const double tolerance = sweep && curve.t_min ? infinity : tolerance_for(problem, offered.curve);
  const Predictor predict = theory.at(problem.magnet(parameters), screening);
  Part part{offered.curve, {}, offered.offered, offered.limit, offered.systematic};
  Vector values;
  double error =
      sweep && !offered.samples.empty() ? error_above(predict, offered.samples[0], problem.scale(parameters)) : 0;
  for (const Sample& sample : offered.samples) {
    const Predicted point = predict(sample);
    // Along a sweep, an error that falls again does so by chance.
    error = std::max(sweep ? error : 0, relative_error(point));
    if (error <= tolerance || part.samples.size() < least) {
      part.samples.push_back(sample);
      values.push_back(std::isfinite(point.estimate.value) ? point.estimate.value : 0);
      part.model_errors.push_back(standard_deviation(point, error));
      continue;
    }
    part.limit = fails_by_field(theory, predict, sample, tolerance) ? ColdLimit::field : ColdLimit::series;
    if (sweep) break;
  }
  // Where most of a pattern fails, or all but two points of an isotherm, the rest agrees by chance.
  const std::size_t fewest = is_scattering(curve.kind) ? offered.samples.size() / 2
                             : sweep                   ? 0
                                                       : std::min<std::size_t>(3, offered.samples.size());
  if (part.samples.size() < fewest && least == 0) part.shorten(0, part.limit);
  values.resize(part.samples.size());
  part.model_errors.resize(values.size());
  part.offsets.assign(values.size(), 0.0);
  if (problem.models[part.curve].factor && !values.empty()) {
    const double factor = rough_factor(part.samples, values);
    for (double& one : part.model_errors) one *= factor;
  }
  if (screening == Screening::on && !values.empty()) {
    set_offsets(part, theory.at(problem.magnet(parameters), Screening::off), values);
  }
  part.factorise(problem);
  return part;
}

}  // namespace lcse
