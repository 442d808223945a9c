#include "field/textbook.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "model/terms.hpp"

namespace lcse::test {
namespace {

using Sequence = std::vector<Residue>;
/// A site or a bond of the lattice's list, in some cell.
using Copy = std::pair<Cell, int>;
using Cluster = std::set<Copy>;

/// 31 generates the residues, so this is a primitive twelfth root of 1.
Residue twelfth_root() { return Residue{31}.power((Residue::prime - 1) / 12); }
Residue root_of_three() { return twelfth_root() + twelfth_root().power(11); }

Cell moved(Cell cell, const Cell& step, int sign) {
  for (std::size_t axis = 0; axis < cell.size(); ++axis) cell[axis] += sign * step[axis];
  return cell;
}

class Textbook {
 public:
  Textbook(const Model& model, const FieldPoint& point, int order) : model_(model), point_(point), order_(order) {}

  Sequence per_site() {
    const Lattice& lattice = model_.lattice;
    Sequence sum(order_ + 1);
    const Cell home(lattice.dimension());
    Cluster sites;
    Cluster bonds;
    for (int site = 0; site < std::ssize(lattice.sites); ++site) sites.emplace(home, site);
    for (int bond = 0; bond < std::ssize(lattice.bonds); ++bond) bonds.emplace(home, bond);
    if (home.empty()) {
      add(sum, log_z(sites, bonds), 1);
    } else {
      for (const Copy& site : sites) add(sum, log_z({site}, {}), 1);
      std::set<Cluster> clusters;
      for (const Copy& bond : bonds) clusters.insert({bond});
      for (int size = 1; size <= order_; ++size) {
        for (const Cluster& cluster : clusters) add(sum, weight(cluster), 1);
        if (size < order_) clusters = grown(clusters);
      }
    }
    for (Residue& term : sum) term = term / Residue{lattice.sites.size()};
    return sum;
  }

 private:
  /// H moves one basis state to another with this amplitude.
  using Column = std::vector<std::pair<int, Residue>>;

  static void add(Sequence& sum, const Sequence& terms, int sign) {
    for (std::size_t n = 0; n < sum.size(); ++n) sum[n] = sign > 0 ? sum[n] + terms[n] : sum[n] - terms[n];
  }

  [[nodiscard]] std::pair<Copy, Copy> ends_of(const Copy& copy) const {
    const Bond& bond = model_.lattice.bonds[copy.second];
    return {{copy.first, bond.from}, {moved(copy.first, bond.cell, 1), bond.to}};
  }

  [[nodiscard]] Cluster sites_of(const Cluster& bonds) const {
    Cluster sites;
    for (const Copy& bond : bonds) sites.insert({ends_of(bond).first, ends_of(bond).second});
    return sites;
  }

  static Cluster at_home(const Cluster& bonds) {
    Cluster shifted;
    for (const Copy& bond : bonds) shifted.emplace(moved(bond.first, bonds.begin()->first, -1), bond.second);
    return shifted;
  }

  [[nodiscard]] std::set<Cluster> grown(const std::set<Cluster>& clusters) const {
    std::set<Cluster> larger;
    const auto extend = [&](Cluster cluster, const Copy& bond) {
      if (cluster.insert(bond).second) larger.insert(at_home(cluster));
    };
    for (const Cluster& cluster : clusters) {
      for (const auto& [cell, site] : sites_of(cluster)) {
        for (int index = 0; index < std::ssize(model_.lattice.bonds); ++index) {
          const Bond& bond = model_.lattice.bonds[index];
          if (bond.from == site) extend(cluster, {cell, index});
          if (bond.to == site) extend(cluster, {moved(cell, bond.cell, -1), index});
        }
      }
    }
    return larger;
  }

  /// Clusters come in rising size, so the subsets that have a weight already are the connected ones.
  const Sequence& weight(const Cluster& cluster) {
    Sequence rest = log_z(sites_of(cluster), cluster);
    for (const Copy& site : sites_of(cluster)) add(rest, log_z({site}, {}), -1);
    for (unsigned subset = 1; subset + 1 < 1U << cluster.size(); ++subset) {
      Cluster part;
      unsigned left = subset;
      for (const Copy& bond : cluster) {
        if (left % 2 != 0) part.insert(bond);
        left /= 2;
      }
      if (const auto known = weights_.find(at_home(part)); known != weights_.end()) add(rest, known->second, -1);
    }
    return weights_[cluster] = rest;
  }

  [[nodiscard]] Residue value_of(const LinearForm& form) const {
    Residue sum;
    for (const auto& [name, factor] : form) {
      sum = sum + point_.couplings[name] * (Residue::of(factor.rational) + Residue::of(factor.root3) * root_of_three());
    }
    return sum;
  }

  /// A site's state k has Sz = k - S. The states are not normalised: S+ has the entries 1, and S- has k (2S + 1 - k).
  struct SpinSpace {
    int twice;
    int stride;

    [[nodiscard]] int level(int state) const { return state / stride % (twice + 1); }
    /// For S-, Sz and S+ as step = -1, 0 and 1.
    [[nodiscard]] Residue amplitude(int state, int step) const {
      const std::uint64_t k = level(state);
      if (step == 0) return Residue{k} - Residue{(Residue::prime + 1) / 2} * Residue{static_cast<std::uint64_t>(twice)};
      return step > 0 ? Residue{level(state) < twice ? 1U : 0U} : Residue{k * (twice + 1 - k)};
    }
  };

  /// Adds -S_a . matrix . S_b
  void add_term(std::vector<Column>& columns, SpinSpace a, SpinSpace b, const Matrix& matrix) const {
    const Residue half = Residue::of(Rational(1, 2));
    const Residue half_i = half * twelfth_root().power(3);
    const std::array<std::array<Residue, 3>, 3> by_step{
        {{half, half_i, {}}, {{{}, {}, {1}}}, {half, Residue{} - half_i, {}}}};
    for (int pair = 0; pair < 9; ++pair) {
      const int left = pair / 3 - 1;
      const int right = pair % 3 - 1;
      Residue factor;
      for (int entry = 0; entry < 9; ++entry) {
        factor = factor -
                 by_step[left + 1][entry / 3] * value_of(matrix[entry / 3][entry % 3]) * by_step[right + 1][entry % 3];
      }
      for (int state = 0; factor.value != 0 && state < std::ssize(columns); ++state) {
        const Residue first = b.amplitude(state, right);
        if (first.value == 0) continue;
        const Residue both = first * a.amplitude(state + right * b.stride, left);
        if (both.value != 0) columns[state].emplace_back(state + right * b.stride + left * a.stride, factor * both);
      }
    }
  }

  /// <state| (-H)^n |state>
  [[nodiscard]] Sequence returns(const std::vector<Column>& columns, int state, std::vector<int>& places) const {
    Sequence found(order_ + 1);
    found[0] = {1};
    Column vector{{state, {1}}};
    for (int n = 1; n <= order_; ++n) {
      Column next;
      for (const auto& [from, amount] : vector) {
        for (const auto& [to, amplitude] : columns[from]) {
          if (to == state) found[n] = found[n] + amount * amplitude;
          if (n == order_) continue;
          if (places[to] < 0) places[to] = static_cast<int>(next.size());
          Residue& entry =
              (places[to] == std::ssize(next) ? next.emplace_back(to, Residue{}) : next[places[to]]).second;
          entry = entry + amount * amplitude;
        }
      }
      for (const auto& entry : next) places[entry.first] = -1;
      vector = std::move(next);
    }
    return found;
  }

  [[nodiscard]] Sequence log_z(const Cluster& sites, const Cluster& bonds) const {
    std::map<Copy, SpinSpace> spaces;
    int states = 1;
    for (const Copy& site : sites) {
      spaces[site] = {model_.spin_of(site.second).twice, states};
      states *= spaces[site].twice + 1;
    }
    std::vector<Column> columns(states);
    for (const auto& [site, space] : spaces) {
      if (const auto& matrix = model_.lattice.sites[site.second].single_ion) add_term(columns, space, space, *matrix);
    }
    for (const Copy& bond : bonds) {
      add_term(columns, spaces[ends_of(bond).first], spaces[ends_of(bond).second],
               bond_matrix(model_.lattice.bonds[bond.second]));
    }
    Sequence z(order_ + 1);
    std::vector<int> places(states, -1);
    for (int state = 0; state < states; ++state) {
      int raised = 0;
      for (const auto& entry : spaces) raised += entry.second.level(state);
      const Residue boltzmann = point_.half_field.power(2 * static_cast<std::uint64_t>(raised));
      const Sequence diagonal = returns(columns, state, places);
      for (int n = 0; n <= order_; ++n) z[n] = z[n] + boltzmann * diagonal[n];
    }
    return logarithm(z);
  }

  /// From the traces of the powers of -H to the Taylor coefficients of ln(Z / Z(0)).
  [[nodiscard]] Sequence logarithm(Sequence z) const {
    Residue divisor = z[0];
    for (std::uint64_t n = 1; n < z.size(); ++n) z[n] = z[n] / (divisor = divisor * Residue{n});
    Sequence log(order_ + 1);
    for (std::uint64_t n = 1; n < z.size(); ++n) {
      Residue known;
      for (std::uint64_t k = 1; k < n; ++k) known = known + Residue{k} * log[k] * z[n - k];
      log[n] = z[n] - known / Residue{n};
    }
    return log;
  }

  const Model& model_;
  const FieldPoint& point_;
  int order_;
  std::map<Cluster, Sequence> weights_;
};

Residue variable_at(const Variable& variable, Residue exponential) {
  const Residue one{1};
  const auto twice_sinh = [&](int multiple) { return exponential.power(multiple) - one / exponential.power(multiple); };
  const Residue twice_cosh = exponential + one / exponential;
  if (variable.meaning == "tanh(beta h / 2)") return twice_sinh(1) / twice_cosh;
  if (variable.name == "sqrt(3)") return root_of_three();
  const int states = std::stoi(variable.meaning);  // "3 cosh(beta h / 2)^2 sinh(beta h / 2) / sinh(3 beta h / 2)"
  return Residue::of(states) * (twice_cosh / Residue{2}).power(states - 1) * twice_sinh(1) / twice_sinh(states);
}

std::vector<std::uint64_t> values_of(const Sequence& sequence) {
  std::vector<std::uint64_t> values(sequence.size());
  std::ranges::transform(sequence, values.begin(), &Residue::value);
  return values;
}

}  // namespace

Residue Residue::of(const Rational& number) {
  const Residue numerator{mpz_fdiv_ui(number.get_num_mpz_t(), prime)};
  return number.get_den() == 1 ? numerator : numerator / Residue{mpz_fdiv_ui(number.get_den_mpz_t(), prime)};
}

Residue Residue::power(std::uint64_t exponent) const {
  Residue result{1};
  for (Residue square = *this; exponent != 0; exponent /= 2, square = square * square) {
    if (exponent % 2 != 0) result = result * square;
  }
  return result;
}

std::vector<std::uint64_t> textbook_series(const Model& model, const FieldPoint& point, int order) {
  return values_of(Textbook(model, point, order).per_site());
}

std::vector<std::uint64_t> series_at(const Series& series, const FieldPoint& point) {
  std::vector<Residue> values = point.couplings;
  for (const Variable& variable : series.variables) values.push_back(variable_at(variable, point.half_field));
  Sequence sums(series.order + 1);
  for (const auto& [powers, coefficient] : series.terms) {
    Residue term = Residue::of(coefficient);
    for (std::size_t i = 0; i < values.size(); ++i) term = term * values[i].power(powers.at(i));
    Residue& sum = sums.at(order_of(powers, static_cast<int>(point.couplings.size())));
    sum = sum + term;
  }
  return values_of(sums);
}

}  // namespace lcse::test
