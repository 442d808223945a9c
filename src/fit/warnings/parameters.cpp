// Whether the data fix the parameters, and at plausible values.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "fit/warnings/warnings.hpp"

namespace lcse {
namespace {

/// The g of an ion whose moment comes from its spin.
constexpr Range spin_only_g{1.6, 2.65};
/// The largest moment g J of any ion, in Bohr magnetons: that of Dy3+ and Ho3+.
constexpr double largest_moment = 10;

/// Whether the moment is mostly orbital, so that g may be far from 2: for Co2+ and the rare earths, for a spin above
/// 7/2, and for a spin 1/2 with anisotropic bonds, which stands for a doublet.
bool has_orbital_moment(const Model& model) {
  constexpr std::array ions{"Co2", "Ce", "Pr", "Nd", "Pm", "Sm", "Tb", "Dy", "Ho", "Er", "Tm", "Yb"};
  for (int site = 0; site < std::ssize(model.lattice.sites); ++site) {
    const Site& own = model.lattice.sites[site];
    const int twice = model.spin_of(site).twice;
    if (twice > 7 || (twice == 1 && !model.is_isotropic())) return true;
    if (std::ranges::any_of(ions, [&](const char* ion) { return own.ion.starts_with(ion); })) return true;
  }
  return false;
}

std::optional<ImplausibleG> find_implausible_g(const Fit& fit) {
  const Problem& problem = *fit.problem;
  const std::vector<Unknown> unknowns = problem.unknowns();
  std::vector<ImplausibleG> all;
  for (const std::size_t i : fit.free) {
    const FittedValue& g = fit.minima.front().values[i];
    const bool is_g = unknowns[i].role == Role::g || (unknowns[i].role == Role::g_factor && problem.guess[i] != 0);
    if (is_g && g.error < thresholds::loose_error * std::abs(g.value))
      all.push_back({unknowns[i].name, std::abs(g.value)});
  }
  if (all.empty()) return std::nullopt;
  auto [lowest, highest] = std::ranges::minmax(all, {}, &ImplausibleG::value);
  // A wrong unit scales all components alike, so components that differ widely belong to a doublet.
  if (has_orbital_moment(problem.model) || highest.value > spin_only_g.highest / spin_only_g.lowest * lowest.value) {
    highest.largest = 2 * largest_moment / std::ranges::min(problem.model.twice_spins());
    return highest.value > 1.05 * *highest.largest ? std::optional(highest) : std::nullopt;
  }
  if (lowest.value > spin_only_g.highest) return lowest;
  return highest.value < spin_only_g.lowest ? std::optional(highest) : std::nullopt;
}

/// The average over directions cancels an anisotropy to first order.
void check_powder(Fit& fit, const Objective& best) {
  const Problem& problem = *fit.problem;
  bool is_anisotropic = !problem.model.is_isotropic();
  for (int site = 0; site < std::ssize(problem.model.lattice.sites); ++site) {
    is_anisotropic = is_anisotropic || !is_isotropic(problem.model.g_of(site));
  }
  const auto is_powder_chi = [&](const Part& part) {
    const Curve& curve = problem.curves[part.curve];
    return curve.directions.size() % 3 == 0 && (curve.kind != CurveKind::magnetisation || part.samples.empty());
  };
  const auto free =
      std::ranges::count_if(best.constraints.free(), [&](int i) { return problem.parameters[i].is_of_model(); });
  if (!is_anisotropic || free <= 2 || !std::ranges::all_of(best.parts, is_powder_chi)) return;
  add_warning(fit,
              fmt::format("a powder average hides anisotropy to first order, and seldom fixes {} "
                          "parameters; add curves along crystal axes, or hold some",
                          free),
              {Remedy::direction, Remedy::fix});
}

void check_loose(Fit& fit) {
  const Minimum& best = fit.minima.front();
  std::vector<std::string> loose;
  for (std::size_t i = 0; i < fit.problem->parameters.size(); ++i) {
    if (best.values[i].loose) loose.push_back(fit.problem->parameters[i].name);
  }
  if (const FittedValue g = fit.value_of(best, Role::g); g.error > thresholds::loose_error * g.value) {
    loose.emplace_back("g");
    add_warning(fit, fmt::format("the data do not fix {}; g is best taken from ESR", fmt::join(loose, ", ")),
                {Remedy::fix_g});
  } else if (!loose.empty()) {
    add_warning(fit, fmt::format("the data do not fix {}; add what else is known", fmt::join(loose, ", ")),
                {Remedy::fix, Remedy::tie, Remedy::bound});
  }
  const auto rivals =
      std::ranges::count_if(fit.minima, [](const Minimum& one) { return one.excess < thresholds::significant; });
  if (rivals > 1)
    add_warning(fit, fmt::format("{} minima fit equally well; these data cannot choose between them", rivals));
}

/// Only the user's bounds are checked. No tail at all is a result like any other.
void check_bounds(Fit& fit) {
  const Minimum& best = fit.minima.front();
  const auto check = [&](std::string_view name, double value, Range range, double slack) {
    if (range.is_point() || std::min(value - range.lowest, range.highest - value) > slack) return;
    add_warning(fit, fmt::format("{} has stopped at its bound, so its error means little", name));
  };
  for (const Bound& bound : fit.settings.constraints.bounds()) {
    check(bound.name, dot(bound.factors, best.solution.parameters), bound.range, 1e-4 * norm(fit.couplings_of(best)));
  }
  const std::vector<Unknown> unknowns = fit.problem->unknowns();
  for (const std::size_t i : fit.free) {
    const std::optional<Range> range =
        fit.problem->given_range(unknowns[i].name.substr(0, unknowns[i].name.find(" (")));
    const double value = best.values[i].value;
    if (range && value != 0 && !unknowns[i].is_of_model())
      check(unknowns[i].name, value, *range, 1e-5 * std::abs(value));
  }
}

}  // namespace

void add_warnings(Fit& fit, const Linearised& best) {
  fit.implausible_g = find_implausible_g(fit);
  check_description(fit, best);
  check_each_curve(fit, best.objective());
  check_powder(fit, best.objective());
  check_loose(fit);
  check_bounds(fit);
}

}  // namespace lcse
