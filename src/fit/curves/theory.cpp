#include "fit/curves/theory.hpp"

#include <fmt/format.h>

#include "fit/curves/kind.hpp"
#include "observables/common/moments.hpp"
#include "support/constants.hpp"

namespace lcse {
namespace {

/// In tesla. It changes C by (h / J)^2, which is 0.1 % for J = 1 K.
constexpr double remanent_field = 0.02;

/// How far M / H of free spins with g = 2 falls short of chi. Other quantities change by about as much.
double saturation_at(const Sample& sample, double casimir) {
  return free_spin_saturation(casimir, 2 * constants::kelvin_per_tesla * sample.field / sample.temperature);
}

Question question_for(const Curve& curve, const Model& model) {
  Question question{rules_of(curve.kind).quantity, curve.directions};
  question.ions = curve.ions;
  // M / H has a correction for a weak field, which needs no series in a field.
  const bool has_field = std::ranges::max(curve.samples, {}, &Sample::field).field > 0;
  question.in_field = question.quantity == Quantity::magnetisation_over_field ? has_field : feels_field(curve, model);
  return question;
}

ForwardModel forward_model_for(const Curve& curve, const Results& results, const PadeOptions& pade,
                               const std::optional<GroundState>& ground_state) {
  Question question = question_for(curve, results.model);
  question.pade = pade;
  question.ground_state = ground_state;
  try {
    ForwardModel model(results, question);
    required_series(results, model.method().series(), 2);
    return model;
  } catch (const MissingSeries& missing) {
    throw MissingSeries(fmt::format("{}: {}", curve.name(), missing.what()), missing.name, missing.order);
  } catch (const InputError& error) {
    const bool may_be_axis = question.in_field && !results.model.is_isotropic() && curve.directions.empty();
    throw FitError(fmt::format("{}: {}", curve.name(), error.what()),
                   may_be_axis ? std::vector{Remedy::direction} : std::vector<Remedy>{});
  }
}

}  // namespace

bool feels_field(const Curve& curve, const Model& model, double fraction) {
  if (!against_temperature(curve.kind)) return !is_scattering(curve.kind);
  return std::ranges::any_of(curve.samples, [&, casimir = mean_casimir(model)](const Sample& one) {
    return one.field > remanent_field && saturation_at(one, casimir) > fraction;
  });
}

Theory::Theory(const Curve& curve, const Results& results, const PadeOptions& pade,
               const std::optional<GroundState>& ground_state)
    : kind_(curve.kind),
      demagnetising_(constants::curie_unit * curve.demagnetising),
      less_temperature_(curve.less_temperature),
      casimir_(mean_casimir(results.model)),
      model_(forward_model_for(curve, results, pade, ground_state)),
      space_(results.model.lattice) {}

Conditions Theory::conditions_of(const Sample& sample) const {
  Conditions point{sample.temperature, constants::kelvin_per_tesla * sample.field};
  const Swept swept = facts_of(kind_).swept;
  if (swept == Swept::q) point.probe = Probe::powder_at(sample.q[0]);
  if (swept == Swept::wave_vector) {
    // Indices past the lattice's dimension are left out, so that a layer's pattern may be given as h, k, l.
    Vector reduced(sample.q.begin(), sample.q.end());
    reduced.resize(space_.dimension(), 0.0);
    point.probe.k = space_.cartesian(reduced);
  }
  return point;
}

Predictor Theory::at(Magnet magnet, Screening screening, bool with_approximants) const {
  magnet.demagnetising = demagnetising_;
  const Effort effort{screening, thresholds::least_noise, with_approximants};
  return [this, unit = rules_of(kind_).unit, value_at = model_.at(magnet, effort),
          subtracted_at = less_temperature_ ? model_.at(magnet, effort) : nullptr](const Sample& sample) {
    Conditions point = conditions_of(sample);
    Predicted result = value_at(point);
    if (less_temperature_) {
      point.temperature = *less_temperature_;
      const Estimate subtracted = subtracted_at(point).estimate;
      result.shift(-subtracted.value);
      result.add_bias(subtracted.spread);
    }
    result.scale(unit);
    return result;
  };
}

double Theory::cost(SampleView samples) const {
  const auto is_felt = [&](const Sample& one) { return saturation_at(one, casimir_) > thresholds::least_noise; };
  // A method that sums once for all temperatures does more work only where the field matters.
  return method().cost(method().sums_each_point() ? samples.size() : std::ranges::count_if(samples, is_felt));
}

}  // namespace lcse
