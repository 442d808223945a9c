// The specific heat against temperature, in any field.
#include <cmath>

#include "fit/curves/kind.hpp"
#include "fit/curves/lattice_heat.hpp"
#include "support/constants.hpp"

namespace lcse {
namespace {

/// Above this, in J/(mol K), a specific heat is nearly all the lattice's. The spins give about R at most.
constexpr double lattice_dominates = 35;
/// A term linear in T, from electrons or disorder, in J/(mol K^2); and that of the nuclei, A / T^2, in J K/mol.
constexpr double usual_linear_heat = 0.01;
constexpr double usual_nuclear_heat = 0.1;
/// How well the amount of an admixture is known, relative.
constexpr double admixture_error = 0.03;

void add_admixture(Problem& problem, std::size_t index) {
  const Curve& curve = problem.curves[index];
  if (curve.admixture.empty()) return;
  problem.add_term(index,
                   {{"admixture (" + curve.source + ")", "mol per mol of spins"},
                    {{0, infinity}, curve.admixture_moles, admixture_error * curve.admixture_moles}},
                   [heat = interpolated_heat(curve.admixture)](const Sample& sample, const Couplings&) {
                     return heat(sample.temperature);
                   });
}

void add_heat_terms(Problem& problem, std::size_t curve) {
  add_lattice_heat(problem, curve);
  add_admixture(problem, curve);
  const std::string suffix = lattice_suffix(problem, curve);
  if (problem.curves[curve].lattice_heat != LatticeHeat::none || problem.given_range("linear_heat")) {
    problem.add_optional_term(curve, {"specific heat", "a term linear in T", "linear_heat", thresholds::common_term},
                              {{"linear_heat" + suffix, "J/(mol K^2)"}, {{0, infinity}, 0, usual_linear_heat}},
                              [](const Sample& sample, const Couplings&) { return sample.temperature; });
  }
  const auto inverse_square = [](const Sample& sample, const Couplings&) { return std::pow(sample.temperature, -2); };
  problem.add_optional_term(curve, {"specific heat", "a nuclear term in 1/T^2", "nuclear_heat", thresholds::rare_term},
                            {{"nuclear_heat" + suffix, "J K/mol"}, {{0, infinity}, 0, usual_nuclear_heat}},
                            inverse_square);
}

/// The floor is 0.1 % of R.
void size_heat(Samples& samples) { size_by_neighbours(samples, 0.01); }

void keep_within_table(const Curve& curve, const Samples& table, const char* name, Samples& samples) {
  if (table.empty() || samples.empty()) return;
  const Range known{0.97 * table.front().temperature, 1.03 * table.back().temperature};
  std::erase_if(samples, [&](const Sample& sample) { return !known.contains(sample.temperature); });
  if (samples.empty()) throw FitError(curve.name() + ": the " + name + " covers none of its temperatures");
}

/// The rest of the sample must be known, and must not swamp the spins.
void restrict_heat(const Curve& curve, Samples& samples) {
  keep_within_table(curve, curve.reference, "reference curve", samples);
  keep_within_table(curve, curve.admixture, "table of the admixture", samples);
  if (curve.t_max < infinity || curve.lattice_heat == LatticeHeat::none) return;
  std::size_t keep = samples.size();
  const auto admixed = curve.admixture.empty() ? [](double) { return 0.0; } : interpolated_heat(curve.admixture);
  const auto own_heat = [&](const Sample& one) { return one.value - curve.admixture_moles * admixed(one.temperature); };
  while (keep > 0 && own_heat(samples[keep - 1]) > lattice_dominates) --keep;
  if (keep >= 10) samples.resize(keep);
}

}  // namespace

const KindRules specific_heat_rules{.quantity = Quantity::specific_heat,
                                    .unit = constants::gas_constant,
                                    .systematic = 0.004,
                                    .correlation_length = 1,
                                    .tolerance = 0.2,
                                    .bins = 20,
                                    .set_sizes = size_heat,
                                    .add_terms = add_heat_terms,
                                    .restrict = restrict_heat,
                                    .remedies = {Remedy::highest_temperature, Remedy::lattice_heat}};

}  // namespace lcse
