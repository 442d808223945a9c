#include "evaluation/scattering_evaluation.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "observables/common/observable.hpp"
#include "observables/scattering/peaks.hpp"
#include "observables/scattering/scattering_method.hpp"
#include "observables/scattering/spectrum.hpp"
#include "support/constants.hpp"
#include "support/error.hpp"
#include "support/threads.hpp"

namespace lcse {
namespace {

constexpr std::size_t most_scattering_values = 1000000;
constexpr std::size_t most_peaks = 1000;

/// With notes on what scatters.
Question scattering_question(Evaluation& evaluation) {
  const EvalRequest& request = evaluation.request;
  const Model& model = evaluation.model;
  const std::optional<std::vector<std::string>>& ions = request.scattering.ions;
  Question question = question_of(request);
  question.moment = request.scattering.moment;
  question.g_values.reset();
  if (ions) {
    question.ions = *ions;
    question.g_values.emplace(request.couplings.begin() + std::ssize(model.lattice.couplings), request.couplings.end());
  }
  if (model.has_g()) {
    evaluation.notes.emplace_back(scatters_with_g(model, question) ? "Each site scatters with its g."
                                                                   : "These are correlations of the spins, without g.");
  }
  if (!ions) return question;
  evaluation.notes.push_back(
      ions->empty()
          ? "No form factor is included."
          : fmt::format("With the form factor <j0> of {}, for lengths in angstroms and wave vectors in their inverse.",
                        fmt::join(std::set(ions->begin(), ions->end()), " and ")));
  return question;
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

/// The caller's evaluator also finds the trusted temperature, since it keeps the sum rule of each one that is tried.
std::vector<EvalPoint> points_at(const Evaluator& value_at, const PlacedProbe& place, const Vector& temperatures,
                                 const EvalRequest& request, const ReciprocalSpace& space, double energy) {
  const double limit = lowest_trusted_temperature(energy, true, [&](double temperature) {
    return value_at({temperature, 0, place.probe}).is_within(request.tolerance);
  });
  std::vector<EvalPoint> points;
  for (const double temperature : temperatures) {
    Predicted value = value_at({temperature, 0, place.probe});
    if (request.g) value.scale(molar_factor(*request.g));
    EvalPoint& point = points.emplace_back(point_of(value, temperature, request));
    locate(point, place, space);
    point.beyond_pade = value.bias > 0;
    // The limit comes from steps of 3 %, and a point between two steps speaks for itself.
    const bool passes = value.is_within(request.tolerance);
    point.trusted_above = !passes                      ? std::max(limit, 1.001 * temperature)
                          : temperature > 0.97 * limit ? std::min(limit, temperature)
                                                       : limit;
  }
  return points;
}

void describe_sums(Evaluation& evaluation) {
  const bool is_tensor = !evaluation.model.is_isotropic();
  if (std::ranges::any_of(evaluation.points, &EvalPoint::beyond_pade)) {
    evaluation.notes.push_back(
        fmt::format("Where the Pade approximants part, they are mixed with approximants in a bounded variable{}.\n"
                    "The spread is then an error of one standard deviation, if the magnet has not ordered.",
                    is_tensor ? "" : " and with the sum rule"));
  }
  if (is_tensor && evaluation.request.whole_tensor) {
    evaluation.notes.emplace_back("The tensor is the real, symmetric part of chi_ab(k).");
  }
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
  const Question question = scattering_question(evaluation);
  const ForwardModel model(results, question);
  evaluation.order = model.method().order();
  std::vector<Evaluator> evaluators(std::max(request.threads, 1));
  std::ranges::generate(evaluators, [&] { return model.at({request.couplings}, effort_of(request)); });
  const ReciprocalSpace space(results.model.lattice);
  std::vector<PlacedProbe> places = lay_out(request.wave_vectors, space);
  const std::size_t temperatures = request.temperatures.size();
  check_size(places.size(), temperatures);

  const WaveVectors::Shape shape = request.wave_vectors.shape;
  const bool is_spectrum = request.quantity == Quantity::dynamic_structure_factor;
  const bool has_peaks = shape == peak || (!is_spectrum && (shape == path || shape == map));
  const Vectors peaks = has_peaks ? find_peaks(space, request.temperatures, evaluators) : Vectors{};
  evaluation.cartesian_map = shape == map && request.wave_vectors.given.empty();
  if (evaluation.cartesian_map && request.wave_vectors.through_peak && has_peaks) {
    for (PlacedProbe& place : places) std::copy(peaks[0].begin() + 2, peaks[0].end(), place.probe.k.begin() + 2);
  }
  if (is_spectrum) {
    check_approximants(request.pade, evaluation.order - lowest_spectrum_order);
    for (const Vector& k : peaks) places.push_back({{k}, {}});
    if (has_peaks) evaluation.notes.emplace_back("The wave vector is that of the peak of S(k).");
    const Spectra spectra(results.model, series_by_pairs(results, question), request.couplings, request.pade,
                          scatterers_for(results.model, question));
    return tabulate_spectra(evaluation, spectra, places, space);
  }

  const double energy = EnergyScale(results.model)(request.couplings);
  evaluation.points.resize(places.size() * temperatures);
  for_each_index(places.size(), evaluators, [&](std::size_t i, const Evaluator& value_at) {
    std::vector<EvalPoint> points = points_at(value_at, places[i], request.temperatures, request, space, energy);
    for (std::size_t t = 0; t < temperatures; ++t) evaluation.points[t * places.size() + i] = std::move(points[t]);
  });
  evaluation.peaks.resize(peaks.size());
  for_each_index(peaks.size(), evaluators, [&](std::size_t t, const Evaluator& value_at) {
    evaluation.peaks[t] =
        points_at(value_at, {{peaks[t]}, {}}, {request.temperatures[t]}, request, space, energy).front();
  });
  if (shape == peak) evaluation.points = evaluation.peaks;
  describe_sums(evaluation);
}

}  // namespace lcse
