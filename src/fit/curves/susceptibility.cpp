// M / H against temperature, as a magnetometer reports chi.
#include <cmath>

#include "fit/curves/kind.hpp"
#include "fit/curves/magnetometry.hpp"
#include "support/constants.hpp"

namespace lcse {
namespace {

double free_spins_over_field(const Sample& sample, double temperature) {
  const double h = constants::kelvin_per_tesla * sample.field;
  return h == 0 ? 1 / temperature : std::tanh(h / temperature) / h;
}

void add_susceptibility_terms(Problem& problem, std::size_t curve) {
  add_magnetometry_terms(problem, curve, {[](const Sample&) { return 1.0; }, free_spins_over_field},
                         problem.suffix_for(curve));
}

}  // namespace

const KindRules susceptibility_rules{.quantity = Quantity::magnetisation_over_field,
                                     .unit = constants::curie_unit,
                                     .systematic = 0.002,
                                     .correlation_length = 1.5,
                                     .tolerance = 0.01,
                                     .bins = 24,
                                     .set_sizes = size_by_envelope,
                                     .add_terms = add_susceptibility_terms,
                                     .restrict = nullptr,
                                     .remedies = {Remedy::mean_field, Remedy::lowest_temperature}};

}  // namespace lcse
