// Are the errors of a fit honest? Seeded curves with the blemishes of real ones, fitted with no options.
//
// A dimer's curve is exact. The others come from a series three or four orders longer than the one that is fitted, and
// are continued smoothly below its reach. docs/fitting.md has the figures that the long run prints.
#include <fmt/format.h>

#include <cmath>
#include <iostream>

#include "catch.hpp"
#include "magnets.hpp"
#include "observables/series/thermodynamics.hpp"
#include "requests.hpp"
#include "support/constants.hpp"

using namespace lcse;
using namespace lcse::test;

namespace {

struct Magnet {
  const char* lattice;
  const char* spin;
  int order;
  int true_order;
  double neel_ratio = 0;  ///< T_N over J S(S+1), if it orders
};

/// The quick test takes the first few.
const std::vector<Magnet> magnets{{"dimer", "1/2", 14, 0},
                                  {"chain", "1/2", 11, 14},
                                  {"dimer", "5/2", 10, 0},
                                  {"ladder", "1/2", 9, 12},
                                  {"simple-cubic", "1/2", 8, 11, 1.26},
                                  {"chain", "1", 9, 12},
                                  {"dimer", "1", 12, 0},
                                  {"chain", "5/2", 9, 12},
                                  {"ladder", "3/2", 8, 11},
                                  {"simple-cubic", "5/2", 8, 11, 1.41},
                                  {"chain", "3/2", 9, 12}};
constexpr std::size_t quick_magnets = 5;

enum Blemish : std::uint8_t { clean, constant, tail, both, kink, field };
constexpr std::array blemish_names{"clean", "constant", "tail", "constant and tail", "kink", "field"};

using Function = std::function<double(double)>;

/// Below `join`, a parabola with the same value and slope; or the law of a gap, if the curve falls steeply.
Function continued(const Function& chi, double join) {
  const double value = chi(join);
  const double slope = std::log(chi(1.001 * join) / value) / std::log(1.001);
  return [=](double t) {
    if (t >= join) return chi(t);
    return value * (slope > 0.8 ? std::exp(slope * (1 - join / t)) : 1 + slope / 2 * (std::pow(t / join, 2) - 1));
  };
}

/// A powder of an ordered antiferromagnet falls to two thirds.
Function ordering_at(const Function& chi, double neel) {
  return [=](double t) { return t >= neel ? chi(t) : chi(neel) * (2 + std::pow(t / neel, 3)) / 3; };
}

/// M / H in the mean field that gives this chi.
double saturated(double chi, Spin spin, double temperature, double h) {
  const double coupling = 1 / chi - 3 * temperature / spin.casimir().get_d();
  double low = 0;
  double high = spin.twice / 2.0;
  for (int i = 0; i < 60; ++i) {
    const double m = (low + high) / 2;
    const double local = h - coupling * m;
    (local > 0 && Dimer{spin, 0}.magnetisation(temperature, local) > m ? low : high) = m;
  }
  return low / h;
}

struct Trial {
  Couplings couplings;
  std::string file;
};

Function true_chi(const Magnet& magnet, Spin spin, const Couplings& couplings) {
  if (magnet.true_order == 0) return [=](double t) { return Dimer{spin, couplings[0]}.susceptibility(t); };
  const Observable series = thermodynamic_observable(
      Quantity::susceptibility, chi_series(magnet.lattice, magnet.spin, magnet.true_order), couplings, {});
  const Function chi =
      continued([=](double t) { return series.at(t).value; }, series.resummation.trusted_temperature(0.01));
  return magnet.neel_ratio == 0 ? chi : ordering_at(chi, magnet.neel_ratio * couplings[0] * spin.casimir().get_d());
}

Trial make_trial(const Magnet& magnet, const Model& model, Blemish blemish, Dice& dice) {
  const Spin spin = model.spin;
  const double casimir = spin.casimir().get_d();
  const double energy = blemish == field ? dice.between(2, 20) : dice.between(4, magnet.neel_ratio > 0 ? 80 : 150);
  const double sign = magnet.true_order == 0 && blemish != kink && dice.uniform() < 0.3 ? -1 : 1;
  Trial trial{{sign * energy * 0.75 / casimir}, ""};
  if (model.lattice.couplings.size() == 2) trial.couplings.push_back(trial.couplings[0] * dice.between(0.5, 2));
  Function chi = true_chi(magnet, spin, trial.couplings);
  if (blemish == kink && magnet.neel_ratio == 0) chi = ordering_at(chi, energy * dice.between(0.5, 1.2));
  const double g = 1.95 + 0.3 * dice.uniform();
  const double unit = constants::curie_unit * g * g;
  const double chi0 = blemish == constant || blemish == both ? dice.sign() * dice.between(2e-5, 4e-4) : 0;
  const double impurities = blemish == tail || blemish == both ? dice.between(0.002, 0.04) * unit * casimir / 3 : 0;
  const double tesla = blemish == field ? dice.between(0.5, 5) : 0;
  const double h = g * constants::kelvin_per_tesla * tesla;
  const auto measured = [&](double t) {
    if (h == 0) return unit * chi(t) + chi0 + impurities / t;
    return unit * (magnet.true_order == 0 ? Dimer{spin, trial.couplings[0]}.magnetisation(t, h) / h
                                          : saturated(chi(t), spin, t, h));
  };
  std::vector<double> temperatures = logarithmic_steps(2, 300, 90);
  if (dice.uniform() < 0.5) {
    temperatures.resize(150);
    for (int i = 0; i < 150; ++i) temperatures[i] = 2 + 2 * i;
  }
  trial.file =
      (h == 0 ? "" : "H (T),") + std::string("T (K),chi (emu/mol)\n") +
      noisy_rows(temperatures, measured, dice.between(1e-4, 1e-2), dice, h == 0 ? "" : fmt::format("{},", tesla));
  return trial;
}

struct Tally {
  void add(double worst_pull, double first_pull, bool has_warning) {
    ++fits;
    warned += has_warning ? 1 : 0;
    if (has_warning) return;
    wrong += worst_pull > 3 ? 1 : 0;
    within_one += first_pull < 1 ? 1 : 0;
    within_two += first_pull < 2 ? 1 : 0;
  }
  [[nodiscard]] std::string row(std::string_view name) const {
    return fmt::format("| {} | {} | {:.1f} % | {:.0f} % | {:.0f} % | {:.0f} % |\n", name, fits, 100 * wrong / fits,
                       100 * warned / fits, 100 * within_one / (fits - warned), 100 * within_two / (fits - warned));
  }

  double fits = 0;
  double warned = 0;
  double wrong = 0;  ///< off by more than three errors, with no warning
  double within_one = 0;
  double within_two = 0;
};

struct Study {
  Study(std::size_t magnet_count, std::size_t rounds) {
    for (std::uint32_t seed = 0; seed < rounds * magnet_count * blemish_names.size(); ++seed) {
      run(magnets[seed / blemish_names.size() % magnet_count], static_cast<Blemish>(seed % blemish_names.size()), seed);
    }
  }

  void run(const Magnet& magnet, Blemish blemish, std::uint32_t seed) {
    const Results& results = chi_series(magnet.lattice, magnet.spin, std::max(magnet.order, magnet.true_order));
    Dice dice(seed + 1);
    const Trial trial = make_trial(magnet, results.model, blemish, dice);
    const Fitted fit(results, {{"chi.csv", trial.file}}, {fmt::format("--order={}", magnet.order)});
    std::vector<double> pulls;
    for (std::size_t i = 0; i < trial.couplings.size(); ++i) {
      pulls.push_back(fit.pull(results.model.lattice.couplings[i], trial.couplings[i]));
    }
    const bool warned = !fit.json["warnings"].empty();
    for (Tally* tally : {&all, &by_blemish[blemish]}) tally->add(std::ranges::max(pulls), pulls[0], warned);
  }

  /// An error that must cover a background which may be there is too large when it is not: hence more than 68 %.
  void check() const {
    const double unwarned = all.fits - all.warned;
    CHECK(all.wrong <= 0.02 * all.fits);
    CHECK(by_blemish[clean].warned <= 0.1 * by_blemish[clean].fits);
    CHECK(all.within_one / unwarned == Approx(0.75).margin(0.13));
    CHECK(all.within_two / unwarned > 0.92);
  }

  Tally all;
  std::array<Tally, blemish_names.size()> by_blemish;
};

}  // namespace

TEST_CASE("blemished curves are fitted within their errors, or warned of") { Study(quick_magnets, 3).check(); }

TEST_CASE("the errors of fits are calibrated", "[.long]") {
  const Study study(magnets.size(), 12);
  std::cout << "| curves | fits | confidently wrong | warned of | within 1 error | within 2 |\n";
  for (std::size_t i = 0; i < blemish_names.size(); ++i) std::cout << study.by_blemish[i].row(blemish_names[i]);
  std::cout << study.all.row("all");
  study.check();
}
