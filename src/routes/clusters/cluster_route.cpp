#include "routes/clusters/cluster_route.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "model/cluster_size.hpp"
#include "routes/clusters/shape_counts.hpp"

namespace lcse {
namespace {

/// Beside a larger unit, single sites are listed only until there are more clusters per site than this.
constexpr double plenty_of_clusters = 5e4;

/// The sum over j <= room of (-1)^j C(perimeter, j), which is (-1)^room C(perimeter - 1, room).
mpz_class alternating_binomials(int perimeter, int room) {
  mpz_class sum;
  mpz_bin_ui(sum.get_mpz_t(), mpz_class(perimeter - 1).get_mpz_t(), room);
  return room % 2 == 0 ? sum : mpz_class(-sum);
}

/// The clusters of one tiling, size after size.
class Listing {
 public:
  Listing(Workspace& workspace, Tiling tiling, std::string name)
      : workspace_(workspace),
        tiling_(std::move(tiling)),
        contacts_(tiling_.contacts(workspace.model.lattice)),
        name_(std::move(name)) {}

  [[nodiscard]] int units() const { return static_cast<int>(tables_.size()); }
  [[nodiscard]] const Tiling& tiling() const { return tiling_; }
  [[nodiscard]] double largest_clusters() const { return clusters_; }

  void add_size(int order) {
    const ShapeCounts counts(workspace_.adjacency, tiling_, contacts_, units() + 1,
                             clusters_ * std::max(2, contacts_.max_neighbours()));
    const std::string name = fmt::format("graphs/cluster_shapes/{}/{}", name_, units() + 1);
    workspace_.runner.run({Stage::graphs, order, name, Merge::sum, counts.items(),
                           [&](std::size_t begin, std::size_t end, Table& rows) { counts.count(begin, end, rows); }});
    const Table& table = *tables_.emplace_back(&workspace_.runner.table(name));
    clusters_ = 0;
    for (std::size_t row = 0; row < table.size(); ++row) {
      std::string_view count = table[row].value;
      clusters_ += Integer::take_from(count).to_mpz().get_d();
    }
  }

  [[nodiscard]] ClusterSums sums(const ShapeReader& reader) const {
    Factors factors = factors_of_clusters();
    if (tiling_.share_corners) add_single_sites(factors, reader);
    ClusterSums sums{tiling_.name, tiling_.coupling, contacts_.darts.empty()};
    for (const auto& [key, per_cell] : factors) {
      ClusterShape& shape = sums.shapes.emplace_back(reader.read(key));
      for (const mpz_class& factor : per_cell)
        shape.factors.emplace_back(Rational(factor) / workspace_.adjacency.sites());
    }
    return sums;
  }

 private:
  using Factors = std::map<std::string, std::vector<mpz_class>>;

  [[nodiscard]] Factors factors_of_clusters() const {
    const int first = tiling_.share_corners ? 1 : 0;  // the sum of single units
    Factors factors;
    for (int size = 0; size < units(); ++size) {
      for (std::size_t row = 0; row < tables_[size]->size(); ++row) {
        auto [key, value] = (*tables_[size])[row];
        const int perimeter = take_perimeter(key);
        const mpz_class count = Integer::take_from(value).to_mpz();
        std::vector<mpz_class>& own = factors.try_emplace(std::string(key), first + units()).first->second;
        for (int sum = size; sum < units(); ++sum)
          own[first + sum] += count * alternating_binomials(perimeter, sum - size);
      }
    }
    return factors;
  }

  void add_single_sites(Factors& factors, const ShapeReader& reader) const {
    const std::vector<int>& kinds = workspace_.adjacency.site_kinds;
    Factors singles;
    for (const int kind : kinds) {
      for (mpz_class& factor : singles.try_emplace(key_of_site(kind), units() + 1).first->second) ++factor;
    }
    for (const auto& [key, own] : factors) {
      for (const int site : reader.read(key).sites) {
        std::vector<mpz_class>& single = singles.at(key_of_site(kinds[site]));
        for (std::size_t sum = 0; sum < own.size(); ++sum) single[sum] -= own[sum];
      }
    }
    factors.merge(singles);
  }

  Workspace& workspace_;
  Tiling tiling_;
  Adjacency contacts_;
  std::string name_;
  std::vector<const Table*> tables_;  // by the number of units, from 1
  double clusters_ = 0;               // per cell, of the largest size
};

class ClusterRoute : public Route {
 public:
  ClusterRoute(Workspace& workspace, int sites, Results& results)
      : workspace_(workspace),
        sites_(sites),
        series_(results.clusters.emplace()),
        reader_(workspace.model.lattice, workspace.adjacency) {
    if (is_solved_whole(workspace.model, sites)) {
      listings_.emplace_back(workspace, finite_pieces(workspace.adjacency), "whole");
      return;
    }
    for (const Tiling& tiling : tilings_of(workspace.model.lattice, workspace.adjacency)) {
      listings_.emplace_back(workspace, tiling, fmt::format("{}{}", tiling.name, listings_.size()));
    }
  }

  void advance(int order) override {
    if (order > sites_) return;
    series_.order = order;
    series_.clusters.clear();
    for (Listing& listing : listings_) {
      while (listing.units() < units_wanted(listing, order)) listing.add_size(order);
      if (listing.units() > 0) series_.clusters.push_back(listing.sums(reader_));
    }
  }

 private:
  [[nodiscard]] int units_wanted(const Listing& listing, int sites) const {
    if (listing.tiling().name == "whole") return 1;
    const bool is_spare = listings_.size() > 1 && &listing == &listings_.front();
    if (is_spare && listing.largest_clusters() > plenty_of_clusters * workspace_.adjacency.sites()) return 0;
    return listing.tiling().most_units(sites);
  }

  Workspace& workspace_;
  int sites_;
  Series& series_;
  ShapeReader reader_;
  std::vector<Listing> listings_;
};

}  // namespace

std::unique_ptr<Route> cluster_route(Workspace& workspace, int sites, Results& results) {
  return std::make_unique<ClusterRoute>(workspace, sites, results);
}

}  // namespace lcse
