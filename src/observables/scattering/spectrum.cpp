#include "observables/scattering/spectrum.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "model/geometry.hpp"
#include "resummation/continued_fraction.hpp"
#include "routes/correlations/frequency_sum.hpp"

namespace lcse {
namespace {

/// The number of levels is chosen for the mean over all k, so that a map has no seams. A single k gives up a level only
/// if it is much worse known there.
constexpr double common_level_tolerance = 0.05;
constexpr double own_level_tolerance = 0.25;

std::vector<int> zeroth_and_odd_moments(int order) {
  std::vector<int> moments(order / 2 + 1);
  for (int l = 1; 2 * l <= order; ++l) moments[l] = 2 * l - 1;
  return moments;
}

/// chi(k) / beta is S(k) less what the non-zero Matsubara frequencies add (see routes/correlations/frequency_sum.hpp).
std::vector<ScaledSeries> moments_of_relaxation(std::vector<ScaledSeries> moments) {
  for (int l = 1; l < std::ssize(moments); ++l) {
    ScaledSeries& moment = moments[l];
    for (std::size_t n = 0; n < moment.coefficients.size(); ++n) {
      moment.coefficients[n] *= 2;
      moments[0].coefficients[n + moment.leading_power] -= bernoulli_weight(l).get_d() * moment.coefficients[n];
    }
    moment.leading_power = 0;
  }
  return moments;
}

/// y / (1 - exp(-y))
double balance_factor(double y) { return y == 0 ? 1 : -y / std::expm1(-y); }

/// The fraction, and then those with other terminations: a level fewer, exponential tails in place of Gaussian ones,
/// and the levels moved by their spreads in alternating directions, to which the spectrum is most sensitive.
std::vector<ContinuedFraction> terminations_of(const std::vector<Estimate>& estimates) {
  Vector levels(estimates.size());
  Vector moved(estimates.size());
  for (std::size_t n = 0; n < levels.size(); ++n) {
    levels[n] = estimates[n].value;
    moved[n] = levels[n] * std::exp(std::min(estimates[n].spread / levels[n], 1.0) * (n % 2 == 0 ? 1 : -1));
  }
  std::vector<ContinuedFraction> all{{levels, 1}, {levels, 2}, {moved, 1}};
  if (levels.size() > 1) all.emplace_back(Vector(levels.begin(), levels.end() - 1), 1);
  return all;
}

/// Half the largest integral of the difference from the first fraction. The grid is finest at omega = 0, where the peak
/// of spin diffusion is far narrower than the second moment says.
double moved_share(const std::vector<ContinuedFraction>& fractions, double first_level) {
  constexpr double step = 0.2;
  const double unit = 0.1 * std::min(std::sqrt(first_level), 0.5 / fractions.front()(0));
  const int steps = static_cast<int>(std::fmin(std::asinh(6 * std::sqrt(first_level) / unit) / step, 100));
  Vector moved(fractions.size());
  for (int i = 0; i < steps; ++i) {
    const double omega = unit * std::sinh((i + 0.5) * step);
    const double value = fractions.front()(omega);
    for (std::size_t other = 1; other < fractions.size(); ++other) {
      moved[other] += std::abs(fractions[other](omega) - value) * unit * step * std::cosh((i + 0.5) * step);
    }
  }
  return std::ranges::max(moved);
}

Vector bare_line(const std::vector<ScaledSeries>& moments, double temperature, int most, const Vector& frequencies) {
  const double energy = moments.front().energy;
  std::vector<Coefficients> sums(most + 1);
  for (int l = 0; l <= most; ++l) sums[l] = {polynomial_at(moments[l].coefficients, energy / temperature)};
  Vector levels;
  for (const Coefficients& level : levels_from_moments(sums)) levels.push_back(level.front());
  Vector line(frequencies.size());
  if (levels.empty()) return line;
  const ContinuedFraction fraction(levels, 1);
  std::ranges::transform(frequencies, line.begin(), [&](double omega) {
    return sums[0][0] * balance_factor(omega / temperature) * fraction(omega / energy) / energy;
  });
  return line;
}

/// Even steps in x, and the golden angle around it, over half the sphere. The other half has the same spectra.
Vector direction_number(int index, int count, double length) {
  const double x = (index + 0.5) / count;
  const double angle = index * std::numbers::pi * (3 - std::sqrt(5.0));
  const double across = length * std::sqrt(1 - x * x);
  return {length * x, across * std::cos(angle), across * std::sin(angle)};
}

}  // namespace

Spectra::Relaxation::Relaxation(const std::vector<ScaledSeries>& moments, const PadeOptions& options, int most_levels)
    : even_moments(moments_of_relaxation(moments)),
      weight(even_moments[0], options),
      second_moment(even_moments[1], options) {
  std::vector<Coefficients> series(std::min<std::size_t>(even_moments.size(), most_levels + 1));
  for (std::size_t l = 0; l < series.size(); ++l) series[l] = even_moments[l].coefficients;
  const std::vector<Coefficients> levels = levels_from_moments(series);
  ScaledSeries level = even_moments[0];
  for (std::size_t n = 1; n < levels.size(); ++n) {
    level.coefficients = levels[n];
    deeper_levels.emplace_back(level, PadeOptions{{}, options.pair_distance, options.pair_unit});
  }
}

std::vector<Estimate> Spectra::Relaxation::levels_at(double temperature, int most, double tolerance) const {
  const Estimate zeroth = weight.at(temperature);
  const Estimate second = second_moment.at(temperature);
  if (!(zeroth.value > 0 && second.value > 0)) return {};
  const double first = second.value / zeroth.value;
  std::vector<Estimate> levels{{first, first * std::hypot(zeroth.spread / zeroth.value, second.spread / second.value)}};
  for (const Resummation& level : deeper_levels) {
    const Estimate estimate = level.at(temperature);
    if (std::ssize(levels) == most || !(estimate.value > 0 && estimate.spread < tolerance * estimate.value)) break;
    levels.push_back(estimate);
  }
  return levels;
}

Spectra::Spectra(const Model& model, const Series& dynamics, const Couplings& couplings, const PadeOptions& options,
                 const Scatterers& scatterers)
    : options_(options),
      correlations_(model, dynamics, scatterers, zeroth_and_odd_moments(dynamics.order)),
      values_(correlations_.at(couplings, options)),
      on_site_(correlations_.on_site(values_), options, dynamics.order / 2) {
  for (const Bond& bond : model.lattice.bonds) {
    if (couplings[bond.coupling] != 0) longest_bond_ = std::max(longest_bond_, bond_length(model.lattice, bond));
  }
}

LineShape Spectra::line_of(const Relaxation& relaxation, double temperature, int levels, const LinesWanted& wanted) {
  const std::vector<Estimate> known =
      relaxation.levels_at(temperature, levels, wanted.levels ? infinity : own_level_tolerance);
  const Estimate weight = relaxation.weight.at(temperature);
  const double energy = relaxation.weight.series().energy;
  LineShape line{std::vector<Estimate>(wanted.frequencies.size()), {}, static_cast<int>(known.size())};
  if (wanted.bare_series)
    line.bare_series = bare_line(relaxation.even_moments, temperature, line.levels, wanted.frequencies);
  if (known.empty()) {
    // Either the spin at this k is conserved, or the series has failed.
    const bool conserved = relaxation.even_moments[1].coefficients.front() == 0;
    for (Estimate& value : line.values) value.spread = conserved ? 0 : infinity;
    return line;
  }
  const std::vector<ContinuedFraction> fractions = terminations_of(known);
  std::ranges::transform(wanted.frequencies, line.values.begin(), [&](double omega) {
    const double value = fractions.front()(omega / energy);
    double change = 0;
    for (std::size_t i = 1; i < fractions.size(); ++i)
      change = std::max(change, std::abs(fractions[i](omega / energy) - value));
    const double factor = balance_factor(omega / temperature) / energy;
    return Estimate{factor * weight.value * value, factor * std::hypot(weight.value * change, weight.spread * value)};
  });
  line.sensitivity = moved_share(fractions, known.front().value);
  return line;
}

std::vector<LineShape> Spectra::lines(const Probe& probe, const LinesWanted& wanted) const {
  std::vector<int> levels(wanted.temperatures.size());
  std::ranges::transform(wanted.temperatures, levels.begin(), [&](double temperature) {
    const auto known = static_cast<int>(on_site_.levels_at(temperature, limits::order, common_level_tolerance).size());
    return wanted.levels.value_or(std::max(known, 1));
  });
  if (probe.is_powder) return powder_lines(probe.k.front(), levels, wanted);
  const Relaxation relaxation(correlations_.seen_by(probe, values_), options_, std::ranges::max(levels));
  std::vector<LineShape> all(levels.size());
  for (std::size_t t = 0; t < all.size(); ++t) all[t] = line_of(relaxation, wanted.temperatures[t], levels[t], wanted);
  return all;
}

// The weight of the sampled directions is scaled to that of the whole sphere, which the series gives exactly.
// The difference between the even and the odd directions measures the error of sampling them.
std::vector<LineShape> Spectra::powder_lines(double q, const std::vector<int>& levels,
                                             const LinesWanted& wanted) const {
  const int directions = 2 * static_cast<int>(std::clamp(std::pow(q * longest_bond_, 2), 48.0, 256.0) / 2);
  const std::size_t size = wanted.frequencies.size();
  std::vector<LineShape> sums(levels.size(), {std::vector<Estimate>(size), Vector(wanted.bare_series ? size : 0)});
  Vectors alternating(levels.size(), Vector(size));
  Vector weights(levels.size());
  Vector bare_weights(levels.size());
  for (int index = 0; index < directions; ++index) {
    const Relaxation relaxation(correlations_.seen_by({direction_number(index, directions, q)}, values_), options_,
                                std::ranges::max(levels));
    for (std::size_t t = 0; t < sums.size(); ++t) {
      const LineShape line = line_of(relaxation, wanted.temperatures[t], levels[t], wanted);
      for (std::size_t i = 0; i < size; ++i) {
        sums[t].values[i].value += line.values[i].value;
        alternating[t][i] += index % 2 == 0 ? line.values[i].value : -line.values[i].value;
        sums[t].values[i].spread += line.values[i].spread;
      }
      add_scaled(sums[t].bare_series, 1, line.bare_series);
      sums[t].levels = std::max(sums[t].levels, line.levels);
      sums[t].sensitivity += line.sensitivity / directions;
      weights[t] += relaxation.weight.at(wanted.temperatures[t]).value;
      bare_weights[t] += relaxation.weight.bare_series_at(wanted.temperatures[t]);
    }
  }
  const Relaxation whole(correlations_.seen_by(Probe::powder_at(q), values_), options_, 1);
  for (std::size_t t = 0; t < sums.size(); ++t) {
    if (weights[t] == 0) continue;
    const double factor = whole.weight.at(wanted.temperatures[t]).value / weights[t];
    for (std::size_t i = 0; i < size; ++i) {
      Estimate& value = sums[t].values[i];
      value = {factor * value.value, std::abs(factor) * std::hypot(value.spread, alternating[t][i])};
    }
    for (double& value : sums[t].bare_series)
      value *= whole.weight.bare_series_at(wanted.temperatures[t]) / bare_weights[t];
  }
  return sums;
}

double Spectra::trusted_temperature(const Probe& probe, double tolerance) const {
  const Relaxation relaxation(correlations_.seen_by(probe, values_), options_, 1);
  return std::max(relaxation.weight.trusted_temperature(tolerance),
                  relaxation.second_moment.trusted_temperature(tolerance));
}

double Spectra::width() const {
  const std::vector<ScaledSeries>& moments = on_site_.even_moments;
  return moments[0].energy * std::sqrt(moments[1].coefficients[0] / moments[0].coefficients[0]);
}

}  // namespace lcse
