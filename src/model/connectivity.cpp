// Paths between the sites of the cell are not enough to connect a lattice: the closed ones among them must also
// generate every translation.
#include "model/connectivity.hpp"

#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/breadth_first_search.hpp>

namespace lcse {
namespace {

using Translation = std::vector<mpz_class>;
using Graph = boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS, boost::no_property, const Bond*>;

/// A group of translations, as generators in echelon form: row i is zero, or starts in column i.
class TranslationGroup {
 public:
  explicit TranslationGroup(int dimension) : rows_(dimension, Translation(dimension)) {}

  void add(Translation translation) {
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      while (translation[i] != 0) {  // Euclid's algorithm on column i
        const mpz_class quotient = rows_[i][i] / translation[i];
        for (std::size_t j = i; j < rows_.size(); ++j) rows_[i][j] -= quotient * translation[j];
        rows_[i].swap(translation);
      }
    }
    reduce();
  }

  void describe(Component& piece) const {
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      if (rows_[i][i] == 0) continue;
      ++piece.dimension;
      piece.copies *= abs(rows_[i][i]);
    }
  }

 private:
  /// Keeps the entries small, by taking later rows from earlier ones.
  void reduce() {
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      for (std::size_t above = 0; above < i && rows_[i][i] != 0; ++above) {
        const mpz_class quotient = rows_[above][i] / rows_[i][i];
        for (std::size_t j = i; j < rows_.size(); ++j) rows_[above][j] -= quotient * rows_[i][j];
      }
    }
  }

  std::vector<Translation> rows_;
};

/// Along a spanning tree, notes the cell in which each site is reached. Every other bond closes a path.
struct Walk : boost::default_bfs_visitor {
  std::vector<Translation>& cells;
  TranslationGroup& group;
  Component& piece;

  [[nodiscard]] Translation far_cell(Graph::edge_descriptor edge, const Graph& graph) const {
    const Bond& bond = *graph[edge];
    const int site = static_cast<int>(source(edge, graph));
    Translation cell = cells[site];
    for (std::size_t i = 0; i < cell.size(); ++i) cell[i] += site == bond.from ? bond.cell[i] : -bond.cell[i];
    return cell;
  }
  void discover_vertex(std::size_t site, const Graph& /*graph*/) { piece.sites.push_back(static_cast<int>(site)); }
  void tree_edge(Graph::edge_descriptor edge, const Graph& graph) {
    cells[target(edge, graph)] = far_cell(edge, graph);
  }
  void non_tree_edge(Graph::edge_descriptor edge, const Graph& graph) {
    Translation closed = far_cell(edge, graph);
    for (std::size_t i = 0; i < closed.size(); ++i) closed[i] -= cells[target(edge, graph)][i];
    group.add(closed);
  }
};

}  // namespace

std::vector<Component> connected_components(const Lattice& lattice) {
  Graph graph(lattice.sites.size());
  for (const Bond& bond : lattice.bonds) add_edge(bond.from, bond.to, &bond, graph);
  std::vector<Translation> cells(lattice.sites.size(), Translation(lattice.dimension()));
  std::vector<boost::default_color_type> colours(lattice.sites.size(), boost::white_color);
  std::vector<Component> pieces;
  for (std::size_t site = 0; site < lattice.sites.size(); ++site) {
    if (colours[site] != boost::white_color) continue;
    TranslationGroup group(lattice.dimension());
    Component& piece = pieces.emplace_back();
    boost::queue<std::size_t> queue;
    boost::breadth_first_visit(graph, site, queue, Walk{{}, cells, group, piece}, colours.data());
    group.describe(piece);
  }
  return pieces;
}

}  // namespace lcse
