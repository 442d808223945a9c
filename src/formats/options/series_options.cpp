// Declares and reads --spin, --order, --method, --cluster-unit, --approximants, --pair-distance, --pair-unit,
// --tolerance and --threads.
#include "formats/options/series_options.hpp"

#include <fmt/format.h>

#include <cmath>

#include "parallel/resources.hpp"
#include "support/error.hpp"

namespace lcse {
namespace {

namespace po = boost::program_options;

/// "5/6" is one approximant, "12" all with L + M = 12, and "9:12" all of those orders.
void add_approximants(const std::string& item, std::vector<Degrees>& all) {
  const auto degree = [&](double value) {
    if (value != std::floor(value) || value < 0 || value > limits::order) {
      refuse_option("approximants", fmt::format("cannot read '{}'; write L/M, an order, or FROM:TO", item));
    }
    return static_cast<int>(value);
  };
  const auto add = [&](Degrees degrees) {
    if (std::ranges::find(all, degrees) == all.end()) all.push_back(degrees);
  };
  const bool single = item.find('/') != std::string::npos;
  const std::vector<std::string> parts = split_at(item, single ? '/' : ':');
  const int first = degree(parse_number("approximants", parts.front()));
  const int last = degree(parts.size() <= 2 ? parse_number("approximants", parts.back()) : -1);
  if (single) return add({first, last});
  for (int order = std::max(first, last); order >= std::min(first, last); --order) {
    for (int numerator = 0; numerator <= order; ++numerator) add({numerator, order - numerator});
  }
}

void keep_chosen_method(const SeriesOptions& options, Results& results) {
  if (options.method == "series") {
    if (options.cluster_unit) refuse_option("cluster-unit", "a series has none; leave it out, or --method");
    results.clusters.reset();
  }
  if (options.method != "clusters" && !options.cluster_unit) return;
  required_series(results, "clusters", 1);
  if (options.method) results.free_energy = results.susceptibility = results.field = std::nullopt;
  if (!options.cluster_unit || !results.clusters) return;
  std::vector<ClusterSums>& all = results.clusters->clusters;
  std::vector<std::string> units;
  for (const ClusterSums& sums : all) {
    if (units.empty() || units.back() != sums.unit) units.push_back(sums.unit);
  }
  const std::string& unit = units.at(choose("cluster-unit", *options.cluster_unit, units));
  std::erase_if(all, [&](const ClusterSums& sums) { return sums.unit != unit; });
}

}  // namespace

void add_series_options(po::options_description& description) {
  po::options_description options("The series");
  auto add = options.add_options();
  add("spin", one_value("S"), "the spin, for a series computed with 'spin: symbolic'");
  add("order", one_value("N"),
      "use the series to this order only, and clusters to this many sites, to see how the answer converges");
  add("method", one_value("NAME"), "series or clusters (default: at each point, the one with the smaller error)");
  add("cluster-unit", one_value("NAME"),
      "sites, dimers, triangles or tetrahedra (default: those that suit the couplings)");
  add("approximants", many_values("LIST"),
      "Pade approximants: 6/6,5/6 or all of an order, 12, or of several, 9:12 (default: |L-M| <= 4 of the top two "
      "orders)");
  add("pair-distance", one_value("D"),
      "drop an approximant with a zero this close to a pole (default 0.01; 0 keeps all)");
  add("pair-unit", one_value("J"), "measure that distance in beta times this coupling (default: the strongest)");
  add("tolerance", one_value("PERCENT"),
      "the spread up to which the series is trusted (default: 0.5 in eval; the scatter of the data in fit)");
  add("threads", one_value("N"), "default: the cores that this process may use");
  description.add(options);
}

SeriesOptions::SeriesOptions(const OptionValues& values) {
  for (const auto& [name, value] : given_options(values)) set(name, value);
}

bool SeriesOptions::set(std::string_view name, const std::string& value) {
  if (name == "spin") {
    spin = Spin::parse(value);
    if (!spin || spin->is_symbolic()) refuse_option(name, fmt::format("'{}' is not one of 1/2, 1, 3/2, ...", value));
  } else if (name == "order") {
    order = parse_integer(name, value, 0, limits::order);
  } else if (name == "method") {
    choose("method", value, {"series", "clusters"});
    method = value;
  } else if (name == "cluster-unit") {
    choose("cluster-unit", value, {"sites", "dimers", "triangles", "tetrahedra"});
    cluster_unit = value;
  } else if (name == "approximants") {
    for (const std::string& item : split_at(value, ',')) add_approximants(item, pade.approximants);
  } else if (name == "pair-distance") {
    pade.pair_distance = parse_number(name, value);
    if (pade.pair_distance < 0) refuse_option(name, "a distance cannot be negative");
  } else if (name == "pair-unit") {
    pair_unit = value;
  } else if (name == "tolerance") {
    tolerance = parse_positive(name, value) / 100;
    if (tolerance > 0.5) refuse_option(name, "give at most 50 per cent");
  } else if (name == "threads") {
    threads = parse_integer(name, value, 1, limits::threads);
  } else {
    return false;
  }
  return true;
}

Model chosen_model(const SeriesOptions& options, Model model) {
  if (!options.spin) {
    if (model.spin.is_symbolic()) {
      throw InputError("these series are for any spin; say which with --spin, as in --spin 3/2");
    }
    return model;
  }
  if (!model.spin.is_symbolic() && *options.spin != model.spin) {
    refuse_option("spin", fmt::format("these series are for spin {}; run the job with 'spin: {}' or 'spin: symbolic'",
                                      model.spin.name(), options.spin->name()));
  }
  model.spin = *options.spin;
  return model;
}

Results chosen_results(const SeriesOptions& options, const Results& results) {
  const Spin spin = chosen_model(options, results.model).spin;
  Results chosen = results.model.spin.is_symbolic() ? at_spin(results, spin) : results;
  // The analysis ignores terms past a series' order.
  for (const SeriesKind& kind : series_kinds) {
    if (std::optional<Series>& series = chosen.*kind.series) {
      series->order = std::min(series->order, options.order.value_or(limits::order));
    }
  }
  keep_chosen_method(options, chosen);
  return chosen;
}

PadeOptions pade_options(const SeriesOptions& options, const Model& model) {
  PadeOptions pade = options.pade;
  if (options.pair_unit) {
    pade.pair_unit = static_cast<int>(choose("pair-unit", *options.pair_unit, model.lattice.couplings));
  }
  return pade;
}

std::string with_remedy(const MissingSeries& missing) {
  const int usual_order = missing.name == "clusters" ? 6 : 10;
  return fmt::format("{}; put '{}: {}' under 'series:' in the job and run it to its end", missing.what(), missing.name,
                     std::max(missing.order, usual_order));
}

int thread_count(const SeriesOptions& options) {
  return plan_resources({Placement::of_this_process()}, options.threads).threads.front();
}

}  // namespace lcse
