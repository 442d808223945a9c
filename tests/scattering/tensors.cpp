// The exact series of chi_ab by pairs of sites, for anisotropic models.

#include "anisotropy/random_models.hpp"
#include "catch.hpp"
#include "core/matrix_textbook.hpp"
#include "core/memory_runner.hpp"
#include "model/terms.hpp"

namespace lcse::test {
namespace {

Series pair_tensors(const Model& model, int order) {
  return expand_in_memory(model, {.static_susceptibility = order}).static_susceptibility.value_or(Series{});
}

/// The same lattice with `copies` cells in one, along its first vector.
Model with_longer_cell(const Model& model, int copies) {
  Model longer = model;
  const auto sites = static_cast<int>(model.lattice.sites.size());
  longer.lattice.sites.clear();
  longer.lattice.bonds.clear();
  for (int copy = 0; copy < copies; ++copy) {
    for (const Site& site : model.lattice.sites) longer.lattice.sites.push_back(site);
    for (Bond bond : model.lattice.bonds) {
      const int end = copies == 1 ? 0 : (copy + bond.cell[0] + 1000 * copies) % copies;
      if (copies > 1) bond.cell[0] = (copy + bond.cell[0] - end) / copies;
      bond.from += copy * sites;
      bond.to += end * sites;
      longer.lattice.bonds.push_back(bond);
    }
  }
  return longer;
}

/// Gives site i the moment (n_i . S, 0, 0), for a random vector n_i. A uniform field then probes every pair.
std::vector<std::array<int, 3>> give_random_moments(Model& model, Random& random) {
  std::vector<std::array<int, 3>> vectors(model.lattice.sites.size());
  for (std::size_t site = 0; site < vectors.size(); ++site) {
    Matrix& g = model.lattice.sites[site].g.emplace();
    for (int axis = 0; axis < 3; ++axis) {
      vectors[site][axis] = 1 + random.below(1000);
      add_multiple(g[0][axis], no_name, Surd{vectors[site][axis]});
    }
  }
  return vectors;
}

/// The sum of n_i . chi_ij . n_j per site. The powers of the markers become 0.
Polynomial contracted(const Series& series, const std::vector<std::array<int, 3>>& vectors, int copies) {
  const int sites = static_cast<int>(vectors.size()) / copies;
  Polynomial sum;
  for (const auto& [from, to, cell, terms] : series.correlators) {
    for (int copy = 0; copy < copies; ++copy) {
      const int end = copies == 1 ? 0 : (copy + cell[0] + 100000 * copies) % copies;
      for (const auto& [powers, coefficient] : terms) {
        const int factor = vectors[copy * sites + from][powers[2]] * vectors[end * sites + to][powers[3]];
        add_term(sum, {powers[0], powers[1], 0, 0, powers[4]}, coefficient * factor / (copies * sites));
      }
    }
  }
  return sum;
}

TEST_CASE("chi_ab of each pair gives the textbook's response to fields that differ from site to site") {
  struct Case {
    int dimension;
    std::vector<int> twice_spins;
    int bonds;
    int order;
  };
  Random random(26);
  for (const auto& [dimension, twice_spins, bonds, order] : std::vector<Case>{
           {0, {1, 2, 1, 1}, 6, 5}, {0, {3, 2}, 1, 5}, {1, {1}, 2, 4}, {1, {1, 2}, 3, 3}, {2, {1}, 3, 4}}) {
    CAPTURE(dimension, twice_spins);
    Model model = random_model(random, dimension, twice_spins, bonds);
    model.lattice.g_names.clear();
    for (Site& site : model.lattice.sites) site.g.reset();
    const Series series = pair_tensors(model, order);
    const int copies = dimension == 0 ? 1 : 3;
    Model longer = with_longer_cell(model, copies);
    const Polynomial sum = contracted(series, give_random_moments(longer, random), copies);
    const NameValues values{{Residue(random.below(1 << 30)), Residue(random.below(1 << 30))}, {}};
    // The markers take the place of names in g, and have the power 0.
    CHECK(residues_of(sum, series, {values.couplings, {1, 1}}) ==
          matrix_textbook(longer, order, values).susceptibility[0][0]);
  }
}

TEST_CASE("chi_ab of isotropic bonds that are written as matrices is that of the Heisenberg routes") {
  Random random(27);
  Lattice triangular = empty_lattice(2, 1, 2);
  triangular.bonds = {{0, 0, {1, 0}, 0}, {0, 0, {0, 1}, 0}, {0, 0, {1, -1}, 1}};
  for (const Lattice& lattice : {triangular, random_lattice(random, 3, 2, 2, 6)}) {
    const Model scalar{lattice, Spin{1}};
    Model matrices = scalar;
    for (Bond& bond : matrices.lattice.bonds) bond.matrix = bond_matrix(bond);
    REQUIRE(!matrices.is_isotropic());
    std::vector<Correlator> expected = pair_tensors(scalar, 6).correlators;
    for (Correlator& correlator : expected) {
      Polynomial diagonal;
      for (const auto& [powers, coefficient] : correlator.terms) {
        for (int axis = 0; axis < 3; ++axis) diagonal[{powers[0], powers[1], axis, axis, 0}] = coefficient;
      }
      correlator.terms = diagonal;
    }
    CHECK(pair_tensors(matrices, 6).correlators == expected);
  }
}

}  // namespace
}  // namespace lcse::test
