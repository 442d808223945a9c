#include "fit/curves/magnetometry.hpp"

#include <cmath>

#include "fit/curves/kind.hpp"
#include "fit/thresholds.hpp"
#include "support/constants.hpp"

namespace lcse {
namespace {

/// Diamagnetism, Van Vleck's term and the sample holder, in emu/mol.
constexpr double usual_constant = 2e-4;
/// Fractions of the spins: those that are free, and those in a second magnetic phase.
constexpr double usual_free_spins = 0.015;
constexpr double usual_second_phase = 0.02;
/// The mean field of the couplings that a model leaves out, in steps.
constexpr double usual_mean_field = 0.02;

class MagnetometryTerms {
 public:
  MagnetometryTerms(Problem& problem, std::size_t curve, const Magnetometry& shows, std::string suffix)
      : problem_(problem), curve_(curve), shows_(shows), suffix_(std::move(suffix)) {
    // The usual sizes must suit data in a wrong or an arbitrary unit too, so they stay near those of the data.
    const Sample& top = problem.models[curve].bins.front();
    const double chi = top.size / shows.of_constant(top);
    constant_ = std::clamp(usual_constant, chi / 50, chi / 2);
    curie_ = std::clamp(curie_constant_for_g_2(problem.model), chi * top.temperature, 5 * chi * top.temperature);
  }

  void add_constant() {
    problem_.add_optional_term(
        curve_, {magnetic_subject, "a constant", "chi0", thresholds::common_term},
        {{"chi0" + suffix_, "emu/mol", Role::constant}, {{}, 0, constant_}},
        [shows = shows_](const Sample& one, const Couplings&) { return shows.of_constant(one); });
  }

  void add_tail() {
    const double most = largest_tail();
    const double seen = std::min(tail_in_cold_points(), most);
    const Prior prior{{0, most}, seen, seen > 0 ? seen / 5 : std::min(usual_free_spins * curie_, most)};
    problem_.add_optional_term(
        curve_,
        {magnetic_subject, "a Curie tail", "tail", seen > 0 ? -2 * thresholds::significant : thresholds::common_term},
        {{"tail" + suffix_, "emu K/mol", Role::tail}, prior},
        [shows = shows_](const Sample& one, const Couplings&) { return shows.of_free_spins(one, one.temperature); });
  }

  /// It follows a Curie-Weiss law, with a T_CW from far below the energy of the magnet to above it.
  void add_second_phase() {
    for (const double ratio : {0.07, 0.3, 1.5}) {
      const auto shape = [ratio, shows = shows_, &problem = problem_](const Sample& one, const Couplings& values) {
        return shows.of_free_spins(one, one.temperature + ratio * problem.scale(values));
      };
      problem_.add_omitted_term(
          curve_,
          {magnetic_subject, "a second magnetic phase", "", thresholds::rare_term, {Remedy::lowest_temperature}},
          {{"second phase " + std::to_string(ratio)}, {{}, 0, usual_second_phase * curie_}}, shape);
    }
  }

  /// A mean field zJ changes the chi of the spins by -zJ chi^2. A term on single sites, such as D, first changes it in
  /// proportion to 1 / T^2.
  void add_omitted_interactions() {
    const double unit = constants::curie_unit * std::pow(problem_.first_guess_of_g, 2);
    const double step_per_energy = 1.5 / mean_casimir(problem_.model);
    const auto mean_field = [=, shows = shows_, &problem = problem_](const Sample& one, const Couplings& values) {
      return -step_per_energy * problem.scale(values) * one.value * one.value / (unit * shows.of_constant(one));
    };
    if (!problem_.mean_field) {
      problem_.add_omitted_term(curve_,
                                {"model", "a further coupling", "", thresholds::rare_term, {Remedy::mean_field}},
                                {{"omitted zJ"}, {{}, 0, usual_mean_field}}, mean_field);
    }
    if (problem_.model.is_heisenberg() && problem_.model.spin.twice == 1) return;
    problem_.add_omitted_term(curve_,
                              {"model", "anisotropy, such as a crystal field or a transverse field", "", infinity},
                              {{"omitted splitting" + suffix_}, {{}, 0, usual_mean_field}},
                              [&problem = problem_](const Sample& one, const Couplings& values) {
                                return -one.value * std::pow(problem.scale(values) / one.temperature, 2);
                              });
  }

 private:
  /// Far below the couplings, where chi T is under 15 % of the Curie constant, chi of the magnet is nearly flat. A line
  /// chi = a + tail / T then shows a tail without any series. The result is 0 unless that is a third of the coldest
  /// chi.
  [[nodiscard]] double tail_in_cold_points() const {
    const Curve& curve = problem_.curves[curve_];
    if (!against_temperature(curve.kind) || !curve.excluded.empty()) return 0;
    const SampleView cold = between(curve.samples, 0, 3.1 * curve.samples.front().temperature);
    if (cold.size() < 3 || cold.back().value * cold.back().temperature > 0.15 * curie_) return 0;
    Vectors columns{Vector(cold.size(), 1.0), {}};
    Vector values;
    for (const Sample& one : cold) {
      columns[1].push_back(shows_.of_free_spins(one, one.temperature));
      values.push_back(one.value);
    }
    const double tail = least_squares(columns, values)[1];
    return 3 * tail * columns[1].front() > cold.front().size ? tail : 0;
  }

  /// The magnet's own part is positive, so at no point can the tail exceed what was measured. That holds for the cold
  /// points too, which the series does not reach.
  [[nodiscard]] double largest_tail() const {
    const Curve& curve = problem_.curves[curve_];
    double most = infinity;
    for (const Sample& one : curve.samples) {
      const auto excludes = [&](const Range& range) { return range.contains(abscissa(one, curve.kind)); };
      const double shape = shows_.of_free_spins(one, one.temperature);
      if (shape <= 0 || std::ranges::any_of(curve.excluded, excludes)) continue;
      const double noise = problem_.models[curve_].noise / one.weight;
      most = std::min(most, (std::max(one.value, 0.0) + 3 * noise + constant_ * shows_.of_constant(one)) / shape);
    }
    return most;
  }

  Problem& problem_;
  std::size_t curve_;
  Magnetometry shows_;
  std::string suffix_;
  double constant_ = 0;  // its usual size
  double curie_ = 0;     // the Curie constant of all spins
};

}  // namespace

double curie_constant_for_g_2(const Model& model) { return constants::curie_unit * 4 * mean_casimir(model) / 3; }

void size_by_envelope(Samples& samples) {
  double hot_quarter = 0;
  for (const Sample& sample : SampleView(samples).last(1 + samples.size() / 4)) hot_quarter += std::abs(sample.value);
  size_by_neighbours(samples, hot_quarter / static_cast<double>(samples.size()));
  for (std::size_t i = samples.size() - 1; i-- > 0;) samples[i].size = std::max(samples[i].size, samples[i + 1].size);
}

void add_magnetometry_terms(Problem& problem, std::size_t curve, const Magnetometry& shows, const std::string& suffix) {
  MagnetometryTerms terms(problem, curve, shows, suffix);
  terms.add_constant();
  terms.add_tail();
  // Whoever holds the tail knows the impurities.
  if (!problem.given_range("tail").value_or(Range{}).is_point()) terms.add_second_phase();
  terms.add_omitted_interactions();
}

}  // namespace lcse
