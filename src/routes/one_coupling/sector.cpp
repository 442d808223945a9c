#include "routes/one_coupling/sector.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <string>
#include <utility>

#include "graphs/canonical.hpp"
#include "support/invariant.hpp"

namespace lcse {
namespace {

constexpr std::size_t columns_in_run = 16;

VertexSet permuted(VertexSet set, const Permutation& permutation) {
  VertexSet image = 0;
  for (const int vertex : Members(set)) image |= bit(permutation[vertex]);
  return image;
}

}  // namespace

// If marking one vertex or another gives the same canonical key, then the two labellings differ by an automorphism.
std::vector<Permutation> some_automorphisms(const Multigraph& skeleton) {
  std::vector<Permutation> found;
  std::map<std::string, Permutation> vertex_of_label;
  Multigraph marked = skeleton;
  for (int vertex = 0; vertex < skeleton.vertices; ++vertex) {
    marked.marked = bit(vertex);
    const Canonical form = canonical(marked);
    const auto [entry, is_new] = vertex_of_label.try_emplace(std::string(form.key.bytes()));
    Permutation permutation{};
    for (int other = 0; other < skeleton.vertices; ++other) {
      if (is_new) entry->second[form.label[other]] = other;
      permutation[other] = entry->second[form.label[other]];
    }
    if (!is_new && std::ranges::find(found, permutation) == found.end()) found.push_back(permutation);
  }
  return found;
}

Sector::Sector(const Multigraph& skeleton, std::span<const Permutation> automorphisms, int spins_down, int shift)
    : spins_(skeleton.vertices), shifted_edges_(skeleton.size - shift) {
  ensure(spins_ <= max_spins, "the rows of a sector can be numbered in 16 bits");
  const PerVertex<VertexSet> neighbours = skeleton.neighbours();
  std::array<std::vector<VertexSet>, max_moves + 1> by_moves;
  for (VertexSet state = 0; state < bit(spins_); ++state) {
    if (count_of(state) != spins_down) continue;
    int moves = 0;
    for (const int vertex : Members(state)) moves += count_of(neighbours[vertex] & ~state);
    by_moves[moves].push_back(state);
  }
  for (const std::vector<VertexSet>& states : by_moves) states_.insert(states_.end(), states.begin(), states.end());
  row_of_.resize(bit(spins_));
  for (std::size_t row = 0; row < rows(); ++row) row_of_[states_[row]] = row;
  list_moves(skeleton);
  choose_columns(automorphisms, 2 * spins_down == spins_);
}

void Sector::list_moves(const Multigraph& skeleton) {
  moves_.resize(rows() * skeleton.size + 1);
  first_move_.reserve(rows() + 1);
  std::uint32_t size = 0;
  for (const VertexSet state : states_) {
    for (const Edge edge : skeleton) {
      moves_[size] = row_of_[state ^ edge.ends()];
      size += (state >> edge.from ^ state >> edge.to) & 1;
    }
    first_move_.push_back(size);
  }
}

void Sector::choose_columns(std::span<const Permutation> automorphisms, bool reversal) {
  constexpr Row none = -1;
  orbit_of_.assign(rows(), none);
  std::vector<Row> orbit;
  const auto cover = [&](VertexSet state) {
    const Row row = row_of_[state];
    if (orbit_of_[row] != none) return;
    orbit_of_[row] = columns_.size();
    orbit.push_back(row);
  };
  const auto take = [&](Row row) {
    orbit.clear();
    cover(states_[row]);
    for (std::size_t next = 0; next < orbit.size(); ++next) {
      const VertexSet state = states_[orbit[next]];
      for (const Permutation& permutation : automorphisms) cover(permuted(state, permutation));
      if (reversal) cover(state ^ below(spins_));
    }
    if (!orbit.empty()) columns_.push_back({row, static_cast<std::uint32_t>(orbit.size())});
  };
  // Each run is filled breadth first from its first column.
  std::vector<std::size_t> seen_from(rows(), rows());
  std::vector<Row> queue;
  for (std::size_t start = 0; start < rows(); ++start) {
    if (orbit_of_[start] != none) continue;
    queue.assign(1, start);
    for (std::size_t next = 0; next < queue.size(); ++next) {
      take(queue[next]);
      if (columns_.size() % columns_in_run == 0) break;
      for (const Row row : moves(queue[next])) {
        if (std::exchange(seen_from[row], start) != start) queue.push_back(row);
      }
    }
  }
}

Shells::Shells(const Sector& sector, std::size_t block_size, int radius)
    : sector_(sector), block_size_(block_size), radius_(radius), distances_(sector.rows()), sorted_(sector.rows()) {}

void Shells::measure(std::size_t first_block) {
  std::ranges::fill(distances_, Bytes{} + static_cast<std::uint8_t>(radius_ + 1));
  const std::span columns = std::span(sector_.columns()).subspan(first_block * block_size_);
  for (std::size_t i = 0; i < std::min(columns.size(), batch * block_size_); ++i) {
    distances_[columns[i].row][i / block_size_] = 0;
  }
  for (int sweep = 0; sweep < radius_; ++sweep) {
    for (std::size_t row = 0; row < distances_.size(); ++row) {
      Bytes least = distances_[row];
      for (const Sector::Row next : sector_.moves(row)) {
        const Bytes through = distances_[next] + 1;
        least = through < least ? through : least;
      }
      distances_[row] = least;
    }
  }
}

void Shells::centre_on(std::size_t block) {
  if (block % batch == 0) measure(block);
  const auto* distance = reinterpret_cast<const std::uint8_t*>(distances_.data()) + block % batch;
  const std::size_t rows = sorted_.size();
  first_.fill(0);
  for (std::size_t row = 0; row < rows; ++row) ++first_[distance[row * batch] + 1];
  std::partial_sum(first_.begin(), first_.end(), first_.begin());
  auto next = first_;
  for (std::size_t row = 0; row < rows; ++row) sorted_[next[distance[row * batch]]++] = row;
}

}  // namespace lcse
