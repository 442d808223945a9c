#include "fit/curves/lattice_heat.hpp"

#include <fmt/format.h>

#include <boost/math/quadrature/gauss.hpp>
#include <cmath>
#include <numbers>

#include "fit/thresholds.hpp"
#include "support/constants.hpp"

namespace lcse {
namespace {

/// Debye's specific heat of one atom in units of k_B: 9 t^3 times the integral of x^4 e^x / (e^x - 1)^2 from 0 to 1/t,
/// with t = T / theta_D. It rises from (12 pi^4 / 5) t^3 to 3.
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

/// The Debye temperature that best describes the hotter half of the bins, beside a magnetic part a / T^2 + b / T^3.
double first_guess_of_debye_temperature(SampleView bins) {
  std::pair best{infinity, 200.0};
  for (int step = 0; step < 100 && bins.size() >= 8; ++step) {
    const double theta = 30 * std::pow(1.04, step);
    Vectors columns(3);
    Vector rest;
    for (const Sample& bin : bins.first(bins.size() / 2)) {
      columns[0].push_back(bin.weight * debye_heat(bin.temperature / theta));
      columns[1].push_back(bin.weight / std::pow(bin.temperature, 2));
      columns[2].push_back(bin.weight / std::pow(bin.temperature, 3));
      rest.push_back(bin.weight * bin.value);
    }
    const Vector factors = least_squares(columns, rest);
    for (std::size_t i = 0; i < columns.size(); ++i) add_scaled(rest, -factors[i], columns[i]);
    best = std::min(best, {dot(rest, rest), theta});
  }
  return best.second;
}

/// Adds the terms of one curve. Curves share a lattice because their terms have the same names.
class LatticeTerms {
 public:
  LatticeTerms(Problem& problem, std::size_t curve)
      : problem_(problem), curve_(curve), suffix_(lattice_suffix(problem, curve)) {}

  /// T^3 alone, then with T^5, and so on to T^9.
  std::vector<Alternative> odd_powers() {
    std::vector<Alternative> alternatives;
    std::vector<std::size_t> so_far;
    for (int power = 3; power <= 9; power += 2) {
      so_far.push_back(add({fmt::format("lattice_T{}", power), fmt::format("J/(mol K^{})", power + 1)},
                           [power](const Sample& sample, const Couplings&) {
                             const double t = sample.temperature;
                             return t * t * t * (power > 3 ? t * t : 1) * (power > 5 ? t * t : 1) *
                                    (power > 7 ? t * t : 1);
                           }));
      alternatives.push_back(
          {power == 3 ? "a term in T^3" : fmt::format("odd powers from T^3 to T^{}", power), so_far});
    }
    return alternatives;
  }

  Alternative debye() {
    const Range range = problem_.given_range("theta_D").value_or(Range{10, 5000});
    const std::size_t theta =
        problem_.add_parameter({"theta_D" + suffix_, "K", Role::debye_temperature},
                               first_guess_of_debye_temperature(problem_.models[curve_].bins),
                               {std::max(range.lowest, std::min(1.0, range.highest)), range.highest});
    const auto shape = [theta](const Sample& sample, const Couplings& parameters) {
      return constants::gas_constant * debye_heat(sample.temperature / parameters[theta]);
    };
    return {"Debye's function", {add({"debye_atoms", "per spin"}, shape)}, {theta}};
  }

  /// With these modes, T^3 follows the lattices of real solids to about 0.3 %, up to where they swamp the spins.
  Alternative einstein_modes(std::size_t cubic_term) {
    Alternative modes{"a term in T^3 and five Einstein modes", {cubic_term}};
    const double hottest = problem_.models[curve_].bins.front().temperature;
    for (const double ratio : {1.3, 2.0, 3.0, 4.5, 7.0}) {
      const double theta = ratio * hottest;
      const auto shape = [theta](const Sample& sample, const Couplings&) {
        const double x = theta / sample.temperature;
        const double boltzmann = std::exp(-x);
        return constants::gas_constant * boltzmann * std::pow(x / (1 - boltzmann), 2);
      };
      modes.amplitudes.push_back(add({fmt::format("einstein_{:.3g}K", theta), "per spin"}, shape));
    }
    return modes;
  }

  /// An analogue has other masses, which stretch its temperatures: C(T (1 + s)) = C(T) + s T C'(T) to first order.
  std::vector<Alternative> reference() {
    const auto heat = interpolated_heat(problem_.curves[curve_].reference);
    const std::size_t scale =
        add({"reference_scale", ""}, [=](const Sample& sample, const Couplings&) { return heat(sample.temperature); });
    const std::size_t stretch = add({"reference_stretch", ""}, [=](const Sample& sample, const Couplings&) {
      return (heat(1.05 * sample.temperature) - heat(0.95 * sample.temperature)) / 0.1;
    });
    return {{"the reference curve, scaled", {scale}},
            {"the reference curve, scaled and stretched in T", {scale, stretch}}};
  }

 private:
  /// At the hottest point, each term may be a few times the whole curve, since the terms cancel in part.
  std::size_t add(Unknown unknown, const TermShape& shape) {
    const Sample& hottest = problem_.models[curve_].bins.front();
    unknown.name += suffix_;
    return problem_.add_term(curve_, {unknown, {{}, 0, 3 * hottest.size / std::abs(shape(hottest, problem_.guess))}},
                             shape);
  }

  Problem& problem_;
  std::size_t curve_;
  std::string suffix_;
};

}  // namespace

std::string lattice_suffix(const Problem& problem, std::size_t curve) {
  const Curve& own = problem.curves[curve];
  const auto is_heat = [&](std::size_t i) { return problem.curves[i].kind == own.kind; };
  const Curve& first = problem.curves[*std::ranges::find_if(problem.used, is_heat)];
  const bool alike = first.lattice_heat == own.lattice_heat && !first.free_scale && !own.free_scale &&
                     std::ranges::equal(first.reference, own.reference, {}, &Sample::value, &Sample::value);
  return alike || first.file == own.file ? "" : fmt::format(" ({})", own.source);
}

std::function<double(double)> interpolated_heat(Samples table) {
  for (std::size_t i = 0; i < table.size(); ++i) {
    table[i].first = i;
    table[i].size = table[i].value;
  }
  Samples bins = binned(table, CurveKind::specific_heat, 60);
  if (bins.size() < 3) throw FitError("a table of the specific heat needs three different temperatures or more");
  return [bins = std::move(bins)](double temperature) {
    const auto next = std::ranges::lower_bound(bins, temperature, {}, &Sample::temperature) - bins.begin();
    const SampleView three = SampleView(bins).subspan(std::clamp<std::ptrdiff_t>(next - 1, 0, std::ssize(bins) - 3), 3);
    const auto logarithms = [&](double Sample::*member) {
      return std::array{std::log(three[0].*member), std::log(three[1].*member), std::log(three[2].*member)};
    };
    return std::exp(parabola_at(std::log(temperature), logarithms(&Sample::temperature), logarithms(&Sample::value)));
  };
}

void add_lattice_heat(Problem& problem, std::size_t curve) {
  const LatticeHeat kind = problem.curves[curve].lattice_heat;
  if (kind == LatticeHeat::none) return;
  LatticeTerms terms(problem, curve);
  Choice choice{"specific heat of the lattice" + lattice_suffix(problem, curve)};
  if (kind == LatticeHeat::reference) {
    choice.alternatives = terms.reference();
  } else if (kind == LatticeHeat::polynomial) {
    choice.alternatives = terms.odd_powers();
  } else if (kind == LatticeHeat::debye || problem.given_range("theta_D")) {
    choice.alternatives = {terms.debye()};
  } else {
    const std::vector<Alternative> powers = terms.odd_powers();
    choice.alternatives = {{"none"},
                           powers[0],
                           powers[1],
                           powers[2],
                           powers[3],
                           terms.debye(),
                           terms.einstein_modes(powers[0].amplitudes.front())};
  }
  for (Alternative& one : choice.alternatives) {
    one.score = -thresholds::lattice_credit * static_cast<double>(one.amplitudes.size() + one.parameters.size());
  }
  choice.in_search = {std::min<std::size_t>(2, choice.alternatives.size() - 1), choice.alternatives.size() - 1};
  if (std::ranges::count(problem.choices, choice.subject, &Choice::subject) == 0) problem.choices.push_back(choice);
}

}  // namespace lcse
