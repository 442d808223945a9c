// Reads the published tables, and expands the partition function of a dimer.
#include "models.hpp"

#include <fmt/format.h>

#include <cmath>
#include <random>

#include "formats/lattice/library.hpp"
#include "reference.hpp"

namespace lcse::test {
namespace {

/// (-1/4)^n / n!
Rational scaled_power(int n) { return n == 0 ? Rational(1) : Rational(scaled_power(n - 1) / (-4 * n)); }

std::vector<Rational> quotient(std::vector<Rational> numerator, const std::vector<Rational>& denominator) {
  for (std::size_t n = 0; n < numerator.size(); ++n) {
    for (std::size_t k = 0; k < n; ++k) numerator[n] -= numerator[k] * denominator[n - k];
    numerator[n] /= denominator[0];
  }
  return numerator;
}

}  // namespace

Results paper_results() {
  Results results{{builtin_lattice("anisotropic-triangular"), {}}, {}, Series{12, {}}, {}};
  for (const auto& row : reference_rows("paper_table.csv")) {
    add_term(results.susceptibility->terms, {std::stoi(row[0]), std::stoi(row[1])}, Rational(row[2]) / 4);
  }
  return results;
}

Results published_results(const std::string& lattice, int order) {
  Series free_energy{order, {}};
  Series chi{order, {{{0}, Rational(1, 4)}}};
  for (const auto& row : reference_rows("published_series.csv")) {
    const int n = std::stoi(row[3]);
    if (row[0] != lattice || n > order || n == 0) continue;
    const Rational term = Rational(row[4]) * scaled_power(n);
    add_term(row[1] == "chi" ? chi.terms : free_energy.terms, {n}, row[1] == "chi" ? Rational(term / 4) : term);
  }
  return {{builtin_lattice(lattice), {}}, free_energy, chi.terms.size() > 1 ? std::optional(chi) : std::nullopt, {}};
}

Results dimer_results(Spin spin, int order) {
  std::vector<Rational> partition(order + 1);
  std::vector<Rational> moment(order + 1);
  for (int total = 0; total <= spin.twice; ++total) {
    const Rational energy = Rational(total * (total + 1)) / 2 - spin.casimir();
    Rational term = 2 * total + 1;
    for (int n = 0; n <= order; ++n) {
      partition[n] += term;
      moment[n] += term * total * (total + 1) / 6;
      term *= -energy / (n + 1);
    }
  }
  Series chi{order, {}};
  const std::vector<Rational> terms = quotient(moment, partition);
  for (int n = 0; n <= order; ++n) add_term(chi.terms, {n}, terms[n]);
  const Polynomial on_site{{{0}, terms[0]}};
  Polynomial across = chi.terms;
  across.erase(Powers{0});
  const Lattice lattice{{}, {{"A", {0}}, {"B", {1}}}, {"J1"}, {{0, 1, {}, 0}}};
  const Series correlators{
      order, {}, {{0, 0, {}, on_site}, {0, 1, {}, across}, {1, 0, {}, across}, {1, 1, {}, on_site}}};
  return {{lattice, spin}, {}, chi, correlators};
}

Results two_dimer_results(int order) {
  const Lattice lattice{
      {}, {{"A", {0}}, {"B", {1}}, {"C", {3}}, {"D", {4}}}, {"J1", "J2"}, {{0, 1, {}, 0}, {2, 3, {}, 1}}};
  Series chi{order, {}};
  const Series dimer = dimer_results({}, order).susceptibility.value_or(Series{});
  for (const auto& [powers, coefficient] : dimer.terms) {
    add_term(chi.terms, {powers[0], 0}, coefficient / 2);
    add_term(chi.terms, {0, powers[0]}, coefficient / 2);
  }
  return {{lattice, {}}, {}, chi, {}};
}

double dimer_chi(Spin spin, double coupling, double temperature) {
  double partition = 0;
  double moment = 0;
  for (int total = 0; total <= spin.twice; ++total) {
    const double weight = (2 * total + 1) * std::exp(-coupling * total * (total + 1) / 2 / temperature);
    partition += weight;
    moment += weight * total * (total + 1) / 6;
  }
  return moment / partition / temperature;
}

std::string simulated_file(const std::function<double(double)>& chi, double g, double noise) {
  std::mt19937 generator(7);
  std::normal_distribution<double> gaussian;
  std::string text = "T (K),chi (emu/mol)\n";
  for (int i = 0; i < 80; ++i) {
    const double temperature = 2 * std::pow(150.0, i / 79.0);
    text +=
        fmt::format("{},{}\n", temperature, 0.375148 * g * g * chi(temperature) * (1 + noise * gaussian(generator)));
  }
  return text;
}

}  // namespace lcse::test
