// What is asked of a fit, apart from its curves.
#pragma once

#include <map>

#include "fit/constraints.hpp"
#include "observables/common/moments.hpp"

namespace lcse {

/// A linear combination of the model's parameters, such as one coupling or T_CW; or, if it has no factors, one of
/// `named_parameters`.
struct Parameter {
  std::string name;
  Vector factors{};
};

/// The parameters that belong to the measurements and not to the Hamiltonian.
inline constexpr std::array named_parameters{"g",         "chi0",        "tail",        "theta_D",
                                             "saturated", "linear_heat", "nuclear_heat"};

inline constexpr const char* mean_field_name = "zJ";

/// The couplings, then the names in the model's g, then zJ if there is a mean field.
std::vector<std::string> model_parameters(const Model& model, bool mean_field);

/// T_CW = S(S+1)/3 times the sum of the bonds at a site, averaged over the sites. zJ counts as such a sum.
Parameter curie_weiss_parameter(const Model& model, bool mean_field);

/// The g that a Curie constant in emu K/mol stands for.
double g_from_curie_constant(double curie_constant, const Model& model);

struct GridAxis {
  Parameter parameter;
  Vector values;
};

struct FitSettings {
  Constraints constraints;  ///< on `model_parameters`
  /// For `named_parameters`. A background that is not listed is fitted if the data need it.
  std::map<std::string, Range> ranges;
  bool mean_field = false;
  std::optional<GroundState> ground_state;  ///< if set, chi and C in zero field are fitted down to T = 0
  PadeOptions pade;
  std::optional<std::array<GridAxis, 2>> grid;  ///< maps every approximant, as the paper does
  bool landscape = false;                       ///< without a grid, maps the median around the minima
  std::optional<int> starts;
  int threads = 1;
};

}  // namespace lcse
