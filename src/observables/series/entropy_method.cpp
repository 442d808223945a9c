#include "observables/series/entropy_method.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "observables/series/magnet_type.hpp"
#include "support/error.hpp"

namespace lcse {
namespace {

/// Whether the moment along these axes commutes with H.
bool conserves_moment(const Model& model, const FieldAxes& axes) {
  const auto has_first_g = [&](const Site& site) { return site.g == model.lattice.sites.front().g; };
  if (model.is_isotropic() && std::ranges::all_of(model.lattice.sites, has_first_g)) return true;
  const auto is_z = [](const std::array<double, 3>& axis) { return axis[0] == 0 && axis[1] == 0; };
  const std::array<LinearForm, 3> along_z{LinearForm{}, LinearForm{}, model.g_of(0)[2][2]};
  for (int site = 0; site < std::ssize(model.lattice.sites); ++site) {
    if (model.g_of(site)[2] != along_z) return false;
  }
  return model.conserves_sz() && !axes.empty() && std::ranges::all_of(axes, is_z);
}

Estimate ColdThermodynamics::Values::*cold_member(Quantity quantity) {
  using Values = ColdThermodynamics::Values;
  if (quantity == Quantity::susceptibility) return &Values::susceptibility;
  if (quantity == Quantity::specific_heat) return &Values::specific_heat;
  if (quantity == Quantity::energy) return &Values::energy;
  if (quantity == Quantity::entropy) return &Values::entropy;
  if (quantity == Quantity::free_energy) return &Values::free_energy;
  throw InputError(
      fmt::format("an assumed ground state gives no {}; it gives the susceptibility, specific_heat, "
                  "energy, entropy and free_energy in zero field",
                  name_of(quantity)));
}

}  // namespace

EntropyMethod::EntropyMethod(const Results& results, const Question& question)
    : model_(results.model),
      assumed_(question.ground_state.value_or(GroundState{})),
      member_(cold_member(question.quantity)),
      scale_(model_),
      ln_z_(required_series(results, "free_energy", lowest_entropy_order), model_),
      moment_is_conserved_(conserves_moment(model_, question.axes)),
      pade_(results, question) {
  if (question.quantity != Quantity::susceptibility) return;
  chi_.emplace(required_series(results, "susceptibility", lowest_entropy_order), model_, question.axes);
}

ColdThermodynamics EntropyMethod::thermodynamics(const Couplings& couplings, Screening screening) const {
  const double energy = scale_(couplings);
  ThermalSeries series{energy, ln_z_.at(couplings, energy), chi_ ? chi_->at(couplings, energy) : Coefficients{},
                       moment_is_conserved_};
  series.ln_z[0] += entropy_of_free_spins(model_);
  return {series, ground_state(couplings), screening};
}

Evaluator EntropyMethod::at(const Couplings& couplings, const Effort& effort) const {
  // The largest value at and above each of some falling temperatures, as far as they have been needed.
  std::vector<std::pair<double, double>> peaks{{3 * scale_(couplings), 0}};
  return [member = member_, cold = thermodynamics(couplings, effort.screening), pade = pade_.at(couplings, effort),
          peaks](const Conditions& point) mutable {
    Predicted warm = pade(point);
    Predicted result = warm;
    result.estimate = cold.exists() ? cold.at(point.temperature).*member : Estimate{warm.estimate.value, infinity};
    result.bias = result.estimate.spread;
    result.size = std::abs(result.estimate.value);
    if (result.is_within(cold_tolerance / 10)) return result;

    // A value that has fallen below a tenth of its peak, as under a gap, is compared with that tenth.
    while (cold.exists() && peaks.back().first > point.temperature) {
      const auto [temperature, peak] = peaks.back();
      peaks.emplace_back(0.8 * temperature, std::max(peak, std::abs((cold.at(temperature).*member).value)));
    }
    const auto above = std::ranges::find_if(peaks, [&](const auto& one) { return one.first <= point.temperature; });
    if (above != peaks.end()) result.size = std::max(result.size, above->second / 10);
    return !result.is_within(cold_tolerance) && warm.is_within(pade_tolerance) ? warm : result;
  };
}

GroundState EntropyMethod::ground_state(const Couplings& couplings) const {
  GroundState assumed = assumed_;
  if (assumed.energy || !is_ferromagnet(model_, couplings)) return assumed;
  double sum = 0;
  for (const Bond& bond : model_.lattice.bonds) {
    sum += bond.ratio.get_d() * couplings[bond.coupling] * model_.spin_of(bond.from).twice *
           model_.spin_of(bond.to).twice / 4;
  }
  assumed.energy = sum / static_cast<double>(model_.lattice.sites.size());
  return assumed;
}

}  // namespace lcse
