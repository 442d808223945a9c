#include "observables/scattering/correlations.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace lcse {

Correlations::Correlations(const Model& model, const Series& series, const Scatterers& scatterers,
                           std::vector<int> moments)
    : pairs_(model, series),
      scatterers_(scatterers.empty() ? Scatterers(model.lattice.sites.size()) : scatterers),
      scale_(model),
      is_tensor_(!model.is_isotropic()),
      moments_(is_tensor_ ? std::vector<int>(9) : std::move(moments)),
      order_(series.order) {
  const auto couplings = static_cast<int>(scale_.couplings());
  std::map<Powers, std::uint32_t> number_of;
  for (std::uint32_t index = 0; index < pairs_.classes().size(); ++index) {
    for (const auto& [powers, coefficient] : series.correlators[pairs_.classes()[index].correlator].terms) {
      Term term{index, 0, 0, order_of(powers, couplings), coefficient.get_d()};
      if (is_tensor_) {  // the last variables are the two axes and sqrt(3)
        term.component = 3 * powers[couplings] + powers[couplings + 1];
        if (powers.back() != 0) term.coefficient *= std::numbers::sqrt3;
      } else if (!series.variables.empty()) {
        term.component = static_cast<int>(std::ranges::find(moments_, powers.back()) - moments_.begin());
      }
      if (term.component == std::ssize(moments_) || term.order > order_) continue;
      const auto [entry, is_new] = number_of.emplace(Powers(powers.begin(), powers.begin() + couplings),
                                                     static_cast<std::uint32_t>(monomials_.size()));
      if (is_new) monomials_.push_back(entry->first);
      term.monomial = entry->second;
      terms_.push_back(term);
    }
  }
}

PairValues Correlations::at(const Couplings& couplings, const PadeOptions& options) const {
  PairValues values{scale_.blank_series(couplings, options), {}};
  values.sums.assign(moments_.size(), std::vector(pairs_.classes().size(), Coefficients(order_ + 1, 0.0)));
  const CouplingPowers value_of(couplings, scale_.couplings(), values.blank.energy, order_);
  Vector monomials(monomials_.size());
  std::ranges::transform(monomials_, monomials.begin(), std::cref(value_of));
  for (const Term& term : terms_) {
    values.sums[term.component][term.of_class][term.order] += term.coefficient * monomials[term.monomial];
  }
  return values;
}

Vector Correlations::amplitudes(const Probe& probe) const {
  const double q = norm(probe.k);
  Vector all(scatterers_.size());
  std::ranges::transform(scatterers_, all.begin(), [&](const Scatterer& one) { return one.g * one.form_factor(q); });
  return all;
}

std::shared_ptr<const Vector> Correlations::weights(const Probe& probe) const {
  return weights_.get(probe, [&] {
    const std::size_t classes = pairs_.classes().size();
    const Vector of_site = amplitudes(probe);
    const PairClasses::Phases phases = pairs_.phases(probe, classes);
    Vector sums(is_tensor_ ? 2 * classes : classes);
    for (std::size_t i = 0; i < phases.size(); ++i) {
      const PairClasses::Set& set = pairs_.sets()[i];
      const double factor = 2 * of_site[set.from] * of_site[set.to] / pairs_.sites();
      sums[set.of_class] += factor * phases[i].real();
      if (is_tensor_) sums[classes + set.of_class] += factor * phases[i].imag();
    }
    return sums;
  });
}

std::vector<ScaledSeries> Correlations::summed(const Vector& weights, const PairValues& values) const {
  std::vector<ScaledSeries> all(moments_.size(), values.blank);
  for (std::size_t component = 0; component < all.size(); ++component) {
    const int r = moments_[component];
    const std::vector<Coefficients>& by_class = values.sums[component];
    std::array<double, limits::order + 1> sums{};
    std::array<double, limits::order + 1> magnitudes{};
    for (std::size_t index = 0; index < by_class.size(); ++index) {
      for (int n = pairs_.classes()[index].order; n <= order_; ++n) {
        sums[n] += weights[index] * by_class[index][n];
        magnitudes[n] += std::abs(weights[index] * by_class[index][n]);
      }
    }
    all[component].leading_power = r + r % 2;
    for (int n = all[component].leading_power; n <= order_; ++n) {
      // A conserved spin has no moments but the first, and rounding must not give it any.
      all[component].coefficients.push_back(r > 0 && std::abs(sums[n]) < 1e-13 * magnitudes[n] ? 0 : sums[n]);
    }
  }
  return all;
}

// A pair and its reverse give the tensor cos(k.r) (chi + chi^T) + i sin(k.r) (chi - chi^T).
std::vector<ScaledSeries> Correlations::seen_by(const Probe& probe, const PairValues& values) const {
  const std::shared_ptr<const Vector> factors = weights(probe);
  std::vector<ScaledSeries> all = summed(*factors, values);
  if (!is_tensor_) return all;
  const std::vector<ScaledSeries> cosines = all;
  const std::vector<ScaledSeries> sines = summed({factors->begin() + std::ssize(*factors) / 2, factors->end()}, values);
  for (int component = 0; component < 9; ++component) {
    const int transposed = 3 * (component % 3) + component / 3;
    for (int n = 0; n <= order_; ++n) {
      all[component].coefficients[n] = (cosines[component].coefficients[n] + cosines[transposed].coefficients[n] +
                                        sines[component].coefficients[n] - sines[transposed].coefficients[n]) /
                                       2;
    }
  }
  return all;
}

std::vector<ScaledSeries> Correlations::on_site(const PairValues& values) const {
  Vector factors(pairs_.classes().size());
  for (std::size_t i = 0; i < pairs_.up_to(0); ++i) factors[i] = 2 * pairs_.classes()[i].size / pairs_.sites();
  return summed(factors, values);
}

}  // namespace lcse
