// dM/dH against temperature: the AC susceptibility in a bias field.
#include <cmath>

#include "fit/curves/kind.hpp"
#include "fit/curves/magnetometry.hpp"
#include "support/constants.hpp"

namespace lcse {
namespace {

double free_spins_slope(const Sample& sample, double temperature) {
  return (1 - std::pow(std::tanh(constants::kelvin_per_tesla * sample.field / temperature), 2)) / temperature;
}

void add_differential_terms(Problem& problem, std::size_t curve) {
  add_magnetometry_terms(problem, curve, {[](const Sample&) { return 1.0; }, free_spins_slope},
                         problem.suffix_for(curve));
}

}  // namespace

const KindRules differential_susceptibility_rules{.quantity = Quantity::susceptibility,
                                                  .unit = constants::curie_unit,
                                                  .systematic = 0.003,
                                                  .correlation_length = 1.5,
                                                  .tolerance = 0.02,
                                                  .bins = 20,
                                                  .set_sizes = size_by_envelope,
                                                  .add_terms = add_differential_terms,
                                                  .restrict = nullptr,
                                                  .remedies = {Remedy::mean_field, Remedy::lowest_temperature}};

}  // namespace lcse
