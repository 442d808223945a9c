#include "core/nauty_form.hpp"

#include <algorithm>
#include <utility>

// The header spells thread-local storage as C does.
#define _Thread_local thread_local
#include <nauty.h>

namespace lcse::test {

// nauty colours only vertices, so each repeated edge gets a vertex in its middle, coloured by its multiplicity.
NautyForm nauty_form(const Multigraph& multigraph) {
  std::array<graph, WORDSIZE> adjacency{};
  std::array<std::pair<int, int>, WORDSIZE> coloured;
  int size = 0;
  for (; size < multigraph.vertices; ++size) coloured[size] = {has(multigraph.marked, size) ? 1 : 0, size};
  const auto connect = [&](int a, int b) {
    adjacency[a] |= setword{1} << (WORDSIZE - 1 - b);
    adjacency[b] |= setword{1} << (WORDSIZE - 1 - a);
  };
  for (const Edge edge : multigraph) {
    connect(edge.from, edge.count == 1 ? edge.to : size);
    if (edge.count == 1) continue;
    connect(edge.to, size);
    coloured[size] = {edge.count, size};
    ++size;
  }
  std::sort(coloured.begin(), coloured.begin() + size);
  std::array<int, WORDSIZE> labels;
  std::array<int, WORDSIZE> partition;
  std::array<int, WORDSIZE> orbits;
  for (int i = 0; i < size; ++i) {
    labels[i] = coloured[i].second;
    partition[i] = i + 1 < size && coloured[i].first == coloured[i + 1].first ? 1 : 0;
  }
  DEFAULTOPTIONS_GRAPH(options);
  options.getcanon = TRUE;
  options.defaultptn = FALSE;
  statsblk statistics;
  NautyForm form{std::vector<unsigned long>(2 * size), 0};
  densenauty(adjacency.data(), labels.data(), partition.data(), orbits.data(), &options, &statistics, 1, size,
             form.certificate.data());
  for (int i = 0; i < size; ++i) form.certificate[size + i] = coloured[i].first;
  form.automorphisms = statistics.grpsize1;
  return form;
}

}  // namespace lcse::test
