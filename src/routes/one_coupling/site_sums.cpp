#include "routes/one_coupling/site_sums.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "routes/one_coupling/cluster_terms.hpp"
#include "routes/one_coupling/site_clusters.hpp"

namespace lcse {
namespace {

/// With fewer sites, or with more neighbours, the clusters are not worth a look.
constexpr int least_sites = 9;
constexpr int most_neighbours = 8;

/// A trace on V spins takes as long as a walk over 4^V / 2^11 clusters. The walk may cost a quarter of the traces.
bool is_affordable(const SiteClusters& clusters, std::uint64_t skeletons, int sites) {
  return clusters.estimate() <= skeletons << 2 * sites >> 13;
}

}  // namespace

std::optional<SiteSums> SiteSums::choose(const Embedding& embedding, const Channels& channels, int sites,
                                         std::optional<bool> wanted) {
  const Adjacency& adjacency = embedding.embedder.lattice().adjacency();
  const bool may_pay = sites >= least_sites && adjacency.max_neighbours() <= most_neighbours;
  if (sites == 0 || channels.labels_sites() || !wanted.value_or(may_pay)) return std::nullopt;
  const auto is_largest = [&](std::string_view key) { return Multigraph::from_key(key).vertices == sites; };
  const auto skeletons = static_cast<std::uint64_t>(std::ranges::count_if(embedding.census.skeletons(), is_largest));
  const SiteClusters clusters(adjacency, sites);
  if (!wanted && !is_affordable(clusters, skeletons, sites)) return std::nullopt;

  Runner& runner = embedding.runner;
  const std::string all_name = fmt::format("graphs/site_clusters/{}", sites);
  runner.run({Stage::graphs, embedding.order, all_name, Merge::sum, clusters.items(),
              [&](std::size_t begin, std::size_t end, Table& rows) { clusters.count(begin, end, rows); }});
  const Table& all = runner.table(all_name);
  if (all.contains(SiteClusters::too_dense)) return std::nullopt;
  const std::string name = fmt::format("{}/{}", all_name, embedding.order);
  runner.run({Stage::graphs, embedding.order, name, Merge::sum, all.size(),
              [&](std::size_t begin, std::size_t end, Table& rows) {
                replace_weightless(all, begin, end, embedding.order, rows);
              }});

  const Table& shapes = runner.table(name);
  std::uint64_t largest = 0;
  for (std::size_t row = 0; row < shapes.size(); ++row) largest += is_largest(shapes[row].key) ? 1 : 0;
  if (!wanted && largest >= skeletons) return std::nullopt;
  return SiteSums(embedding, channels, sites, shapes);
}

ClosedSums SiteSums::with_larger_graphs(const Cumulants& cumulants, const InverseSusceptibility& inverse) const {
  const int order = embedding_.order;
  const auto trace = [&](std::size_t begin, std::size_t end, Table& rows) {
    Terms terms;
    for (std::size_t row = begin; row < end; ++row) {
      auto [key, value] = shapes_[row];
      const Integer factor = Integer::take_from(value);
      if (factor.is_zero()) continue;
      const std::vector<Integer> own = cluster_terms(Multigraph::from_key(key), order, channels_, embedding_.scale);
      if (channels_.free_energy) terms[{Term::free_energy}].add_product(own.front(), factor);
      if (channels_.inverse) terms[{Term::summed}].add_product(own.back(), factor);
    }
    for (const auto& [term, sum] : terms) write_term(rows, term, sum);
  };
  const std::string name = fmt::format("weights/site_clusters/{}/{}/{}+{}", sites_, order,
                                       channels_.free_energy ? "free_energy" : "", channels_.inverse ? "total" : "");
  embedding_.runner.run({Stage::weights, order, name, Merge::sum, shapes_.size(), trace});

  Embedding larger = embedding_;
  larger.part = fmt::format("/above{}", sites_);
  const auto no_weights = [](const Channels& channels) {
    const std::size_t size = (channels.free_energy ? 1 : 0) + (channels.inverse ? 1 : 0);
    return [size](const Multigraph&) { return std::vector<Integer>(size); };
  };
  ClosedSums sums = sum_closed_graphs(larger, channels_, cumulants, inverse, {sites_, no_weights});
  for (const auto& [bare, sum] : read_terms(embedding_.runner.table(name))) {
    Term term = bare;
    term.powers[1] = order;
    (term.first == Term::free_energy ? sums.free_energy : sums.inverse)[term] += sum;
  }
  return sums;
}

}  // namespace lcse
