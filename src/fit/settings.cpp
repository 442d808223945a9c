#include "fit/settings.hpp"

#include <cmath>

#include "model/terms.hpp"
#include "support/constants.hpp"

namespace lcse {

std::vector<std::string> model_parameters(const Model& model, bool mean_field) {
  std::vector<std::string> names = model.lattice.couplings;
  names.insert(names.end(), model.lattice.g_names.begin(), model.lattice.g_names.end());
  if (mean_field) names.emplace_back(mean_field_name);
  return names;
}

Parameter curie_weiss_parameter(const Model& model, bool mean_field) {
  Vector factors(model_parameters(model, mean_field).size(), 0.0);
  for (const auto& [coupling, factor] : curie_weiss_temperature(model)) factors[coupling] = factor.value();
  if (mean_field) factors.back() = mean_casimir(model) / 3;
  return {"T_CW", factors};
}

double g_from_curie_constant(double curie_constant, const Model& model) {
  return std::sqrt(3 * curie_constant / (constants::curie_unit * mean_casimir(model)));
}

}  // namespace lcse
