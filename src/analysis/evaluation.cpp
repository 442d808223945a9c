// Lays out the wave vectors and tabulates a quantity.
#include "analysis/evaluation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/cold_evaluation.hpp"
#include "analysis/constants.hpp"
#include "analysis/field_evaluation.hpp"
#include "analysis/tensor_evaluation.hpp"
#include "support/error.hpp"
#include "support/threads.hpp"

namespace lcse {
namespace {

using Shape = WaveVectors::Shape;

constexpr std::size_t most_values = 1000000;
constexpr std::size_t most_peaks = 1000;

struct Place {
  Vector k;
  Vector coordinates;
};

std::vector<std::complex<double>> poles_in_beta(const Approximant& approximant, double energy) {
  std::vector<std::complex<double>> poles;
  for (const std::complex<double>& pole : roots_of(approximant.pade.denominator)) {
    const bool real = std::abs(pole.imag()) < 1e-7 * std::abs(pole);
    if (real || pole.imag() > 0) poles.emplace_back(pole.real() / energy, real ? 0 : pole.imag() / energy);
  }
  std::ranges::sort(poles, {}, [](const std::complex<double>& pole) { return std::norm(pole); });
  return poles;
}

std::vector<EvalPoint> tabulate(const Observable& observable, const Vector& temperatures, const EvalRequest& request) {
  const double trusted_above = observable.resummation.trusted_temperature(request.tolerance);
  std::vector<EvalPoint> points;
  points.reserve(temperatures.size());
  for (const double temperature : temperatures) {
    points.emplace_back(point_of(observable, temperature, request)).trusted_above = trusted_above;
  }
  return points;
}

Vectors given_in_cartesian(const WaveVectors& wanted, const ReciprocalSpace& space) {
  Vectors all;
  for (Vector k : wanted.given) {
    if (std::ssize(k) > space.dimension()) {
      throw InputError(fmt::format("a wave vector has {} components, but this lattice lies in {} dimensions", k.size(),
                                   space.dimension()));
    }
    k.resize(space.dimension(), 0.0);
    all.push_back(wanted.cartesian ? k : space.cartesian(k));
  }
  return all;
}

std::vector<Place> path_through(const Vectors& corners, int steps) {
  std::vector<Place> places{{corners.front(), {0.0}}};
  for (std::size_t leg = 1; leg < corners.size(); ++leg) {
    Vector span = corners[leg];
    add_scaled(span, -1, corners[leg - 1]);
    for (int i = 1; i <= steps; ++i) {
      places.push_back({corners[leg - 1], {places.back().coordinates[0] + std::sqrt(dot(span, span)) / steps}});
      add_scaled(places.back().k, static_cast<double>(i) / steps, span);
    }
  }
  return places;
}

/// centre + u * first + v * second, with u and v from -extent to extent.
std::vector<Place> map_over(const Vectors& frame, double extent, int steps) {
  std::vector<Place> places;
  for (int row = 0; row <= steps; ++row) {
    for (int column = 0; column <= steps; ++column) {
      const double u = extent * (2 * column - steps) / steps;
      const double v = extent * (2 * row - steps) / steps;
      places.push_back({frame[0], {u, v}});
      add_scaled(places.back().k, u, frame[1]);
      add_scaled(places.back().k, v, frame[2]);
    }
  }
  return places;
}

std::vector<Place> default_map(const ReciprocalSpace& space, int steps) {
  if (space.dimension() < 2) throw InputError("a map needs two dimensions; use --path for this lattice");
  Vectors frame(3, Vector(space.dimension(), 0.0));
  frame[1][0] = frame[2][1] = 1;
  double extent = 0;
  for (int axis = 0; axis < space.dimension(); ++axis) {
    Vector edge(space.dimension(), 0.0);
    edge[axis] = space.reach()[axis];
    const Vector k = space.cartesian(edge);
    extent = std::max(extent, (edge[axis] == 0.5 ? 2 : 1) * std::sqrt(dot(k, k)));
  }
  return map_over(frame, extent > 0 ? extent : 1, steps);
}

void lift_to(const Vector& k, std::vector<Place>& map) {
  for (Place& place : map) std::copy(k.begin() + 2, k.end(), place.k.begin() + 2);
}

std::vector<Place> lay_out(const WaveVectors& wanted, const ReciprocalSpace& space) {
  const Vectors given = given_in_cartesian(wanted, space);
  if (wanted.shape == Shape::path) return path_through(given, wanted.resolution);
  if (wanted.shape == Shape::map) {
    return given.empty() ? default_map(space, wanted.resolution) : map_over(given, 1, wanted.resolution);
  }
  std::vector<Place> places;
  for (const Vector& k : given) places.push_back({k, {}});
  return places;
}

void evaluate_structure_factor(Evaluation& evaluation, const Results& results) {
  const EvalRequest& request = evaluation.request;
  const Scattering scattering(results, request.couplings, request.pade);
  std::vector<Place> places = lay_out(request.wave_vectors, scattering.space());
  const std::size_t temperatures = request.temperatures.size();
  if (places.size() * temperatures > most_values || temperatures > most_peaks) {
    throw InputError(
        fmt::format("S(k) is limited to {} temperatures and {} values; ask for fewer", most_peaks, most_values));
  }
  const Shape shape = request.wave_vectors.shape;
  const Vectors peaks = shape == Shape::points ? Vectors{} : scattering.peaks(request.temperatures, request.threads);
  evaluation.cartesian_map = shape == Shape::map && request.wave_vectors.given.empty();
  if (evaluation.cartesian_map && request.wave_vectors.through_peak) lift_to(peaks.front(), places);

  const auto points_at = [&](const Place& place, const Vector& wanted) {
    std::vector<EvalPoint> points = tabulate(scattering.at(place.k), wanted, request);
    for (EvalPoint& point : points) {
      point.k = place.k;
      point.reduced_k = scattering.space().reduced(place.k);
      point.place = place.coordinates;
    }
    return points;
  };
  evaluation.points.resize(places.size() * temperatures);
  for_each_index(places.size(), request.threads, [&](std::size_t i) {
    std::vector<EvalPoint> points = points_at(places[i], request.temperatures);
    for (std::size_t t = 0; t < temperatures; ++t) evaluation.points[t * places.size() + i] = std::move(points[t]);
  });
  for (std::size_t t = 0; t < peaks.size(); ++t) {
    evaluation.peaks.push_back(points_at({peaks[t], {}}, {request.temperatures[t]}).front());
  }
  if (shape == Shape::peak) evaluation.points = evaluation.peaks;
}

}  // namespace

EvalPoint point_of(const Observable& observable, double temperature, const EvalRequest& request) {
  EvalPoint point;
  point.temperature = temperature;
  point.estimate = observable.at(temperature);
  if (request.bare_series) point.bare_series = observable.bare_series_at(temperature);
  if (!request.single_approximants) return point;
  const double energy = observable.resummation.series().energy;
  for (const Approximant& one : observable.resummation.approximants()) {
    point.approximants.push_back({one.degrees, observable.value_of(one, temperature),
                                  one.sound_at(energy / temperature), one.defective, poles_in_beta(one, energy)});
  }
  return point;
}

double molar_factor(double g) { return constants::curie_unit * g * g; }

double unit_factor(const EvalRequest& request, double g) {
  const bool molar = request.in_laboratory_units();
  if (request.quantity == Quantity::magnetisation) return g;
  if (request.quantity == Quantity::susceptibility) return molar ? molar_factor(g) : g * g;
  return molar ? constants::gas_constant : 1;
}

Evaluation evaluate(const EvalRequest& request, const Results& results) {
  Evaluation evaluation{request, results.model, 0, {}, {}};
  if (!request.fields.empty()) {
    evaluate_in_field(evaluation, results);
    return evaluation;
  }
  evaluation.order = order_for(request.quantity, results);
  if (request.quantity == Quantity::ordering_temperature) {
    evaluate_ordering(evaluation, results);
    return evaluation;
  }
  if (request.quantity == Quantity::structure_factor) {
    evaluate_structure_factor(evaluation, results);
    return evaluation;
  }
  Observable observable =
      thermodynamic_observable(request.quantity, results, request.couplings, request.pade, request.axes);
  observable.scale(unit_factor(request, request.g.value_or(1)));
  evaluation.points = tabulate(observable, request.temperatures, request);
  if (request.ground_state) continue_to_ground_state(evaluation, *request.ground_state, results);
  if (request.whole_tensor) add_tensor(evaluation, results);
  return evaluation;
}

}  // namespace lcse
