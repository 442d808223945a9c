#include "observables/common/observable.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "support/error.hpp"

namespace lcse {
namespace {

std::vector<std::complex<double>> poles_in_beta(const Approximant& approximant, double energy) {
  std::vector<std::complex<double>> poles;
  for (const std::complex<double>& pole : roots_of(approximant.pade.denominator)) {
    const bool real = is_real(pole);
    if (real || pole.imag() > 0) poles.emplace_back(pole.real() / energy, real ? 0 : pole.imag() / energy);
  }
  std::ranges::sort(poles, {}, [](const std::complex<double>& pole) { return std::norm(pole); });
  return poles;
}

}  // namespace

void check_approximants(const PadeOptions& options, int order) {
  for (const Degrees degrees : options.approximants) {
    if (degrees.numerator + degrees.denominator <= order) continue;
    throw InputError(fmt::format("the approximant [{},{}] needs more terms than the series has; keep L + M within {}",
                                 degrees.numerator, degrees.denominator, order));
  }
}

Resummation resum_for(double temperature, const ScaledSeries& series, const PadeOptions& options,
                      const Effort& effort) {
  if (effort.poles) return {series, options, effort.screening};
  Resummation unscreened(series, options, Screening::off);
  if (effort.screening == Screening::off) return unscreened;
  // Past a pole that they share, approximants agree too. But there the plain sum does not follow them.
  const Estimate sum = unscreened.at(temperature);
  const double size = std::abs(sum.value);
  const bool settled = sum.spread < std::max(effort.enough / 100, 1e-7) * size &&
                       std::abs(unscreened.bare_series_at(temperature) - sum.value) < 0.3 * size;
  return settled ? unscreened : Resummation(series, options, Screening::on);
}

Predicted Observable::predict(double temperature, const Effort& effort) const {
  const Estimate sum = resummation.at(temperature);
  Predicted result{sum, std::abs(sum.value)};
  if (effort.approximants) {
    result.bare_series = resummation.bare_series_at(temperature);
    const double energy = resummation.series().energy;
    for (const Approximant& one : resummation.approximants()) {
      result.approximants.push_back(
          {one.degrees, resummation.value_of(one, temperature), energy / temperature < one.first_pole, one.defective});
      if (effort.poles) result.approximants.back().poles = poles_in_beta(one, energy);
    }
  }
  double prefactor = temperature_power < 0 ? factor / temperature : factor;
  for (int n = 0; n < temperature_power; ++n) prefactor *= temperature;
  result.transform([&](double value) { return offset + slope * temperature + prefactor * value; }, prefactor);
  return result;
}

}  // namespace lcse
