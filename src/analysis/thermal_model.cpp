#include "analysis/thermal_model.hpp"

#include <cmath>

#include "analysis/ordering.hpp"
#include "analysis/thermodynamics.hpp"
#include "support/error.hpp"

namespace lcse {
namespace {

NumericSeries numeric_from(const Series& series) { return {series.terms, series.order}; }

}  // namespace

ThermalModel::ThermalModel(const Results& results, bool with_chi)
    : model_(results.model),
      scale_(model_),
      ln_z_(numeric_from(required_series(results.free_energy, "free_energy", lowest_entropy_order))) {
  if (with_chi) chi_ = numeric_from(required_series(results.susceptibility, "susceptibility", lowest_entropy_order));
}

ThermalSeries ThermalModel::at(const Couplings& couplings) const {
  const double energy = scale_(couplings);
  ThermalSeries series{energy, ln_z_.at(couplings, energy), chi_ ? chi_->at(couplings, energy) : Coefficients{},
                       model_.is_heisenberg()};
  const auto sites = static_cast<int>(model_.lattice.sites.size());
  for (int site = 0; site < sites; ++site) series.ln_z[0] += std::log(model_.spin_of(site).twice + 1) / sites;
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
