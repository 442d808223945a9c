#include "routes/one_coupling/traced_weights.hpp"

#include <fmt/format.h>

#include "graphs/canonical.hpp"
#include "routes/one_coupling/cluster_terms.hpp"

namespace lcse {
namespace {

/// Adds the stored terms of a part to those of the skeleton. Rows and matrices go to the part's own vertices.
void add_part(std::vector<Integer>& sums, const Channels& channels, std::string_view row, const Canonical& form,
              VertexSet vertices, int sign) {
  const auto add_next = [&](Integer& sum) { sum.add_product(Integer::take_from(row), sign); };
  if (channels.free_energy) add_next(sums.front());
  if (channels.inverse == Detail::total) add_next(sums.back());
  if (!channels.labels_sites()) return;
  PerVertex<int> place{};
  int size = 0;
  for (const int vertex : Members(vertices)) place[form.label[size++]] = vertex;
  const std::span inverse = std::span(sums).subspan(channels.free_energy ? 1 : 0);
  for (int i = 0; i < size; ++i) {
    if (channels.inverse == Detail::rows) add_next(inverse[place[i]]);
    for (int j = 0; channels.inverse == Detail::matrix && j <= i; ++j)
      add_next(inverse[triangle_index(place[i], place[j])]);
  }
}

}  // namespace

SummedWeights TracedWeights::on_demand() {
  const auto compute = [this](const Channels& channels) {
    weights_.compute(
        fmt::format("{}+{}", channels.free_energy ? "free_energy" : "",
                    channels.inverse ? name_of(*channels.inverse) : ""),
        [&](const Multigraph& skeleton) {
          return cluster_terms(skeleton, embedding_.order, channels, embedding_.scale);
        },
        [&](std::vector<Integer>& sums, std::string_view row, const Canonical& form, VertexSet vertices, int sign) {
          add_part(sums, channels, row, form, vertices, sign);
        });
    return [this](const Multigraph& skeleton) { return weights_(skeleton); };
  };
  return {weights_.vertices(), compute};
}

}  // namespace lcse
