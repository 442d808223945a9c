#include "core/matrix_textbook.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace lcse::test {
namespace {

constexpr Residue prime = 2013265921;  // 1 modulo 12, and 31 is a primitive root

constexpr Residue power(Residue base, Residue exponent) {
  Residue result = 1;
  for (; exponent > 0; exponent /= 2, base = base * base % prime)
    result = exponent % 2 != 0 ? result * base % prime : result;
  return result;
}
constexpr Residue inverse(Residue value) { return power(value, prime - 2); }
void add(Residue& sum, Residue a, Residue b) { sum = (sum + a * b) % prime; }

constexpr Residue minus_one = prime - 1;
constexpr Residue half = inverse(2);
constexpr Residue twelfth_root = power(31, minus_one / 12);
constexpr Residue imaginary = power(twelfth_root, 3);
constexpr Residue root3 = (twelfth_root + inverse(twelfth_root)) % prime;
static_assert(imaginary * imaginary % prime == minus_one && root3 * root3 % prime == 3);

Residue residue_of(const Rational& value) {
  return mpz_fdiv_ui(value.get_num_mpz_t(), prime) * inverse(mpz_fdiv_ui(value.get_den_mpz_t(), prime)) % prime;
}

Residue residue_of(const LinearForm& form, const Residues& names) {
  Residue sum = 0;
  for (const auto& [name, factor] : form) {
    add(sum, (residue_of(factor.rational) + root3 * residue_of(factor.root3)) % prime,
        name == no_name ? 1 : names[name]);
  }
  return sum;
}

using Sparse = std::map<std::pair<int, int>, Residue>;
using Dense = std::vector<Residues>;

/// S^axis of one site, whose state is one digit of the cluster's. The basis is scaled so that S- has the entries 1.
Sparse spin_matrix(int states, int stride, int twice, int axis) {
  const Residue raising = axis == 0 ? half : inverse(2 * imaginary % prime);
  const Residue lowering = axis == 0 ? half : prime - raising;
  Sparse matrix;
  for (int state = 0; state < states; ++state) {
    const int up = state / stride % (twice + 1);  // S + m
    if (axis == 2) {
      matrix[{state, state}] = (prime + 2L * up - twice) * half % prime;
    } else if (up < twice) {
      matrix[{state + stride, state}] = raising * (twice - up) * (up + 1) % prime;
      matrix[{state, state + stride}] = lowering;
    }
  }
  return matrix;
}

void add_product(Sparse& sum, Residue factor, const Sparse& a, const Sparse& b) {
  if (factor == 0) return;
  for (const auto& [place, left] : a) {
    for (auto right = b.lower_bound({place.second, 0}); right != b.end() && right->first.first == place.second;
         ++right) {
      add(sum[{place.first, right->first.second}], factor * left % prime, right->second);
    }
  }
}

void add_product(Dense& sum, const Sparse& a, const Dense& b) {
  for (const auto& [place, value] : a) {
    for (std::size_t column = 0; column < b.size(); ++column)
      add(sum[place.first][column], value, b[place.second][column]);
  }
}

Residue trace(const Sparse& a, const Dense& b) {
  Residue sum = 0;
  for (const auto& [place, value] : a) add(sum, value, b[place.second][place.first]);
  return sum;
}

Residues quotient(Residues series, const Residues& divisor) {
  for (std::size_t n = 0; n < series.size(); ++n) {
    for (std::size_t k = 0; k < n; ++k) add(series[n], prime - series[k], divisor[n - k]);
    series[n] = series[n] * inverse(divisor[0]) % prime;
  }
  return series;
}

/// Without its constant. From (ln Z)' = Z' / Z.
Residues logarithm(const Residues& z) {
  Residues series = z;
  for (std::size_t n = 0; n < z.size(); ++n) series[n] = z[n] * n % prime;
  series = quotient(series, z);
  for (std::size_t n = 1; n < z.size(); ++n) series[n] = series[n] * inverse(n) % prime;
  return series;
}

/// A site or a bond, by the cell in which it starts and its number.
using Place = std::pair<Cell, int>;

struct Cluster {
  std::set<Place> sites;
  std::set<Place> bonds;

  auto operator<=>(const Cluster&) const = default;  // NOLINT(modernize-use-nullptr): a false alarm
};

Cell shifted(Cell cell, const Cell& by, int sign) {
  for (std::size_t axis = 0; axis < cell.size(); ++axis) cell[axis] += sign * by[axis];
  return cell;
}

class Textbook {
 public:
  Textbook(const Model& model, int order, const NameValues& values) : model_(model), order_(order), values_(values) {}

  /// ln Z, then the nine components of chi / beta, summed over the cell.
  Dense per_cell() {
    const Lattice& lattice = model_.lattice;
    Cluster whole;
    std::set<Cluster> clusters;
    for (int site = 0; site < std::ssize(lattice.sites); ++site) {
      whole.sites.insert({{}, site});
      clusters.insert({{{Cell(lattice.dimension()), site}}, {}});
    }
    for (int bond = 0; bond < std::ssize(lattice.bonds); ++bond) whole.bonds.insert({{}, bond});
    if (lattice.dimension() == 0) return properties(whole);
    Dense total(10, Residues(order_ + 1));
    for (int bonds = 0; bonds <= order_; ++bonds) {
      std::set<Cluster> larger;
      for (const Cluster& cluster : clusters) {
        add_all(total, 1, weight(cluster));
        if (bonds < order_) grow(cluster, [&](const Place& bond) { larger.insert(at_home(with(cluster, bond))); });
      }
      clusters = std::move(larger);
    }
    return total;
  }

 private:
  static void add_all(Dense& sum, Residue factor, const Dense& other) {
    for (std::size_t row = 0; row < sum.size(); ++row) {
      for (std::size_t n = 0; n < sum[row].size(); ++n) add(sum[row][n], factor, other[row][n]);
    }
  }

  static Cluster at_home(const Cluster& cluster) {
    const Cell& origin = cluster.sites.begin()->first;
    Cluster moved;
    for (const auto& [cell, site] : cluster.sites) moved.sites.insert({shifted(cell, origin, -1), site});
    for (const auto& [cell, bond] : cluster.bonds) moved.bonds.insert({shifted(cell, origin, -1), bond});
    return moved;
  }

  [[nodiscard]] std::array<Place, 2> ends_of(const Place& place) const {
    const Bond& bond = model_.lattice.bonds[place.second];
    return {Place{place.first, bond.from}, Place{shifted(place.first, bond.cell, 1), bond.to}};
  }

  [[nodiscard]] Cluster with(Cluster cluster, const Place& bond) const {
    cluster.bonds.insert(bond);
    for (const Place& end : ends_of(bond)) cluster.sites.insert(end);
    return cluster;
  }

  /// Visits the bonds that touch the cluster and are not in it.
  template <class Visitor>
  void grow(const Cluster& cluster, const Visitor& visit) const {
    for (const auto& [cell, site] : cluster.sites) {
      for (int index = 0; index < std::ssize(model_.lattice.bonds); ++index) {
        const Bond& bond = model_.lattice.bonds[index];
        const Place leaving{cell, index};
        const Place arriving{shifted(cell, bond.cell, -1), index};
        if (bond.from == site && !cluster.bonds.contains(leaving)) visit(leaving);
        if (bond.to == site && !cluster.bonds.contains(arriving)) visit(arriving);
      }
    }
  }

  /// The properties of a cluster, less the weights of all connected clusters within it.
  const Dense& weight(const Cluster& cluster) {
    if (const auto known = weights_.find(cluster); known != weights_.end()) return known->second;
    Dense result = properties(cluster);
    std::set<Cluster> parts;
    for (const Place& site : cluster.sites) parts.insert({{site}, {}});
    for (std::size_t bonds = 0; bonds < cluster.bonds.size(); ++bonds) {
      std::set<Cluster> larger;
      for (const Cluster& part : parts) {
        add_all(result, minus_one, weight(at_home(part)));
        grow(part, [&](const Place& bond) {
          if (cluster.bonds.contains(bond)) larger.insert(with(part, bond));
        });
      }
      parts = std::move(larger);
    }
    return weights_[cluster] = result;
  }

  struct Operators {
    int states = 1;
    Sparse one;
    Sparse minus_h;
    std::array<Sparse, 3> moment;
  };

  [[nodiscard]] Operators operators_of(const Cluster& cluster) const {
    Operators result;
    for (const Place& site : cluster.sites) result.states *= model_.spin_of(site.second).twice + 1;
    for (int state = 0; state < result.states; ++state) result.one[{state, state}] = 1;
    std::map<Place, std::array<Sparse, 3>> spins;
    int stride = 1;
    for (const Place& site : cluster.sites) {
      const int twice = model_.spin_of(site.second).twice;
      for (int axis = 0; axis < 3; ++axis) spins[site][axis] = spin_matrix(result.states, stride, twice, axis);
      stride *= twice + 1;
    }
    for (int entry = 0; entry < 9; ++entry) {
      const int a = entry / 3;
      const int b = entry % 3;
      for (const auto& [site, spin] : spins) {
        const Matrix single_ion = model_.lattice.sites[site.second].single_ion.value_or(Matrix{});
        add_product(result.minus_h, residue_of(single_ion[a][b], values_.couplings) * minus_one % prime, spin[a],
                    spin[b]);
        add_product(result.moment[a], residue_of(model_.g_of(site.second)[a][b], values_.g_names), result.one, spin[b]);
      }
      for (const Place& place : cluster.bonds) {
        const Bond& bond = model_.lattice.bonds[place.second];
        const Matrix matrix = bond.matrix.value_or(isotropic_matrix({{bond.coupling, Surd{bond.ratio}}}));
        const auto [from, to] = ends_of(place);
        add_product(result.minus_h, residue_of(matrix[a][b], values_.couplings) * minus_one % prime, spins[from][a],
                    spins[to][b]);
      }
    }
    return result;
  }

  /// With A = -H, Z = sum of Tr A^n / n!, and Z chi_ab / beta = sum of Tr (m_b A^k m_a A^l) / (k + l + 1)!.
  [[nodiscard]] Dense properties(const Cluster& cluster) const {
    const auto [states, one, minus_h, moment] = operators_of(cluster);
    const Dense zero(states, Residues(states));
    Dense h_power = zero;
    for (int state = 0; state < states; ++state) h_power[state][state] = 1;
    std::array<Dense, 3> around{zero, zero, zero};  // the sum of A^k m_a A^l with k + l = n
    Dense series(10, Residues(order_ + 1));
    for (Residue n = 0, factorial = 1; n < series[0].size(); factorial = factorial * ++n % prime) {
      series[0][n] = trace(one, h_power) * inverse(factorial) % prime;
      for (int a = 0; a < 3; ++a) {
        Dense next = zero;
        add_product(next, minus_h, around[a]);
        add_product(next, moment[a], h_power);
        for (int b = 0; b < 3; ++b)
          series[1 + 3 * a + b][n] = trace(moment[b], next) * inverse(factorial * (n + 1) % prime) % prime;
        around[a] = std::move(next);
      }
      Dense higher = zero;
      add_product(higher, minus_h, h_power);
      h_power = std::move(higher);
    }
    for (int row = 1; row < 10; ++row) series[row] = quotient(series[row], series[0]);
    series[0] = logarithm(series[0]);
    return series;
  }

  const Model& model_;
  int order_;
  const NameValues& values_;
  std::map<Cluster, Dense> weights_;
};

}  // namespace

TextbookTensor matrix_textbook(const Model& model, int order, const NameValues& values) {
  Dense sums = Textbook(model, order, values).per_cell();
  for (Residues& row : sums) {
    for (Residue& sum : row) sum = sum * inverse(model.lattice.sites.size()) % prime;
  }
  TextbookTensor result{sums[0], {}};
  for (int entry = 0; entry < 9; ++entry) result.susceptibility[entry / 3][entry % 3] = sums[1 + entry];
  return result;
}

Residues residues_of(const Polynomial& terms, const Series& series, const NameValues& values) {
  Residues variables = values.couplings;
  for (std::size_t index = 0; index < series.variables.size(); ++index) {
    variables.push_back(series.variables[index].name == "sqrt(3)" ? root3 : values.g_names.at(index));
  }
  Residues sums(series.order + 1);
  for (const auto& [powers, coefficient] : terms) {
    Residue monomial = 1;
    for (std::size_t i = 0; i < powers.size(); ++i) monomial = monomial * power(variables.at(i), powers[i]) % prime;
    add(sums.at(order_of(powers, static_cast<int>(values.couplings.size()))), monomial, residue_of(coefficient));
  }
  return sums;
}

}  // namespace lcse::test
