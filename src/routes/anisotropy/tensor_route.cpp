#include "routes/anisotropy/tensor_route.hpp"

#include <algorithm>

#include "algebra/combinatorics.hpp"
#include "model/availability.hpp"
#include "model/tensor.hpp"
#include "routes/anisotropy/larkin_equation.hpp"
#include "routes/heisenberg/closed_route.hpp"

namespace lcse {
namespace {

/// The Heisenberg model with one g for all sites: the tensor is g g^T times its susceptibility.
class OneGRoute : public Route {
 public:
  OneGRoute(Workspace& workspace, const Orders& orders, Results& results)
      : results_(results), scalar_{results.model}, route_(closed_route(workspace, orders, scalar_)) {
    publish();
  }

  void advance(int order) override {
    route_->advance(order);
    publish();
  }

 private:
  void publish() {
    if (scalar_.free_energy) results_.free_energy = scalar_.free_energy;
    if (!scalar_.susceptibility) return;
    const Model& model = results_.model;
    const std::size_t leading = model.lattice.couplings.size() + (model.spin.is_symbolic() ? 1 : 0);
    Polynomial terms;
    for (const auto& [powers, coefficient] : scalar_.susceptibility->terms) {
      Powers padded = powers;
      padded.resize(leading + model.lattice.g_names.size() + 1);
      terms[padded] = coefficient;
    }
    const Matrix g = model.g_of(0);
    Tensor tensor;
    for (int row = 0; row < 3; ++row) {
      for (int column = row; column < 3; ++column) {
        Polynomial square;
        for (int axis = 0; axis < 3; ++axis) {
          add_product(square, g_polynomial(g[row][axis], model, leading),
                      g_polynomial(g[column][axis], model, leading));
        }
        add_product(tensor[row][column], square, terms);
      }
    }
    results_.susceptibility = tensor_series(scalar_.susceptibility->order, tensor, model);
  }

  Results& results_;
  Results scalar_;
  std::unique_ptr<Route> route_;
};

class TensorRoute : public Route {
 public:
  TensorRoute(Workspace& workspace, const Orders& orders, Results& results)
      : work_(workspace), orders_(orders), results_(results) {
    if (orders.free_energy) results.free_energy = Series{};
    if (orders.susceptibility) add_susceptibility({.detail = Detail::matrix}, 0);
  }

  void advance(int order) override {
    if (order > top_) return;
    const TensorSums sums = lattice_sums(order);
    if (orders_.free_energy >= order) add_free_energy(sums.free_energy, order);
    if (orders_.susceptibility >= order) add_susceptibility(sums, order);
  }

 private:
  TensorSums lattice_sums(int order) {
    const auto old_sums = [&](int at) { return sums_of_format_2(work_.runner, at, orders_.susceptibility >= at); };
    if (order == 1) {
      all_in_format_2_ = true;
      for (int at = 1; at <= top_; ++at) all_in_format_2_ = all_in_format_2_ && old_sums(at);
    }
    if (all_in_format_2_) return old_sums(order).value_or(TensorSums{});
    work_.advance_closed(order);
    const Embedding embedding{work_.runner, work_.scale, work_.closed_embedder(), work_.closed, order};
    return sum_coloured_graphs(embedding, interactions_, weights_, detail_at(order), order == top_);
  }

  /// Sums over the sites of one type serve only if they all have the same g.
  [[nodiscard]] SigmaDetail detail_at(int order) const {
    if (orders_.susceptibility < order) return std::nullopt;
    std::map<int, Matrix> g_by_type;
    for (int site = 0; site < work_.adjacency.sites(); ++site) {
      const Matrix g = work_.model.g_of(site);
      const int type = interactions_.orbit_types[work_.symmetry.site_orbit[site]];
      if (g_by_type.emplace(type, g).first->second != g) return Detail::matrix;
    }
    return static_cast<Detail>(std::min(orders_.susceptibility.value_or(0) - order, 2));
  }

  /// Turns a sum per cell in the variables of Interactions into a term per site in beta J.
  [[nodiscard]] Rational per_site(int order, const Integer& denominator) const {
    Rational factor = 1 / Rational(denominator.to_mpz() * work_.adjacency.sites());
    for (int power = 0; power < order; ++power) factor /= -4 * interactions_.denominator;
    return factor;
  }

  /// Those of the couplings, then zeros for `others`, then that of sqrt(3).
  [[nodiscard]] Powers powers_of(const Term& term, std::size_t others) const {
    Powers powers(&term.powers[1], &term.powers[1 + interactions_.couplings]);
    powers.resize(powers.size() + others);
    powers.push_back(term.powers[1 + interactions_.couplings]);
    return powers;
  }

  void add_free_energy(const Terms& sums, int order) {
    const Rational factor = per_site(order, interactions_.denominators[order] * factorials[order]);
    for (const auto& [term, sum] : sums) add_term(free_energy_, powers_of(term, 0), factor * sum.to_mpz());
    results_.free_energy = scalar_series(order, free_energy_);
  }

  void add_susceptibility(const TensorSums& sums, int order) {
    const Model& model = work_.model;
    // The mean of S = s / 2 in a field that couples to S, by 3 * orbit + axis and by the axis of the field.
    std::vector<std::array<Polynomial, 3>> spins(3 * interactions_.orbit_types.size());
    const Rational factor = per_site(order, response_.denominator(order)) / 4;
    for (const auto& [term, sum] : response_.advance(sums)) {
      Powers powers = powers_of(term, model.lattice.g_names.size());
      if (const int name = term.second / 3 - 1; name != no_name) powers[interactions_.couplings + name] = 1;
      add_term(spins[term.first][term.second % 3], powers, factor * sum.to_mpz());
    }
    const std::vector<int>& orbit_of = work_.symmetry.site_orbit;
    for (int index = 0; index < std::ssize(spins); ++index) {
      const Matrix g = model.g_of(static_cast<int>(std::ranges::find(orbit_of, index / 3) - orbit_of.begin()));
      for (int row = 0; row < 3; ++row) {
        const Polynomial entry = g_polynomial(g[row][index % 3], model, interactions_.couplings);
        for (int column = row; column < 3; ++column) {
          add_product(tensor_[row][column], entry, spins[index][column]);
        }
      }
    }
    results_.susceptibility = tensor_series(order, tensor_, model);
  }

  Workspace& work_;
  Orders orders_;
  Results& results_;
  Interactions interactions_{work_.model, work_.adjacency, work_.symmetry};
  int top_ = std::max(orders_.free_energy, orders_.susceptibility).value_or(0);
  bool all_in_format_2_ = false;
  ColouredWeights weights_{work_.runner, interactions_};
  LarkinEquation response_{work_.runner, work_.model, work_.adjacency, work_.symmetry, interactions_};
  Polynomial free_energy_;
  Tensor tensor_;
};

}  // namespace

std::unique_ptr<Route> tensor_route(Workspace& workspace, const Orders& orders, Results& results) {
  if (follows_from_heisenberg(workspace.model, orders)) return std::make_unique<OneGRoute>(workspace, orders, results);
  return std::make_unique<TensorRoute>(workspace, orders, results);
}

}  // namespace lcse
