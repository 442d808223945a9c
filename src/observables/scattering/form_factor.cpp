#include "observables/scattering/form_factor.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <boost/algorithm/string/predicate.hpp>
#include <cctype>
#include <cmath>
#include <numbers>

#include "model/rare_earths.hpp"
#include "support/error.hpp"
#include "support/quoting.hpp"

namespace lcse {
namespace {

/// The charge in "2+", "+2", "2" or "+"; -1 for anything else.
int charge_in(std::string_view text) {
  if (text == "+") return 1;
  if (text.size() == 2 && text.front() == '+') text.remove_prefix(1);
  if (text.size() == 2 && text.back() == '+') text.remove_suffix(1);
  return text.size() == 1 && std::isdigit(static_cast<unsigned char>(text.front())) != 0 ? text.front() - '0' : -1;
}

double root_mean_square(const Matrix& g, const std::vector<double>& values) {
  double squares = 0;
  for (const auto& row : g) {
    for (const LinearForm& entry : row) squares += std::pow(value_of(entry, values), 2);
  }
  return std::sqrt(squares / 3);
}

}  // namespace

double FormFactor::operator()(double q) const {
  const double s = q / (4 * std::numbers::pi);
  const auto value = [&](const Gaussians& fit) {
    double sum = fit.constant;
    for (std::size_t i = 0; i < fit.heights.size(); ++i) sum += fit.heights[i] * std::exp(-fit.exponents[i] * s * s);
    return sum;
  };
  return value(j0) + (orbital_share == 0 ? 0 : orbital_share * s * s * value(j2));
}

FormFactor form_factor_of(std::string_view ion) {
  const std::string_view element = ion.substr(0, ion.find_first_of("+-0123456789"));
  std::vector<std::string> known;
  for (const TabulatedIon& row : tabulated_ions()) {
    if (!boost::iequals(row.element, element)) continue;
    if (row.charge == charge_in(ion.substr(element.size()))) {
      const std::optional<Multiplet> multiplet = ground_multiplet(row.element, row.charge);
      return {row.j0, row.j2, multiplet ? 2 / multiplet->g.get_d() - 1 : 0};
    }
    known.push_back(fmt::format("{}{}{}", row.element, row.charge, row.charge > 0 ? "+" : ""));
  }
  throw InputError(fmt::format(
      "there is no magnetic form factor for {}; {}", in_quotes(ion),
      known.empty() ? "name a 3d, 4d or 4f ion, such as Cu2+" : fmt::format("name one of {}", fmt::join(known, ", "))));
}

std::vector<std::string> ions_of(const Lattice& lattice) {
  if (std::ranges::any_of(lattice.sites, [](const Site& site) { return site.ion.empty(); })) return {};
  std::vector<std::string> ions(lattice.sites.size());
  std::ranges::transform(lattice.sites, ions.begin(), &Site::ion);
  return ions;
}

Scatterers scatterers_of(const Model& model, const std::vector<std::string>& ions,
                         const std::optional<std::vector<double>>& g_values) {
  Scatterers all(model.lattice.sites.size());
  for (int site = 0; site < std::ssize(all); ++site) {
    if (!ions.empty()) all[site].form_factor = form_factor_of(ions.at(ions.size() == 1 ? 0 : site));
    if (g_values) all[site].g = root_mean_square(model.g_of(site), *g_values);
  }
  return all;
}

}  // namespace lcse
