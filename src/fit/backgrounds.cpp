#include "fit/backgrounds.hpp"

#include <cmath>

#include "support/constants.hpp"

namespace lcse {
namespace {

/// What is usual, as the width of a prior: impurities make up per cents of the spins, and diamagnetism, Van Vleck's
/// term and the sample holder some 1e-4 emu/mol.
constexpr double usual_impurity_fraction = 0.015;
constexpr double usual_constant = 2e-4;

/// The samples in which the field does not yet saturate free spins.
Samples unsaturated(const Curve& curve, const Model& model) {
  Samples samples = condensed(curve.samples, curve.kind, 150);
  std::erase_if(samples, [&](const Sample& sample) { return free_spin_saturation(model, sample) > 0.05; });
  return samples;
}

struct Extrapolation {
  Estimate tail;
  double misfit = 0;  ///< per spare point, in units of the noise
};

Extrapolation extrapolate_chi_t(SampleView samples, int degree, double noise) {
  Vectors columns(degree + 1);
  Vector rest;
  for (const Sample& sample : samples) {
    rest.push_back(sample.weight * sample.value / noise);
    for (int n = 0; n <= degree; ++n) {
      const double power = std::pow(sample.temperature / samples.back().temperature, n);
      columns[n].push_back(sample.weight * power / sample.temperature / noise);
    }
  }
  const Vector factors = least_squares(columns, rest);
  for (int n = 0; n <= degree; ++n) add_scaled(rest, -factors[n], columns[n]);
  const double misfit = dot(rest, rest) / static_cast<double>(std::ssize(samples) - degree - 1);
  return {{factors[0], std::sqrt(invert_symmetric(gram_matrix(columns))[0][0] * std::max(misfit, 1.0))}, misfit};
}

Amplitude constant_of(const Problem& problem, std::size_t index) {
  const Samples& samples = problem.curves[index].samples;
  const double hottest = std::abs(samples.back().value);
  const double width = std::max(std::min(usual_constant, hottest / 2), hottest / 50);
  return {
      {name_for_curve(problem, index, "chi0"), "emu/mol", Role::constant}, {}, 0, width > 0 ? width : usual_constant};
}

Amplitude tail_of(const Problem& problem, std::size_t index) {
  const Curve& curve = problem.curves[index];
  const Samples samples = unsaturated(curve, problem.model);
  const double hottest = std::abs(curve.samples.back().value) * curve.samples.back().temperature;
  // Data in a wrong unit, or far below the couplings, do not show the Curie constant.
  const double curie_constant = std::clamp(curie_constant_for_g_2(problem.model), hottest, 5 * hottest + 1e-30);
  double width = usual_impurity_fraction * curie_constant;
  // The magnet's own chi is positive, so the tail cannot exceed chi T at the coldest point.
  if (!samples.empty()) {
    width = std::min(width, (std::abs(samples.front().value) + usual_constant) * samples.front().temperature);
  }
  return {{name_for_curve(problem, index, "tail"), "emu K/mol", Role::tail},
          {0, infinity},
          0,
          width,
          tail_from_cold_points(curve, problem.model)};
}

/// An isotherm has the same backgrounds, times the field, but no cold points that would show their size.
Amplitude isotherm_background(const Problem& problem, std::size_t index, Role role) {
  const std::string file = " (" + problem.curves[index].source + ")";
  if (role == Role::constant) return {{"chi0" + file, "emu/mol", role}, {}, 0, usual_constant};
  return {{"tail" + file, "emu K/mol", role},
          {0, infinity},
          0,
          usual_impurity_fraction * curie_constant_for_g_2(problem.model)};
}

/// The impurities are taken for free spins 1/2 with g = 2, whose moment is tanh(mu_B B / k T).
CurveTerm background_term(std::size_t amplitude, Role role, CurveKind kind) {
  return {amplitude, [role, kind](const Sample& sample, const Couplings&) {
            const double h = constants::kelvin_per_tesla * sample.field;
            const double unit = kind == CurveKind::magnetisation ? h / constants::curie_unit : 1;
            if (role == Role::constant) return unit;
            return unit * (h == 0 ? 1 / sample.temperature : std::tanh(h / sample.temperature) / h);
          }};
}

/// Adds one kind of background to every susceptibility, and to every file of isotherms. Returns the amplitudes, if the
/// data are to decide on them.
std::vector<std::size_t> add_magnetic_background(Problem& problem, const FitSettings& settings, Role role) {
  const auto given = settings.ranges.find(role == Role::tail ? "tail" : "chi0");
  std::vector<std::size_t> added;
  for (std::size_t i = 0; i < problem.curves.size(); ++i) {
    const Curve& curve = problem.curves[i];
    const bool isotherm = curve.kind == CurveKind::magnetisation;
    if (!isotherm && curve.kind != CurveKind::susceptibility) continue;
    if (!isotherm || i == 0 || problem.curves[i - 1].file != curve.file) {
      Amplitude amplitude = isotherm             ? isotherm_background(problem, i, role)
                            : role == Role::tail ? tail_of(problem, i)
                                                 : constant_of(problem, i);
      if (given != settings.ranges.end()) {
        amplitude.range = given->second;
        amplitude.centre = amplitude.range.nearest(0);
        amplitude.width *= adopted_leeway;
        amplitude.asked_for = true;
        if (amplitude.range.is_point()) amplitude.from_cold_points.reset();
      }
      added.push_back(problem.add_amplitude(amplitude));
    }
    problem.models[i].terms.push_back(background_term(added.back(), role, curve.kind));
  }
  return given == settings.ranges.end() ? added : std::vector<std::size_t>{};
}

/// Incoherent scattering is flat, and that from phonons rises as Q^2. Both may change with the temperature.
void add_scattering_backgrounds(Problem& problem) {
  Alternative rising{"a constant and a term in Q^2"};
  for (std::size_t i = 0; i < problem.curves.size(); ++i) {
    const Curve& curve = problem.curves[i];
    if (!is_scattering(curve.kind)) continue;
    std::vector<CurveTerm>& terms = problem.models[i].terms;
    terms.push_back({problem.add_amplitude({{name_for_curve(problem, i, "background"), ""}}),
                     [](const Sample&, const Couplings&) { return 1.0; }});
    if (curve.kind != CurveKind::powder_scattering) continue;
    rising.amplitudes.push_back(problem.add_amplitude({{name_for_curve(problem, i, "background_Q2"), "A^2"}}));
    terms.push_back(
        {rising.amplitudes.back(), [](const Sample& sample, const Couplings&) { return sample.q[0] * sample.q[0]; }});
  }
  if (!rising.amplitudes.empty()) problem.choices.push_back({"scattering", {{"a constant"}, rising}});
}

}  // namespace

double curie_constant_for_g_2(const Model& model) { return constants::curie_unit * 4 * mean_casimir(model) / 3; }

std::optional<Estimate> tail_from_cold_points(const Curve& curve, const Model& model) {
  const Samples samples = unsaturated(curve, model);
  if (samples.size() < 10) return std::nullopt;
  const double coldest = samples.front().temperature;
  const double noise = std::max(weighted_scatter(curve.samples, curve.kind),
                                1e-4 * std::sqrt(signal_of(samples) / static_cast<double>(samples.size())));
  std::optional<Estimate> best;
  for (const double span : {2.0, 3.0, 5.0, 8.0}) {
    const SampleView window = between(samples, 0, 1.001 * span * coldest);
    if (window.size() < 5 || window.back().temperature > samples.back().temperature / 4) continue;
    const Extrapolation cubic = extrapolate_chi_t(window, 3, noise);
    const Extrapolation quadratic = extrapolate_chi_t(window, 2, noise);
    if (best && cubic.misfit > 4) break;
    // Impurities are not quite free, and the magnet's chi may hold a logarithm: hence the last two parts.
    const double error = std::hypot(std::hypot(cubic.tail.spread, cubic.tail.value - quadratic.tail.value),
                                    0.05 * cubic.tail.value, 0.03 * samples.front().value * coldest);
    if (!best || error < best->spread) best = {cubic.tail.value, error};
  }
  if (!best || !(best->spread > 0) || best->value < -3 * best->spread) return std::nullopt;
  const double hottest = samples.back().value * samples.back().temperature;
  if (best->value > 0.15 * std::min(curie_constant_for_g_2(model), 5 * hottest)) return std::nullopt;
  return best;
}

void add_backgrounds(Problem& problem, const FitSettings& settings) {
  const Alternative constant{"a constant", add_magnetic_background(problem, settings, Role::constant)};
  const Alternative tail{"a Curie tail", add_magnetic_background(problem, settings, Role::tail)};
  Choice choice{magnetic_subject, {{"none"}}};
  if (!constant.amplitudes.empty()) choice.alternatives.push_back(constant);
  if (!tail.amplitudes.empty()) choice.alternatives.push_back(tail);
  if (choice.alternatives.size() == 3) {
    Alternative both{"a constant and a Curie tail", constant.amplitudes};
    both.amplitudes.insert(both.amplitudes.end(), tail.amplitudes.begin(), tail.amplitudes.end());
    choice.alternatives.push_back(both);
  }
  if (choice.alternatives.size() > 1) problem.choices.push_back(choice);
  add_scattering_backgrounds(problem);
}

}  // namespace lcse
