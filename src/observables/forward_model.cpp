#include "observables/forward_model.hpp"

#include "observables/clusters/cluster_method.hpp"
#include "observables/common/moments.hpp"
#include "observables/moment_over_field.hpp"
#include "observables/scattering/scattering_method.hpp"
#include "observables/series/entropy_method.hpp"
#include "observables/series/field_method.hpp"
#include "observables/series_or_clusters.hpp"

namespace lcse {
namespace {

Question asking_for(Quantity quantity, bool in_field, Question question) {
  question.quantity = quantity;
  question.in_field = in_field;
  if (in_field) question.ground_state.reset();
  return question;
}

bool has_field_series(const Results& results, const Question& question) {
  return results.field && results.field->order >= 2 && field_commutes(results.model, question.axes);
}

/// The series in a field holds in zero field too, and stands in for one that is missing.
bool only_field_series_serves(const Results& results, const Question& question) {
  if (question.quantity != Quantity::susceptibility) return results.field && !results.free_energy;
  return !results.susceptibility && has_field_series(results, question);
}

MethodPointer series_method(const Results& results, const Question& question) {
  if (question.in_field || question.quantity == Quantity::magnetisation) return field_method(results, question);
  if (question.ground_state) return std::make_shared<EntropyMethod>(results, question);
  if (only_field_series_serves(results, question)) return field_method(results, question);
  return std::make_shared<ZeroFieldMethod>(results, question);
}

MethodPointer thermodynamic_method(const Results& results, const Question& question) {
  if (!results.clusters) return series_method(results, question);
  MethodPointer clusters = cluster_method(results, question);
  if (has_whole_lattice(results)) return clusters;
  try {
    return series_or_clusters(series_method(results, question), clusters);
  } catch (const InputError&) {
    // No series answers this question. That is a fault only if the options are meant for one.
    if (question.ground_state || !question.pade.approximants.empty()) throw;
    return clusters;
  }
}

MethodPointer choose_method(const Results& results, const Question& question) {
  if (depends_on_k(question.quantity)) return scattering_method(results, question);
  if (question.quantity != Quantity::magnetisation_over_field) return thermodynamic_method(results, question);

  const Question chi = asking_for(Quantity::susceptibility, false, question);
  if (!question.in_field) return thermodynamic_method(results, chi);
  const Question moment = asking_for(Quantity::magnetisation, true, question);
  // A linear term may give a moment in zero field, and then M / H is never chi.
  const bool with_chi =
      !results.model.has_linear() && (question.ground_state || !only_field_series_serves(results, chi));
  const bool with_moment = results.clusters || results.model.has_linear() || has_field_series(results, moment);
  return moment_over_field(results.model, question.axes, with_chi ? thermodynamic_method(results, chi) : nullptr,
                           with_moment ? thermodynamic_method(results, moment) : nullptr);
}

}  // namespace

ForwardModel::ForwardModel(const Results& results, const Question& question)
    : model_(results.model), question_(question), scale_(model_), method_(choose_method(results, question)) {
  if (!depends_on_field(question.quantity)) return;
  const bool has_moment = question.in_field || powers_of_moment(question.quantity) > 0;
  if (has_moment && !model_.is_isotropic() && question.axes.size() != 1) {
    for (const auto& axis : question.axes.empty() ? FieldAxes{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}} : question.axes) {
      Question along = asking_for(Quantity::susceptibility, false, question);
      along.axes = {axis};
      chi_by_axis_.emplace_back(along.axes, choose_method(results, along));
    }
  }
  if (!question.in_field) return;
  over_field_ = question.quantity == Quantity::magnetisation_over_field
                    ? method_
                    : moment_over_field(model_, question.axes, nullptr,
                                        choose_method(results, asking_for(Quantity::magnetisation, true, question)));
}

// zJ acts on the spins, and so on the moment with 1 / g^2. The demagnetising field acts on the moment of the whole
// sample.
MeanFieldStrength ForwardModel::strength_of(const Magnet& magnet, double g, const Effort& effort) const {
  const auto on_moment = [&](const FieldAxes& axes) {
    const double g_squared = curie_g_squared(model_, magnet.couplings, axes);
    return g_squared > 0 ? magnet.mean_field / g_squared : 0;
  };
  const double of_shape = magnet.demagnetising * g * g;
  if (chi_by_axis_.empty() || magnet.mean_field == 0) {
    return [lambda = of_shape + on_moment(question_.axes)](double) { return lambda; };
  }
  std::vector<AxisResponse> axes;
  axes.reserve(chi_by_axis_.size());
  for (const auto& [axis, chi] : chi_by_axis_) axes.push_back({chi->at(magnet.couplings, effort), on_moment(axis)});
  return [=](double temperature) { return of_shape + lambda_of_average(axes, temperature); };
}

// The methods know only the model's own g. Another g multiplies the field on the way in, and each moment on the way
// out.
Evaluator ForwardModel::at(const Magnet& magnet, const Effort& effort) const {
  Evaluator plain = method_->at(magnet.couplings, effort);
  if (!depends_on_field(question_.quantity)) return plain;
  const double g_of_field = model_.has_g() ? 1 : magnet.g.value_or(2);
  const double g_of_moment = model_.has_g() ? 1 : magnet.g.value_or(1);

  if (magnet.mean_field != 0 || magnet.demagnetising != 0) {
    const Effort value_only{effort.screening, effort.enough, false, false, effort.threads};
    plain = with_mean_field(question_.quantity, strength_of(magnet, g_of_field, value_only), std::move(plain),
                            over_field_ ? over_field_->at(magnet.couplings, value_only) : nullptr);
  }
  const double factor = std::pow(g_of_moment, powers_of_moment(question_.quantity));
  return [=, plain = std::move(plain)](const Conditions& point) {
    Predicted result = plain({point.temperature, g_of_field * point.field});
    result.scale(factor);
    return result;
  };
}

double ForwardModel::trusted_temperature(const Magnet& magnet, Conditions point, double tolerance, int threads) const {
  const Evaluator value_at = at(magnet, {Screening::on, tolerance, false, false, threads});
  const double energy = std::max(scale_(magnet.couplings), std::abs(magnet.mean_field));
  return lowest_trusted_temperature(energy, method_->sums_each_point(), [&](double temperature) {
    point.temperature = temperature;
    return value_at(point).is_within(tolerance);
  });
}

}  // namespace lcse
