#include "fit/lattice_heat.hpp"

#include <fmt/format.h>

#include <boost/math/quadrature/gauss.hpp>
#include <cmath>
#include <numbers>

#include "support/constants.hpp"

namespace lcse {
namespace {

using Shape = std::function<double(const Sample&, const Couplings&)>;

/// Curves that share their lattice terms, and what to append to the names of these.
struct HeatGroup {
  std::vector<std::size_t> curves;
  std::string suffix;
};

/// All files share one lattice, but for those with a scale of their own or another way to describe it.
std::vector<HeatGroup> heat_groups(const Problem& problem) {
  std::vector<HeatGroup> groups;
  for (std::size_t i = 0; i < problem.curves.size(); ++i) {
    const Curve& curve = problem.curves[i];
    if (curve.kind != CurveKind::specific_heat || curve.lattice_heat == LatticeHeat::none) continue;
    const auto group = std::ranges::find_if(groups, [&](const HeatGroup& one) {
      const Curve& other = problem.curves[one.curves.front()];
      return other.file == curve.file ||
             (other.lattice_heat == curve.lattice_heat && !other.free_scale && !curve.free_scale &&
              std::ranges::equal(other.reference, curve.reference, {}, &Sample::value, &Sample::value));
    });
    if (group != groups.end()) {
      group->curves.push_back(i);
    } else {
      groups.push_back({{i}, groups.empty() ? "" : fmt::format(" ({})", curve.source)});
    }
  }
  return groups;
}

std::size_t add_heat_term(Problem& problem, const HeatGroup& group, Amplitude amplitude, const Shape& shape) {
  amplitude.unknown.name += group.suffix;
  const std::size_t index = problem.add_amplitude(std::move(amplitude));
  for (const std::size_t curve : group.curves) problem.models[curve].terms.push_back({index, shape});
  return index;
}

/// The Debye temperature that best describes the hotter samples, beside a magnetic part a / T^2 + b / T^3.
double first_guess_of_debye_temperature(const Curve& curve) {
  Samples samples = condensed(between(curve.samples, 0, curve.t_max), curve.kind, 60);
  if (curve.t_max == infinity) std::erase_if(samples, [](const Sample& one) { return one.value > lattice_dominates; });
  if (samples.size() < 4) return 200;
  const SampleView hot = SampleView(samples).subspan(std::min(samples.size() / 2, samples.size() - 4));
  std::pair best{infinity, 200.0};
  for (int step = 0; step < 100; ++step) {
    const double theta = 30 * std::pow(1.04, step);
    Vectors columns(3);
    Vector rest;
    for (const Sample& sample : hot) {
      columns[0].push_back(sample.weight * debye_heat(sample.temperature / theta));
      columns[1].push_back(sample.weight / std::pow(sample.temperature, 2));
      columns[2].push_back(sample.weight / std::pow(sample.temperature, 3));
      rest.push_back(sample.weight * sample.value);
    }
    const Vector factors = least_squares(columns, rest);
    for (std::size_t i = 0; i < columns.size(); ++i) add_scaled(rest, -factors[i], columns[i]);
    best = std::min(best, {dot(rest, rest), theta});
  }
  return best.second;
}

/// T^3 alone, then with T^5, and so on to T^9.
std::vector<Alternative> add_odd_powers(Problem& problem, const HeatGroup& group) {
  std::vector<Alternative> alternatives;
  std::vector<std::size_t> so_far;
  for (int power = 3; power <= 9; power += 2) {
    const Unknown unknown{fmt::format("lattice_T{}", power), fmt::format("J/(mol K^{})", power + 1)};
    so_far.push_back(add_heat_term(problem, group, {unknown}, [power](const Sample& sample, const Couplings&) {
      return std::pow(sample.temperature, power);
    }));
    alternatives.push_back({power == 3 ? "a term in T^3" : fmt::format("odd powers from T^3 to T^{}", power), so_far});
  }
  return alternatives;
}

Alternative add_debye_term(Problem& problem, const HeatGroup& group, const FitSettings& settings) {
  const auto given = settings.ranges.find("theta_D");
  Range range = given == settings.ranges.end() ? Range{10, 5000} : given->second;
  range.lowest = std::max(range.lowest, std::min(1.0, range.highest));
  const double guess = first_guess_of_debye_temperature(problem.curves[group.curves.front()]);
  const std::size_t theta =
      problem.add_parameter({"theta_D" + group.suffix, "K", Role::debye_temperature}, guess, range);
  const auto shape = [theta](const Sample& sample, const Couplings& parameters) {
    return constants::gas_constant * debye_heat(sample.temperature / parameters[theta]);
  };
  return {"Debye's function", {add_heat_term(problem, group, {{"debye_atoms", "per spin"}}, shape)}, {theta}};
}

/// The value of a reference curve and its slope in log T, from a parabola through the nearest points in log-log.
std::pair<double, double> smoothed(const Samples& reference, double temperature) {
  const auto nearest = std::ranges::lower_bound(reference, temperature, {}, &Sample::temperature) - reference.begin();
  const std::ptrdiff_t count = std::min<std::ptrdiff_t>(std::ssize(reference) < 40 ? 4 : 6, std::ssize(reference));
  const std::ptrdiff_t first = std::clamp<std::ptrdiff_t>(nearest - count / 2, 0, std::ssize(reference) - count);
  Vectors columns(3);
  Vector logarithms;
  for (const Sample& sample : SampleView(reference).subspan(first, count)) {
    for (int n = 0; n < 3; ++n) columns[n].push_back(std::pow(std::log(sample.temperature / temperature), n));
    logarithms.push_back(std::log(sample.value));
  }
  const Vector parabola = least_squares(columns, logarithms);
  return {std::exp(parabola[0]), std::exp(parabola[0]) * parabola[1]};
}

/// An analogue has other masses, which stretch its temperatures: C(T (1 + s)) = C(T) + s T C'(T) to first order.
Choice add_reference(Problem& problem, const HeatGroup& group) {
  const Samples reference = condensed(problem.curves[group.curves.front()].reference, CurveKind::specific_heat, 80);
  Alternative scaled{"the reference curve, scaled"};
  scaled.amplitudes.push_back(add_heat_term(
      problem, group, {{"reference_scale", ""}},
      [=](const Sample& sample, const Couplings&) { return smoothed(reference, sample.temperature).first; }));
  Alternative stretched{"the reference curve, scaled and stretched in T", scaled.amplitudes};
  stretched.amplitudes.push_back(add_heat_term(
      problem, group, {{"reference_stretch", ""}},
      [=](const Sample& sample, const Couplings&) { return smoothed(reference, sample.temperature).second; }));
  return {"", {scaled, stretched}};
}

Choice add_group(Problem& problem, const HeatGroup& group, const FitSettings& settings) {
  const LatticeHeat kind = problem.curves[group.curves.front()].lattice_heat;
  if (kind == LatticeHeat::reference) return add_reference(problem, group);
  if (kind == LatticeHeat::polynomial) return {"", add_odd_powers(problem, group)};
  const Alternative debye = add_debye_term(problem, group, settings);
  if (kind == LatticeHeat::debye || settings.ranges.contains("theta_D")) return {"", {debye}};
  Choice choice{"", add_odd_powers(problem, group)};
  // Beside three powers, the Debye temperature can stay at its first guess.
  Alternative mixed{"Debye's function and odd powers to T^7", choice.alternatives[2].amplitudes};
  mixed.amplitudes.push_back(debye.amplitudes.front());
  choice.alternatives.insert(choice.alternatives.begin(), {"none"});
  choice.alternatives.insert(choice.alternatives.end(), {debye, mixed});
  return choice;
}

}  // namespace

double debye_heat(double reduced_temperature) {
  const double limit = 1 / reduced_temperature;
  if (limit < 6) {
    const auto mode = [](double x) { return std::pow(x * x / (2 * std::sinh(x / 2)), 2); };
    return 9 * boost::math::quadrature::gauss<double, 15>::integrate(mode, 0, limit) / std::pow(limit, 3);
  }
  // The integral to infinity, less its upper part, in which e^x / (e^x - 1)^2 is the sum of n e^(-n x).
  double integral = 4 * std::pow(std::numbers::pi, 4) / 15;
  for (int n = 1; n * limit < 50; ++n) {
    const double y = n * limit;
    integral -= std::exp(-y) * (24 + y * (24 + y * (12 + y * (4 + y)))) / (n * n * n * n);
  }
  return 9 * integral / std::pow(limit, 3);
}

void add_lattice_heat(Problem& problem, const FitSettings& settings) {
  for (const HeatGroup& group : heat_groups(problem)) {
    problem.choices.push_back(add_group(problem, group, settings));
    problem.choices.back().subject = "specific heat of the lattice" + group.suffix;
  }
}

}  // namespace lcse
