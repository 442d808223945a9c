// Isotherms M(H). Those of one file share their backgrounds.
#include <cmath>

#include "fit/curves/kind.hpp"
#include "fit/curves/magnetometry.hpp"
#include "support/constants.hpp"

namespace lcse {
namespace {

/// The moment of a ferromagnetic impurity, such as iron, which a weak field saturates; relative to the largest M.
constexpr double usual_saturated_moment = 0.005;

double moment_of_constant(const Sample& sample) {
  return constants::kelvin_per_tesla * sample.field / constants::curie_unit;
}

double moment_of_free_spins(const Sample& sample, double temperature) {
  return std::tanh(constants::kelvin_per_tesla * sample.field / temperature) / constants::curie_unit;
}

void add_isotherm_terms(Problem& problem, std::size_t curve) {
  const std::string suffix = " (" + problem.curves[curve].source + ")";
  add_magnetometry_terms(problem, curve, {moment_of_constant, moment_of_free_spins}, suffix);
  const double usual = usual_saturated_moment * problem.models[curve].bins.front().size;
  problem.add_optional_term(curve, {magnetic_subject, "a saturated impurity", "saturated", thresholds::rare_term},
                            {{"saturated" + suffix, "muB"}, {{0, infinity}, 0, usual}},
                            [](const Sample&, const Couplings&) { return 1.0; });
}

/// Near zero field, the remanent field of the magnet is a large error.
void size_isotherm(Samples& samples) { size_by_neighbours(samples, std::abs(samples.back().value) / 10); }

void without_zero_field(const Curve& curve, Samples& samples) {
  std::erase_if(samples, [&](const Sample& one) { return one.field <= 1e-3 * curve.samples.back().field; });
}

}  // namespace

const KindRules magnetisation_rules{.quantity = Quantity::magnetisation,
                                    .unit = 1,
                                    .systematic = 0.002,
                                    .correlation_length = 1,
                                    .tolerance = 0.02,
                                    .bins = 12,
                                    .set_sizes = size_isotherm,
                                    .add_terms = add_isotherm_terms,
                                    .restrict = without_zero_field,
                                    .remedies = {Remedy::mean_field, Remedy::demagnetisation}};

}  // namespace lcse
