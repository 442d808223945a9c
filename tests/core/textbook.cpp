// Traces over the Hilbert space of each connected cluster of bonds, subcluster subtraction, and the sum over clusters.
#include "core/textbook.hpp"

#include <algorithm>
#include <cstdint>
#include <functional>
#include <set>
#include <stdexcept>
#include <tuple>

namespace lcse {
namespace {

using Edge = std::pair<int, int>;
using Graph = std::vector<Edge>;

/// ln(Z / dimension) and <Sz_i Sz_j> for i <= j on one graph, with a variable beta J for each edge.
struct Weight {
  Polynomial free_energy;
  std::map<Edge, Polynomial> correlators;
};

int vertices_of(const Graph& graph) {
  int count = 0;
  for (const auto& [i, j] : graph) count = std::max({count, i + 1, j + 1});
  return count;
}

// ---- Traces ----

using State = std::vector<int>;  // S + m on each site
using Vector = std::vector<std::int64_t>;
using Matrix = std::vector<std::tuple<int, int, std::int64_t>>;  // row, column, value

/// The basis, split by total Sz. Each state maps to its index in its sector.
std::map<int, std::map<State, int>> sectors_of(int sites, int twice_spin) {
  std::map<int, std::map<State, int>> sectors;
  for (State state(sites, 0);;) {
    auto& sector = sectors[order_of(state, sites)];
    sector.emplace(state, static_cast<int>(sector.size()));
    int site = 0;
    while (site < sites && state[site] == twice_spin) state[site++] = 0;
    if (site == sites) return sectors;
    ++state[site];
  }
}

/// 4 S_i.S_j, in the basis where S+ |k> = |k+1> and S- |k> = k (2S+1-k) |k-1>, so that all entries are integers.
Matrix exchange(const std::map<State, int>& sector, Edge edge, int twice_spin) {
  Matrix matrix;
  for (const auto& [state, column] : sector) {
    matrix.emplace_back(column, column, (2 * state[edge.first] - twice_spin) * (2 * state[edge.second] - twice_spin));
    for (const auto& [up, down] : {edge, Edge{edge.second, edge.first}}) {
      if (state[up] == twice_spin || state[down] == 0) continue;
      State next = state;
      ++next[up];
      --next[down];
      matrix.emplace_back(sector.at(next), column, 2 * state[down] * (twice_spin + 1 - state[down]));
    }
  }
  return matrix;
}

/// 4 H times a vector whose entries are polynomials in the edges' variables.
std::map<Powers, Vector> apply_hamiltonian(const std::vector<Matrix>& bonds, const std::map<Powers, Vector>& vector) {
  std::map<Powers, Vector> image;
  for (const auto& [powers, in] : vector) {
    for (std::size_t bond = 0; bond < bonds.size(); ++bond) {
      Powers raised = powers;
      ++raised[bond];
      Vector& out = image.try_emplace(raised, in.size()).first->second;
      for (const auto& [row, column, value] : bonds[bond]) {
        std::int64_t product = 0;
        if (__builtin_mul_overflow(value, in[column], &product) || __builtin_add_overflow(out[row], product, &out[row]))
          throw std::overflow_error("the textbook traces need more than 64 bits");
      }
    }
  }
  return image;
}

/// The non-zero diagonal elements of (4 H)^n for all n up to the order, by their monomial in the edges' variables.
std::map<Powers, std::vector<std::pair<State, std::int64_t>>> diagonal_of(const Graph& graph, Spin spin, int order) {
  std::map<Powers, std::vector<std::pair<State, std::int64_t>>> diagonal;
  for (const auto& [total, sector] : sectors_of(vertices_of(graph), spin.twice)) {
    std::vector<Matrix> bonds;
    for (const Edge& edge : graph) bonds.push_back(exchange(sector, edge, spin.twice));
    for (const auto& [state, index] : sector) {
      std::map<Powers, Vector> vector{{Powers(graph.size()), Vector(sector.size())}};
      vector.begin()->second[index] = 1;
      for (int n = 0; n <= order; ++n) {
        if (n > 0) vector = apply_hamiltonian(bonds, vector);
        for (const auto& [powers, entries] : vector) {
          if (entries[index] != 0) diagonal[powers].emplace_back(state, entries[index]);
        }
      }
    }
  }
  return diagonal;
}

/// sum += factor * a * b, up to an order
void add_truncated(Polynomial& sum, const Polynomial& a, const Polynomial& b, const Rational& factor, int order) {
  for (const auto& [left, x] : a) {
    const int variables = static_cast<int>(left.size());
    const int room = order - order_of(left, variables);
    for (const auto& [right, y] : b) {
      if (order_of(right, variables) > room) continue;
      Powers powers = left;
      std::ranges::transform(powers, right, powers.begin(), std::plus{});
      add_term(sum, powers, factor * x * y);
    }
  }
}

/// The series of the graph as a finite magnet.
Weight thermal_averages(const Graph& graph, Spin spin, int order) {
  const int sites = vertices_of(graph);
  const Powers constant(graph.size());
  const auto diagonal = diagonal_of(graph, spin, order);
  const auto trace = [&](const auto& observable) {  // of observable * exp(-beta H), over the dimension
    Polynomial result;
    for (const auto& [powers, elements] : diagonal) {
      mpz_class sum = 0;
      for (const auto& [state, element] : elements) sum += mpz_class(element) * observable(state);
      Rational term = Rational(sum) / diagonal.at(constant).size();
      for (int n = order_of(powers, static_cast<int>(powers.size())); n > 0; --n) term /= -4 * n;
      add_term(result, powers, term);
    }
    return result;
  };

  // With Z = 1 - y: 1 / Z = sum of y^n, and ln Z = -sum of y^n / n.
  Polynomial y = trace([](const State&) { return -1; });
  y.erase(constant);
  Weight weight;
  Polynomial power{{constant, 1}};
  Polynomial inverse = power;
  for (int n = 1; n <= order; ++n) {
    Polynomial next;
    add_truncated(next, power, y, 1, order);
    power = next;
    for (const auto& [powers, coefficient] : power) {
      add_term(inverse, powers, coefficient);
      add_term(weight.free_energy, powers, -coefficient / n);
    }
  }
  for (int i = 0; i < sites; ++i) {
    for (int j = i; j < sites; ++j) {
      const auto product = [&](const State& state) {
        return (2 * state[i] - spin.twice) * (2 * state[j] - spin.twice);
      };
      add_truncated(weight.correlators[{i, j}], trace(product), inverse, Rational(1, 4), order);
    }
  }
  return weight;
}

// ---- Subcluster subtraction ----

/// A graph renumbered so that most isomorphic graphs come out equal and share their weight.
struct Shape {
  Graph graph;
  std::vector<int> vertices;  ///< the old number of each vertex
  std::vector<int> edges;     ///< the old number of each edge
};

/// The smallest breadth-first numbering, with neighbours taken by degree. It has no edges if the graph is disconnected.
Shape shape_of(const Graph& graph) {
  std::map<int, std::vector<int>> neighbours;
  for (const auto& [i, j] : graph) {
    neighbours[i].push_back(j);
    neighbours[j].push_back(i);
  }
  for (auto& [vertex, list] : neighbours) std::ranges::sort(list, {}, [&](int v) { return neighbours.at(v).size(); });
  Shape best;
  for (const auto& root : neighbours) {
    Shape shape{{}, {root.first}, {}};
    const auto number = [&](int v) { return std::ranges::find(shape.vertices, v) - shape.vertices.begin(); };
    for (std::size_t next = 0; next < shape.vertices.size(); ++next) {
      for (const int v : neighbours.at(shape.vertices[next])) {
        if (number(v) == std::ssize(shape.vertices)) shape.vertices.push_back(v);
      }
    }
    if (shape.vertices.size() < neighbours.size()) return {};
    std::vector<std::pair<Edge, int>> edges;
    for (const auto& [i, j] : graph) edges.emplace_back(std::minmax({number(i), number(j)}), edges.size());
    std::ranges::sort(edges);
    for (const auto& [edge, old] : edges) {
      shape.graph.push_back(edge);
      shape.edges.push_back(old);
    }
    if (best.graph.empty() || shape.graph < best.graph) best = shape;
  }
  return best;
}

/// What the variable of an edge stands for: a multiple of another variable.
struct Substitute {
  int variable;
  Rational ratio;
};

/// sum += factor * terms, where edge e of the terms' shape has become substitutes[shape.edges[e]]
void add_substituted(Polynomial& sum, const Polynomial& terms, const Rational& factor, const Shape& shape,
                     const std::vector<Substitute>& substitutes, std::size_t variables) {
  for (auto [powers, coefficient] : terms) {
    Powers renamed(variables);
    for (std::size_t edge = 0; edge < powers.size(); ++edge) {
      const Substitute& substitute = substitutes[shape.edges[edge]];
      renamed[substitute.variable] += powers[edge];
      for (int n = 0; n < powers[edge]; ++n) coefficient *= substitute.ratio;
    }
    add_term(sum, renamed, factor * coefficient);
  }
}

/// A graph's own series, less the weights of its single sites and of all its connected proper subgraphs.
const Weight& weight_of(const Graph& graph, Spin spin, int order, std::map<Graph, Weight>& known) {
  if (known.contains(graph)) return known.at(graph);
  Weight weight = thermal_averages(graph, spin, order);
  for (int i = 0; i < vertices_of(graph); ++i) {
    add_term(weight.correlators[{i, i}], Powers(graph.size()), -spin.casimir() / 3);
  }
  for (unsigned subset = 1; subset + 1 < 1U << graph.size(); ++subset) {
    Graph subgraph;
    std::vector<Substitute> substitutes;
    for (int edge = 0; edge < std::ssize(graph); ++edge) {
      if ((subset >> edge & 1U) == 0) continue;
      subgraph.push_back(graph[edge]);
      substitutes.push_back({edge, 1});
    }
    const Shape shape = shape_of(subgraph);
    if (shape.graph.empty()) continue;
    const Weight& part = weight_of(shape.graph, spin, order, known);
    add_substituted(weight.free_energy, part.free_energy, -1, shape, substitutes, graph.size());
    for (const auto& [ends, terms] : part.correlators) {
      const Edge pair = std::minmax(shape.vertices[ends.first], shape.vertices[ends.second]);
      add_substituted(weight.correlators[pair], terms, -1, shape, substitutes, graph.size());
    }
  }
  std::erase_if(weight.correlators, [](const auto& entry) { return entry.second.empty(); });
  return known[graph] = weight;
}

// ---- Clusters on the lattice ----

using Placed = std::pair<Cell, int>;  // a site or a bond of the cell, moved to another cell
using Cluster = std::set<Placed>;     // of bonds, with the first in the home cell

Cell shifted(Cell cell, const Cell& by, int sign) {
  for (std::size_t axis = 0; axis < cell.size(); ++axis) cell[axis] += sign * by[axis];
  return cell;
}

/// The cluster as a graph, and the lattice site of each of its vertices.
std::pair<Graph, std::vector<Placed>> graph_of(const Cluster& cluster, const Lattice& lattice) {
  Graph graph;
  std::vector<Placed> sites;
  const auto vertex = [&](const Placed& site) {
    if (std::ranges::count(sites, site) == 0) sites.push_back(site);
    return static_cast<int>(std::ranges::find(sites, site) - sites.begin());
  };
  for (const auto& [cell, index] : cluster) {
    const Bond& bond = lattice.bonds[index];
    graph.push_back({vertex({cell, bond.from}), vertex({shifted(cell, bond.cell, 1), bond.to})});
  }
  return {graph, sites};
}

/// Every connected set of up to `order` bonds, once for all its translations.
std::set<Cluster> clusters_of(const Lattice& lattice, int order) {
  std::set<Cluster> clusters;
  const std::function<void(Cluster, const Placed&)> grow = [&](Cluster smaller, const Placed& added) {
    if (!smaller.insert(added).second) return;
    Cluster cluster;
    for (const auto& [cell, index] : smaller) cluster.emplace(shifted(cell, smaller.begin()->first, -1), index);
    if (!clusters.insert(cluster).second || std::ssize(cluster) == order) return;
    for (const auto& [cell, site] : graph_of(cluster, lattice).second) {
      for (int index = 0; index < std::ssize(lattice.bonds); ++index) {
        const Bond& bond = lattice.bonds[index];
        if (bond.from == site) grow(cluster, {cell, index});
        if (bond.to == site) grow(cluster, {shifted(cell, bond.cell, -1), index});
      }
    }
  };
  for (int index = 0; order > 0 && index < std::ssize(lattice.bonds); ++index) {
    grow({}, {Cell(lattice.dimension()), index});
  }
  return clusters;
}

}  // namespace

Results textbook_series(const Model& model, int order) {
  const Lattice& lattice = model.lattice;
  const std::size_t couplings = lattice.couplings.size();
  const Rational per_site = Rational(1) / lattice.sites.size();
  Results results{model, Series{order, {}}, Series{order, {}}, Series{order, {}, {}}};
  std::map<std::tuple<int, int, Cell>, Polynomial> correlators;
  for (int site = 0; site < std::ssize(lattice.sites); ++site) {
    correlators[{site, site, Cell(lattice.dimension())}][Powers(couplings)] = model.spin.casimir() / 3;
  }

  static std::map<std::pair<int, int>, std::map<Graph, Weight>> weights;  // they hold for any lattice
  std::map<Graph, Weight>& known = weights[{model.spin.twice, order}];
  for (const Cluster& cluster : clusters_of(lattice, order)) {
    const auto [graph, sites] = graph_of(cluster, lattice);
    std::vector<Substitute> substitutes;
    for (const auto& [cell, index] : cluster) {
      substitutes.push_back({lattice.bonds[index].coupling, lattice.bonds[index].ratio});
    }
    const Shape shape = shape_of(graph);
    const Weight& weight = weight_of(shape.graph, model.spin, order, known);
    add_substituted(results.free_energy->terms, weight.free_energy, per_site, shape, substitutes, couplings);
    for (const auto& [ends, terms] : weight.correlators) {
      for (const auto& [i, j] : std::set<Edge>{ends, {ends.second, ends.first}}) {
        const Placed& from = sites[shape.vertices[i]];
        const Placed& to = sites[shape.vertices[j]];
        Polynomial& sum = correlators[{from.second, to.second, shifted(to.first, from.first, -1)}];
        add_substituted(sum, terms, 1, shape, substitutes, couplings);
      }
    }
  }

  for (const auto& [key, terms] : correlators) {
    if (terms.empty()) continue;
    results.structure_factor->correlators.push_back({std::get<0>(key), std::get<1>(key), std::get<2>(key), terms});
    for (const auto& [powers, value] : terms) add_term(results.susceptibility->terms, powers, value * per_site);
  }
  return results;
}

}  // namespace lcse
