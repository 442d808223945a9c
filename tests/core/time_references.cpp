// Times the plain implementations that the tests compare with, for tools/benchmark.py.
//
//   time_references textbook ORDER     seconds for the anisotropic triangular lattice
//   time_references nauty ORDER        nanoseconds for one canonical form: ours, then nauty's
#include <chrono>
#include <iostream>

#include "core/memory_runner.hpp"
#include "core/nauty_form.hpp"
#include "core/textbook.hpp"
#include "embed/search.hpp"
#include "formats/lattice/library.hpp"
#include "graphs/canonical.hpp"
#include "graphs/census.hpp"

namespace lcse::test {
namespace {

template <class Function>
double seconds_for(Function function) {
  const auto start = std::chrono::steady_clock::now();
  function();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

void time_forms(const Lattice& lattice, int order) {
  const Adjacency adjacency(lattice);
  const Symmetry symmetry(adjacency);
  const Neighbourhood neighbourhood(adjacency, symmetry, (order + 1) / 2, (order + 1) / 2);
  const Embedder embedder(neighbourhood);
  MemoryRunner runner;
  Census census(runner, Closure::closed);
  for (int n = 1; n <= order; ++n) census.advance([&](const Multigraph& skeleton) { return embedder.fits(skeleton); });
  const Table& table = census.multigraphs().graphs;
  std::vector<Multigraph> graphs;
  for (std::size_t row = 0; row < table.size(); ++row) graphs.push_back(Multigraph::from_key(table[row].value));
  const auto nanoseconds = [&](auto form) {
    return 1e9 * seconds_for([&] { std::ranges::for_each(graphs, form); }) / static_cast<double>(graphs.size());
  };
  std::cout << nanoseconds([](const Multigraph& graph) { return canonical(graph); }) << ' ' << nanoseconds(nauty_form)
            << '\n';
}

}  // namespace
}  // namespace lcse::test

int main(int count, char** arguments) try {
  if (count != 3) throw std::invalid_argument("usage: time_references textbook|nauty ORDER");
  const lcse::Model model{lcse::builtin_lattice("anisotropic-triangular"), {}};
  const int order = std::stoi(arguments[2]);
  if (std::string_view(arguments[1]) == "nauty") {
    lcse::test::time_forms(model.lattice, order);
  } else {
    std::cout << lcse::test::seconds_for([&] { lcse::textbook_series(model, order); }) << '\n';
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
