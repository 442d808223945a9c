// With a variable beta J for each bond of a cluster, the cluster's weight is the terms that hold all of them. These
// come from  tr(exp(-(1 - tau) beta H) Sz_i exp(-tau beta H) Sz_j) / Z,  a polynomial in tau at each order.
#include "scattering/textbook_dynamics.hpp"

#include <algorithm>
#include <functional>
#include <numeric>
#include <set>
#include <tuple>

#include "graphs/canonical.hpp"

namespace lcse::test {
namespace {

using Ends = std::pair<int, int>;
using InTime = std::map<Ends, std::vector<Rational>>;  // for i <= j, the coefficients of the powers of tau

int degree_of(const Powers& powers) { return std::accumulate(powers.begin(), powers.end(), 0); }

mpz_class factorial_of(int n) { return mpz_class::factorial(n); }

/// Calls visit(part, rest) for every way to split a monomial.
void for_each_division(const Powers& whole, const std::function<void(const Powers&, const Powers&)>& visit) {
  for (Powers part(whole.size()), rest = whole;;) {
    visit(part, rest);
    std::size_t i = 0;
    for (; i < whole.size() && rest[i] == 0; ++i) std::swap(part[i], rest[i]);
    if (i == whole.size()) return;
    ++part[i];
    --rest[i];
  }
}

class FiniteMagnet {
 public:
  FiniteMagnet(std::vector<Ends> bonds, std::vector<int> twice) : bonds_(std::move(bonds)), twice_(std::move(twice)) {
    for (const int spin : twice_) strides_.push_back(strides_.back() * (spin + 1));
  }

  /// One term of <Sz_i(tau) Sz_j>.
  const InTime& correlators(const Powers& monomial) {
    if (correlators_.contains(monomial)) return correlators_.at(monomial);
    InTime result = traces(monomial);
    for_each_division(monomial, [&](const Powers& part, const Powers& rest) {
      const Rational z = degree_of(rest) == 0 ? Rational(0) : partition_function(rest);
      if (z == 0) return;
      for (const auto& [ends, terms] : correlators(part)) {
        for (std::size_t power = 0; power < terms.size(); ++power) result[ends][power] -= z * terms[power];
      }
    });
    return correlators_[monomial] = result;
  }

 private:
  using Sparse = std::vector<std::map<int, long>>;  // by column. The entries stay far below 2^63 at these orders

  [[nodiscard]] int states() const { return strides_.back(); }
  /// S + m
  [[nodiscard]] int level(int state, int site) const { return state / strides_[site] % (twice_[site] + 1); }
  [[nodiscard]] long twice_sz(int state, int site) const { return 2L * level(state, site) - twice_[site]; }

  /// One term of (4 H)^n, in the basis where S+ |k> = |k+1> and S- |k> = k (2S+1-k) |k-1>.
  const Sparse& power(const Powers& monomial) {
    if (powers_.contains(monomial)) return powers_.at(monomial);
    Sparse sum(states());
    for (int state = 0; degree_of(monomial) == 0 && state < states(); ++state) sum[state][state] = 1;
    for (std::size_t bond = 0; bond < bonds_.size(); ++bond) {
      if (monomial[bond] == 0) continue;
      Powers lower = monomial;
      --lower[bond];
      const Sparse& before = power(lower);
      const auto [i, j] = bonds_[bond];
      for (int column = 0; column < states(); ++column) {
        for (const auto& [row, value] : before[column]) {
          sum[column][row] += value * twice_sz(row, i) * twice_sz(row, j);
          for (const auto& [up, down] : {Ends{i, j}, Ends{j, i}}) {
            const int k = level(row, down);
            if (level(row, up) == twice_[up] || k == 0) continue;
            sum[column][row + strides_[up] - strides_[down]] += value * 2 * k * (twice_[down] + 1 - k);
          }
        }
      }
    }
    return powers_[monomial] = std::move(sum);
  }

  /// (-1/4)^n / (number of states)
  [[nodiscard]] Rational unit(int n) const { return Rational(n % 2 == 0 ? 1 : -1, states()) >> (2 * n); }

  Rational partition_function(const Powers& monomial) {
    if (partition_function_.contains(monomial)) return partition_function_.at(monomial);
    mpz_class trace = 0;
    const Sparse& matrix = power(monomial);
    for (int state = 0; state < states(); ++state) trace += matrix[state].contains(state) ? matrix[state].at(state) : 0;
    return partition_function_[monomial] = unit(degree_of(monomial)) * trace / factorial_of(degree_of(monomial));
  }

  InTime traces(const Powers& monomial) {
    const int n = degree_of(monomial);
    const int sites = static_cast<int>(twice_.size());
    std::vector<std::vector<long>> sums(n + 1, std::vector<long>(twice_.size() * twice_.size()));
    for_each_division(monomial, [&](const Powers& inside, const Powers& outside) {
      const Sparse& first = power(inside);
      const Sparse& second = power(outside);
      std::vector<long>& sum = sums[degree_of(inside)];
      for (int start = 0; start < states(); ++start) {
        std::vector<long> with_sz(sites);
        for (const auto& [middle, value] : first[start]) {
          const auto back = second[middle].find(start);
          if (back == second[middle].end()) continue;
          for (int i = 0; i < sites; ++i) with_sz[i] += value * back->second * twice_sz(middle, i);
        }
        for (int pair = 0; pair < sites * sites; ++pair)
          sum[pair] += with_sz[pair / sites] * twice_sz(start, pair % sites);
      }
    });
    InTime result;
    for (int pair = 0; pair < sites * sites; ++pair) {
      if (pair / sites > pair % sites) continue;
      std::vector<Rational>& terms = result[{pair / sites, pair % sites}] = std::vector<Rational>(n + 1);
      // tau^a (1 - tau)^b / (a! b!)
      for (int a = 0; a <= n; ++a) {
        for (int k = 0; a + k <= n; ++k) {
          terms[a + k] += unit(n) * sums[a][pair] / (k % 2 == 0 ? 4 : -4) /
                          (factorial_of(a) * factorial_of(k) * factorial_of(n - a - k));
        }
      }
    }
    return result;
  }

  std::vector<Ends> bonds_;
  std::vector<int> twice_;
  std::vector<int> strides_{1};
  std::map<Powers, Sparse> powers_;
  std::map<Powers, Rational> partition_function_;
  std::map<Powers, InTime> correlators_;
};

/// The terms that hold every bond.
std::map<Powers, InTime> weight_in_time(const std::vector<Ends>& bonds, const std::vector<int>& twice, int order) {
  FiniteMagnet magnet(bonds, twice);
  std::map<Powers, InTime> weight;
  const int spare = order - static_cast<int>(bonds.size());
  for_each_division(Powers(bonds.size(), spare), [&](Powers monomial, const Powers& /*rest*/) {
    if (degree_of(monomial) > spare) return;
    for (int& power : monomial) ++power;
    weight[monomial] = magnet.correlators(monomial);
  });
  return weight;
}

using InCell = std::pair<Cell, int>;  // a site or a bond of the cell, moved to another cell

Cell moved(Cell cell, const Cell& by, int sign) {
  for (std::size_t axis = 0; axis < cell.size(); ++axis) cell[axis] += sign * by[axis];
  return cell;
}

struct BondCluster {
  BondCluster(const std::set<InCell>& members, const Model& model) {
    const auto vertex = [&](const InCell& site) {
      if (std::ranges::count(sites, site) == 0) {
        sites.push_back(site);
        twice.push_back(model.spin_of(site.second).twice);
      }
      return static_cast<int>(std::ranges::find(sites, site) - sites.begin());
    };
    for (const auto& [cell, index] : members) {
      const Bond& bond = *bonds.emplace_back(&model.lattice.bonds[index]);
      const int from = vertex({cell, bond.from});
      ends.emplace_back(std::minmax({from, vertex({moved(cell, bond.cell, 1), bond.to})}));
    }
  }

  /// Renumbers the sites and bonds so that clusters of one shape share their weight. Any numbering would be right.
  void renumber() {
    Multigraph graph;
    graph.vertices = static_cast<int>(sites.size());
    for (const auto& [i, j] : ends) graph.append(i, j);
    const PerVertex<std::uint8_t> label = canonical(graph).label;
    const BondCluster old = *this;
    for (std::size_t i = 0; i < sites.size(); ++i)
      std::tie(sites[label[i]], twice[label[i]]) = std::tie(old.sites[i], old.twice[i]);
    std::map<Ends, const Bond*> sorted;
    for (std::size_t i = 0; i < ends.size(); ++i)
      sorted[std::minmax<int>({label[ends[i].first], label[ends[i].second]})] = bonds[i];
    std::size_t i = 0;
    for (auto entry = sorted.begin(); entry != sorted.end(); ++entry, ++i) std::tie(ends[i], bonds[i]) = *entry;
  }

  std::vector<InCell> sites;
  std::vector<int> twice;
  std::vector<const Bond*> bonds;
  std::vector<Ends> ends;
};

/// Adds a bond to a cluster, and then every further one, once for all translations.
void grow(std::set<InCell> smaller, const InCell& added, const Model& model, int order,
          std::set<std::set<InCell>>& all) {
  if (!smaller.insert(added).second) return;
  std::set<InCell> cluster;
  for (const auto& [cell, index] : smaller) cluster.emplace(moved(cell, smaller.begin()->first, -1), index);
  if (!all.insert(cluster).second || std::ssize(cluster) == order) return;
  for (const auto& [cell, site] : BondCluster(cluster, model).sites) {
    for (int index = 0; index < std::ssize(model.lattice.bonds); ++index) {
      const Bond& bond = model.lattice.bonds[index];
      if (bond.from == site) grow(cluster, {cell, index}, model, order, all);
      if (bond.to == site) grow(cluster, {moved(cell, bond.cell, -1), index}, model, order, all);
    }
  }
}

using ByPlace = std::map<std::tuple<int, int, Cell>, Polynomial>;  // the last power is that of tau

void add_cluster(ByPlace& sums, const BondCluster& cluster, const std::map<Powers, InTime>& weight, std::size_t names) {
  for (const auto& [monomial, correlators] : weight) {
    Powers powers(names + 1);
    Rational ratio = 1;
    for (std::size_t bond = 0; bond < monomial.size(); ++bond) {
      powers[cluster.bonds[bond]->coupling] += monomial[bond];
      for (int n = 0; n < monomial[bond]; ++n) ratio *= cluster.bonds[bond]->ratio;
    }
    for (const auto& [ends, terms] : correlators) {
      for (const auto& [i, j] : std::set<Ends>{ends, {ends.second, ends.first}}) {
        const InCell& from = cluster.sites[i];
        const InCell& to = cluster.sites[j];
        Polynomial& sum = sums[{from.second, to.second, moved(to.first, from.first, -1)}];
        for (powers.back() = 0; powers.back() < std::ssize(terms); ++powers.back()) {
          add_term(sum, powers, ratio * terms[powers.back()]);
        }
      }
    }
  }
}

}  // namespace

Results textbook_dynamics(const Model& model, int order) {
  const Lattice& lattice = model.lattice;
  const Cell home(lattice.dimension());
  ByPlace sums;
  for (int site = 0; site < std::ssize(lattice.sites); ++site) {
    sums[{site, site, home}][Powers(lattice.couplings.size() + 1)] = model.spin_of(site).casimir() / 3;
  }
  std::set<std::set<InCell>> clusters;
  for (int index = 0; index < std::ssize(lattice.bonds); ++index) grow({}, {home, index}, model, order, clusters);
  static std::map<std::tuple<std::vector<Ends>, std::vector<int>, int>, std::map<Powers, InTime>> weights;
  for (const std::set<InCell>& members : clusters) {
    BondCluster cluster(members, model);
    cluster.renumber();
    auto& weight = weights[{cluster.ends, cluster.twice, order}];
    if (weight.empty()) weight = weight_in_time(cluster.ends, cluster.twice, order);
    add_cluster(sums, cluster, weight, lattice.couplings.size());
  }

  // The value at tau = 0, the integral over tau, and derivative r at 0 times (-1)^r.
  Results results{model};
  for (const auto& [place, terms] : sums) {
    std::array<Polynomial, 3> found;
    for (const auto& [powers, value] : terms) {
      const int r = powers.back();
      const Powers couplings(powers.begin(), powers.end() - 1);
      if (r == 0) add_term(found[0], couplings, value);
      add_term(found[1], couplings, value / (r + 1));
      add_term(found[2], powers, value * factorial_of(r) * (r % 2 == 0 ? 1 : -1));
    }
    const std::array series{&results.structure_factor, &results.static_susceptibility, &results.dynamics};
    for (std::size_t i = 0; i < series.size(); ++i) {
      Series& one = *series[i] ? **series[i] : series[i]->emplace(Series{order});
      const auto& [from, to, cell] = place;
      if (!found[i].empty()) one.correlators.push_back({from, to, cell, found[i]});
    }
  }
  return results;
}

}  // namespace lcse::test
