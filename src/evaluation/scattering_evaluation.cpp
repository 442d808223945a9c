#include "evaluation/scattering_evaluation.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "observables/scattering/ordering.hpp"
#include "observables/scattering/spectrum.hpp"
#include "support/constants.hpp"
#include "support/error.hpp"
#include "support/threads.hpp"

namespace lcse {
namespace {

constexpr std::size_t most_scattering_values = 1000000;
constexpr std::size_t most_peaks = 1000;

const Series& series_by_pairs(const EvalRequest& request, const Results& results) {
  if (request.quantity == Quantity::structure_factor) {
    return required_series(results, "structure_factor", 0);
  }
  if (request.quantity == Quantity::static_susceptibility) {
    return required_series(results, "static_susceptibility", 0);
  }
  const int r = request.scattering.moment;
  return required_series(results, "dynamics",
                         request.quantity == Quantity::frequency_moment ? r + r % 2 : lowest_spectrum_order);
}

Scatterers scatterers_for(Evaluation& evaluation) {
  const EvalRequest& request = evaluation.request;
  const Model& model = evaluation.model;
  const std::optional<std::vector<std::string>>& ions = request.scattering.ions;
  const Vector g_values(request.couplings.begin() + std::ssize(model.lattice.couplings), request.couplings.end());
  const bool with_g = ions && model.has_g() && g_values.size() == model.lattice.g_names.size();
  if (model.has_g()) {
    evaluation.notes.emplace_back(with_g ? "Each site scatters with its g."
                                         : "These are correlations of the spins, without g.");
  }
  if (!ions) return {};
  evaluation.notes.push_back(
      ions->empty()
          ? "No form factor is included."
          : fmt::format("With the form factor <j0> of {}, for lengths in angstroms and wave vectors in their inverse.",
                        fmt::join(std::set(ions->begin(), ions->end()), " and ")));
  return scatterers_of(model, *ions, with_g ? std::optional(g_values) : std::nullopt);
}

void locate(EvalPoint& point, const PlacedProbe& place, const ReciprocalSpace& space) {
  point.place = place.coordinates;
  if (place.probe.is_powder) {
    point.q = place.probe.k.front();
    return;
  }
  point.k = place.probe.k;
  point.reduced_k = space.reduced(point.k);
}

std::vector<EvalPoint> points_at(const Scattering& scattering, const PlacedProbe& place, const Vector& temperatures,
                                 const EvalRequest& request) {
  Observable observable = scattering.seen_by(place.probe);
  if (request.g) observable.factor = molar_factor(*request.g);
  std::vector<EvalPoint> points = tabulate(observable, temperatures, request);
  for (EvalPoint& point : points) locate(point, place, scattering.space());
  return points;
}

/// In the unit of the request: 121 values that take in the whole spectrum, in round steps.
Vector default_frequencies(double width) {
  const double least = width > 0 ? width / 12 : 1.0 / 60;
  const double decade = std::pow(10.0, std::floor(std::log10(least)));
  const std::array round{1.0, 1.25, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0, 6.0, 8.0, 10.0};
  const double step = decade * *std::lower_bound(round.begin(), round.end() - 1, least / decade);
  Vector frequencies(121);
  for (int i = 0; i < std::ssize(frequencies); ++i) frequencies[i] = (i - 60) * step;
  return frequencies;
}

void check_size(std::size_t values, std::size_t temperatures) {
  if (values * temperatures <= most_scattering_values && temperatures <= most_peaks) return;
  throw InputError(fmt::format("S(k) is limited to {} temperatures and {} values; ask for fewer", most_peaks,
                               most_scattering_values));
}

/// What the termination assumes, and how much hangs on it.
void describe_termination(Evaluation& evaluation, const std::vector<LineShape>& lines) {
  int fewest = limits::order;
  int most = 0;
  Vector sensitivities;
  for (const LineShape& line : lines) {
    if (line.levels == 0) continue;
    fewest = std::min(fewest, line.levels);
    most = std::max(most, line.levels);
    sensitivities.push_back(line.sensitivity);
  }
  const auto has_failed = [](const LineShape& line) { return !std::isfinite(line.values.front().spread); };
  const auto failed = std::ranges::count_if(lines, has_failed);
  if (failed > 0) {
    evaluation.warnings.push_back(fmt::format(
        "the series gives no positive spectrum for {} of {} lines; raise the temperature", failed, lines.size()));
  }
  if (std::ranges::any_of(lines, [&](const LineShape& line) { return line.levels == 0 && !has_failed(line); })) {
    evaluation.notes.emplace_back(
        "Where the spin is conserved, as at k = 0, all weight lies in a delta function at omega = 0, which is left "
        "out.");
  }
  if (sensitivities.empty()) return;
  evaluation.notes.push_back(fmt::format(
      "The series gives {} of a continued fraction. The other levels are assumed to grow linearly, as for a smooth\n"
      "line with Gaussian tails, so sharp features cannot appear. The spread is the largest change from a "
      "level fewer,\n"
      "from exponential tails, or from the spread of the levels; termination_sensitivity is the largest share of a\n"
      "spectrum's weight that these move.",
      fewest == most ? fmt::format("{} level{}", most, most > 1 ? "s" : "")
                     : fmt::format("{} to {} levels", fewest, most)));
  const double sensitivity = std::ranges::max(sensitivities);
  evaluation.findings.push_back({"termination_sensitivity", {std::ceil(1000 * sensitivity) / 1000, 0}});
  if (magnetic_dimension(evaluation.model, evaluation.request.couplings) == 0) {
    evaluation.warnings.emplace_back(
        "isolated clusters have sharp lines, which the continued fraction smears out; only the moments are right");
  } else if (fewest < 3 || median_and_spread(sensitivities).value > 0.1) {
    evaluation.warnings.emplace_back(
        "the shape of the spectrum depends much on the termination; raise the order of 'dynamics' or the temperature");
  }
}

/// At each place for all temperatures, or at each temperature's own peak.
void tabulate_spectra(Evaluation& evaluation, const Spectra& spectra, const std::vector<PlacedProbe>& places,
                      const ReciprocalSpace& space) {
  EvalRequest& request = evaluation.request;
  const double unit = request.scattering.in_mev ? 1 / constants::mev_per_kelvin : 1;
  Vector& frequencies = request.scattering.frequencies;
  if (frequencies.empty()) frequencies = default_frequencies(spectra.width() / unit);
  const bool at_peaks = request.wave_vectors.shape == WaveVectors::Shape::peak;
  const std::size_t per_temperature = at_peaks ? 1 : places.size();
  check_size(per_temperature * frequencies.size(), request.temperatures.size());

  std::vector<LineShape> lines(per_temperature * request.temperatures.size());
  evaluation.points.resize(lines.size() * frequencies.size());
  for_each_index(places.size(), request.threads, [&](std::size_t i) {
    LinesWanted wanted{at_peaks ? Vector{request.temperatures[i]} : request.temperatures, frequencies,
                       request.scattering.levels, request.bare_series};
    for (double& frequency : wanted.frequencies) frequency *= unit;
    std::vector<LineShape> found = spectra.lines(places[i].probe, wanted);
    EvalPoint point;
    locate(point, places[i], space);
    point.trusted_above = spectra.trusted_temperature(places[i].probe, request.tolerance);
    for (std::size_t t = 0; t < found.size(); ++t) {
      const std::size_t index = at_peaks ? i : t * places.size() + i;
      const LineShape& line = lines[index] = std::move(found[t]);
      point.temperature = wanted.temperatures[t];
      for (std::size_t w = 0; w < frequencies.size(); ++w) {
        point.frequency = frequencies[w];
        point.estimate = {line.values[w].value * unit, line.values[w].spread * unit};
        if (request.bare_series) point.bare_series = line.bare_series[w] * unit;
        evaluation.points[index * frequencies.size() + w] = point;
      }
    }
  });
  describe_termination(evaluation, lines);
}

}  // namespace

void evaluate_scattering(Evaluation& evaluation, const Results& results) {
  using enum WaveVectors::Shape;
  const EvalRequest& request = evaluation.request;
  const Series& series = series_by_pairs(request, results);
  evaluation.order = series.order;
  const int moment = request.scattering.moment;
  const Scattered what{moment, request.quantity == Quantity::static_susceptibility ? -1 : moment,
                       scatterers_for(evaluation)};
  const Scattering scattering(results.model, series, request.couplings, request.pade, what);
  std::vector<PlacedProbe> places = lay_out(request.wave_vectors, scattering.space());
  const std::size_t temperatures = request.temperatures.size();
  check_size(places.size(), temperatures);

  const WaveVectors::Shape shape = request.wave_vectors.shape;
  const bool is_spectrum = request.quantity == Quantity::dynamic_structure_factor;
  const bool has_peaks = shape == peak || (!is_spectrum && (shape == path || shape == map));
  const Vectors peaks = has_peaks ? scattering.peaks(request.temperatures, request.threads) : Vectors{};
  evaluation.cartesian_map = shape == map && request.wave_vectors.given.empty();
  if (evaluation.cartesian_map && request.wave_vectors.through_peak && has_peaks) {
    for (PlacedProbe& place : places) std::copy(peaks[0].begin() + 2, peaks[0].end(), place.probe.k.begin() + 2);
  }
  if (is_spectrum) {
    check_approximants(request.pade, series.order - lowest_spectrum_order);
    for (const Vector& k : peaks) places.push_back({{k}, {}});
    if (has_peaks) evaluation.notes.emplace_back("The wave vector is that of the peak of S(k).");
    const Spectra spectra(results.model, series, request.couplings, request.pade, what.scatterers);
    return tabulate_spectra(evaluation, spectra, places, scattering.space());
  }

  evaluation.points.resize(places.size() * temperatures);
  for_each_index(places.size(), request.threads, [&](std::size_t i) {
    std::vector<EvalPoint> points = points_at(scattering, places[i], request.temperatures, request);
    for (std::size_t t = 0; t < temperatures; ++t) evaluation.points[t * places.size() + i] = std::move(points[t]);
  });
  for (std::size_t t = 0; t < peaks.size(); ++t) {
    evaluation.peaks.push_back(points_at(scattering, {{peaks[t]}, {}}, {request.temperatures[t]}, request).front());
  }
  if (shape == peak) evaluation.points = evaluation.peaks;
}

}  // namespace lcse
