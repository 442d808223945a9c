#include "fit/theory.hpp"

#include <fmt/format.h>

#include "fit/advice.hpp"
#include "support/constants.hpp"

namespace lcse {
namespace {

/// In tesla. It changes C by (h / J)^2, which is 0.1 % for J = 1 K.
constexpr double weak_field = 0.02;

/// No measurement of ours has a smaller relative error, so a slower sum would gain nothing.
constexpr double enough_precision = 1e-4;

double unit_of(CurveKind kind) {
  if (kind == CurveKind::susceptibility) return constants::curie_unit;
  return kind == CurveKind::specific_heat ? constants::gas_constant : 1;
}

ForwardModel model_for(const Curve& curve, const Results& results, const PadeOptions& pade,
                       const std::optional<GroundState>& ground_state) {
  Question question = question_for(curve);
  question.pade = pade;
  question.ground_state = ground_state;
  try {
    ForwardModel model(results, question);
    required_series(results, model.method().series(), 2);
    return model;
  } catch (const MissingSeries& missing) {
    throw MissingSeries(fmt::format("{}: this fit needs the {} series to order {} at least", curve.name(), missing.name,
                                    std::max(missing.order, 2)),
                        missing.name, missing.order);
  } catch (const InputError& error) {
    const bool may_be_axis = question.in_field && !results.model.is_isotropic() && curve.directions.empty();
    throw FitError(fmt::format("{}: {}", curve.name(), error.what()),
                   may_be_axis ? std::vector{Remedy::direction} : std::vector<Remedy>{});
  }
}

}  // namespace

void Prediction::add(const Predicted& point) {
  estimates.push_back(point.estimate);
  if (!detailed) return;
  biases.push_back(point.bias);
  for (Variant& variant : variants) variant.values.push_back(point.estimate.value);
  if (point.bias >= point.estimate.spread && point.bias > 0) return;  // the value is not that of the approximants
  for (std::size_t i = 0; i < point.approximants.size(); ++i) {
    const SingleValue& one = point.approximants[i];
    if (i == variants.size()) {
      variants.push_back({one.degrees});
      for (const Estimate& estimate : estimates) variants.back().values.push_back(estimate.value);
    }
    variants[i].values.back() = one.value;
    variants[i].before_poles = variants[i].before_poles && one.before_poles;
    variants[i].sound = variants[i].sound && one.sound();
  }
}

Question question_for(const Curve& curve) {
  Question question{Quantity::structure_factor, curve.directions};
  question.ions = curve.ions;
  if (curve.kind == CurveKind::susceptibility) question.quantity = Quantity::magnetisation_over_field;
  if (curve.kind == CurveKind::specific_heat) question.quantity = Quantity::specific_heat;
  if (curve.kind == CurveKind::magnetisation) question.quantity = Quantity::magnetisation;
  const double strongest = std::ranges::max(curve.samples, {}, &Sample::field).field;
  question.in_field =
      !is_scattering(curve.kind) && strongest > (curve.kind == CurveKind::specific_heat ? weak_field : 0);
  return question;
}

Theory::Theory(const Curve& curve, const Results& results, const PadeOptions& pade, Slots slots,
               const std::optional<GroundState>& ground_state)
    : kind_(curve.kind),
      model_(model_for(curve, results, pade, ground_state)),
      space_(results.model.lattice),
      slots_(slots),
      names_(results.model.lattice.couplings.size() + results.model.lattice.g_names.size()) {}

Conditions Theory::conditions_of(const Sample& sample) const {
  Conditions point{sample.temperature, constants::kelvin_per_tesla * sample.field};
  if (kind_ == CurveKind::powder_scattering) point.probe = Probe::powder_at(sample.q[0]);
  if (kind_ == CurveKind::crystal_scattering) {
    // Indices past the lattice's dimension are left out, so that a layer's pattern may be given as h, k, l.
    Vector reduced(sample.q.begin(), sample.q.end());
    reduced.resize(space_.dimension(), 0.0);
    point.probe.k = space_.cartesian(reduced);
  }
  return point;
}

void Theory::predict(const Couplings& parameters, SampleView samples, Screening screening,
                     Prediction& prediction) const {
  const Magnet magnet{leading(parameters, names_), slots_.g ? std::optional(parameters[*slots_.g]) : std::nullopt,
                      slots_.mean_field ? parameters[*slots_.mean_field] : 0};
  const Evaluator value_at = model_.at(magnet, {screening, enough_precision, prediction.detailed});
  for (const Sample& sample : samples) {
    Predicted point = value_at(conditions_of(sample));
    point.scale(unit_of(kind_));
    prediction.add(point);
  }
}

double free_spin_saturation(const Model& model, const Sample& sample) {
  return free_spin_saturation(mean_casimir(model), 2 * constants::kelvin_per_tesla * sample.field / sample.temperature);
}

}  // namespace lcse
