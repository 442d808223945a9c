#include "observables/scattering/correlations.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace lcse {

Vector displacement(const Lattice& lattice, int from, int to, const Cell& cell) {
  Vector sum = lattice.sites[to].position;
  add_scaled(sum, -1, lattice.sites[from].position);
  for (std::size_t i = 0; i < cell.size(); ++i) add_scaled(sum, cell[i], lattice.vectors[i]);
  return sum;
}

PairGroups::PairGroups(const Lattice& lattice, const Series& series, const Scatterers& scatterers)
    : sites_(static_cast<double>(lattice.sites.size())) {
  std::vector<int> kind_of(lattice.sites.size());
  for (std::size_t site = 0; site < kind_of.size(); ++site) {
    const Scatterer scatterer = scatterers.empty() ? Scatterer{} : scatterers[site];
    kind_of[site] = static_cast<int>(std::ranges::find(kinds_, scatterer) - kinds_.begin());
    if (kind_of[site] == std::ssize(kinds_)) kinds_.push_back(scatterer);
  }
  std::map<Group, std::size_t> index;
  of_correlator_.reserve(series.correlators.size());
  for (const auto& [from, to, cell, terms] : series.correlators) {
    const Vector step = displacement(lattice, from, to, cell);
    Vector back = step;
    for (double& component : back) component = -component;
    const Group group{std::max(step, back), std::minmax(kind_of[from], kind_of[to]),
                      from == to && cell == Cell(cell.size())};
    const auto [entry, is_new] = index.emplace(group, groups_.size());
    if (is_new) groups_.push_back(group);
    of_correlator_.push_back(entry->second);
  }
}

Vector PairGroups::weights(const Probe& probe) const {
  const double q = norm(probe.k);
  Vector amplitudes(kinds_.size());
  std::ranges::transform(kinds_, amplitudes.begin(), [&](const Scatterer& one) { return one.g * one.form_factor(q); });
  Vector weights(size());
  std::ranges::transform(groups_, weights.begin(), [&](const Group& group) {
    const double angle = probe.is_powder ? q * norm(group.step) : dot(group.step, probe.k);
    const double phase = angle == 0 ? 1 : probe.is_powder ? std::sin(angle) / angle : std::cos(angle);
    return phase * amplitudes[group.kinds.first] * amplitudes[group.kinds.second] / sites_;
  });
  return weights;
}

Vector PairGroups::on_site_weights() const {
  Vector weights(size());
  std::ranges::transform(groups_, weights.begin(), [&](const Group& group) { return group.on_site ? 1 / sites_ : 0; });
  return weights;
}

Correlations::Correlations(const Model& model, const Series& series, const Couplings& couplings,
                           const PadeOptions& options, const Scatterers& scatterers, std::vector<int> moments)
    : groups_(model.lattice, series, scatterers),
      moments_(std::move(moments)),
      order_(series.order),
      blank_(EnergyScale(model).blank_series(couplings, options)),
      terms_(groups_.size(), Vector(moments_.size() * (order_ + 1))) {
  const std::size_t count = model.lattice.couplings.size();
  const CouplingPowers value_of(couplings, count, blank_.energy, order_);
  for (std::size_t i = 0; i < series.correlators.size(); ++i) {
    for (const auto& [powers, coefficient] : series.correlators[i].terms) {
      const auto moment = std::ranges::find(moments_, series.variables.empty() ? 0 : powers.back());
      const int n = order_of(powers, static_cast<int>(count));
      if (moment == moments_.end() || n > order_) continue;
      terms_[groups_.of(i)][(moment - moments_.begin()) * (order_ + 1) + n] += coefficient.get_d() * value_of(powers);
    }
  }
}

std::vector<ScaledSeries> Correlations::summed(const Vector& weights) const {
  Vector sums(moments_.size() * (order_ + 1));
  Vector magnitudes(sums.size());
  for (std::size_t group = 0; group < weights.size(); ++group) {
    for (std::size_t i = 0; i < sums.size(); ++i) {
      sums[i] += weights[group] * terms_[group][i];
      magnitudes[i] += std::abs(weights[group] * terms_[group][i]);
    }
  }
  std::vector<ScaledSeries> all(moments_.size(), blank_);
  for (std::size_t moment = 0; moment < all.size(); ++moment) {
    const int r = moments_[moment];
    all[moment].leading_power = r + r % 2;
    for (int n = all[moment].leading_power; n <= order_; ++n) {
      // A conserved spin has no moments but the first, and rounding must not give it any.
      const std::size_t i = moment * (order_ + 1) + n;
      all[moment].coefficients.push_back(r > 0 && std::abs(sums[i]) < 1e-13 * magnitudes[i] ? 0 : sums[i]);
    }
  }
  return all;
}

DiffuseScattering::DiffuseScattering(const Model& model, const Series& series, const Scatterers& scatterers,
                                     PadeOptions options)
    : groups_(model.lattice, series, scatterers), scale_(model), options_(std::move(options)), order_(series.order) {
  const auto count = static_cast<int>(model.lattice.couplings.size());
  std::vector<std::map<Powers, std::map<std::size_t, double>>> by_order(order_ + 1);
  for (std::size_t i = 0; i < series.correlators.size(); ++i) {
    for (const auto& [powers, coefficient] : series.correlators[i].terms) {
      if (const int n = order_of(powers, count); n <= order_) by_order[n][powers][groups_.of(i)] += coefficient.get_d();
    }
  }
  for (const auto& monomials : by_order) {
    first_.push_back(monomials_.size());
    for (const auto& [powers, by_group] : monomials) {
      monomials_.push_back(powers);
      terms_.emplace_back(by_group.begin(), by_group.end());
    }
  }
  first_.push_back(monomials_.size());
}

const Vector& DiffuseScattering::coefficients_at(const Probe& probe) const {
  const std::scoped_lock lock(mutex_);
  Vector& sums = seen_[{probe.k, probe.is_powder}];
  if (!sums.empty()) return sums;
  const Vector weights = groups_.weights(probe);
  sums.resize(terms_.size());
  for (std::size_t monomial = 0; monomial < terms_.size(); ++monomial) {
    for (const auto& [group, value] : terms_[monomial]) sums[monomial] += weights[group] * value;
  }
  return sums;
}

std::vector<ScaledSeries> DiffuseScattering::at(const Couplings& couplings, const std::vector<Probe>& probes) const {
  const ScaledSeries blank = scale_.blank_series(couplings, options_);
  const CouplingPowers value_of(couplings, monomials_.front().size(), blank.energy, order_);
  Vector values(monomials_.size());
  std::ranges::transform(monomials_, values.begin(), std::cref(value_of));
  std::vector<ScaledSeries> all(probes.size(), blank);
  for (std::size_t probe = 0; probe < all.size(); ++probe) {
    const double* terms = coefficients_at(probes[probe]).data();
    for (int n = 0; n <= order_; ++n) {
      all[probe].coefficients.push_back(
          std::transform_reduce(terms + first_[n], terms + first_[n + 1], values.data() + first_[n], 0.0));
    }
  }
  return all;
}

}  // namespace lcse
