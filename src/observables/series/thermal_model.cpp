#include "observables/series/thermal_model.hpp"

#include <algorithm>

#include "observables/series/magnet_type.hpp"
#include "observables/series/thermodynamics.hpp"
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

}  // namespace

ThermalModel::ThermalModel(const Results& results, bool with_chi, const FieldAxes& axes)
    : model_(results.model),
      scale_(model_),
      ln_z_(required_series(results, "free_energy", lowest_entropy_order), model_),
      moment_is_conserved_(conserves_moment(model_, axes)) {
  if (with_chi) chi_.emplace(required_series(results, "susceptibility", lowest_entropy_order), model_, axes);
}

ThermalSeries ThermalModel::at(const Couplings& couplings) const {
  const double energy = scale_(couplings);
  ThermalSeries series{energy, ln_z_.at(couplings, energy), chi_ ? chi_->at(couplings, energy) : Coefficients{},
                       moment_is_conserved_};
  series.ln_z[0] += entropy_of_free_spins(model_);
  return series;
}

GroundState ThermalModel::with_known_energy(GroundState assumed, const Couplings& couplings) const {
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
