#include "model/neighbours.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <tuple>

#include "model/geometry.hpp"
#include "support/error.hpp"
#include "support/limits.hpp"

namespace lcse {
namespace {

constexpr std::size_t most_pairs = 8 * limits::bonds;  // all pairs of the largest cluster
constexpr double most_trials = 2e7;

[[noreturn]] void refuse_search() {
  throw InputError(
      "too many pairs of sites to search; ask for fewer neighbours, or use a smaller or less slanted cell");
}

class PairSearch {
 public:
  explicit PairSearch(const Lattice& lattice)
      : lattice_(lattice), frame_(lattice.vectors, static_cast<int>(lattice.sites.front().position.size())) {}

  std::vector<Neighbours> within(double cutoff) {
    std::vector<Neighbours> found;
    for (int from = 0; from < std::ssize(lattice_.sites); ++from) {
      for (int to = from; to < std::ssize(lattice_.sites); ++to) add_images(from, to, cutoff, found);
    }
    std::stable_sort(found.begin(), found.end(), [](const auto& a, const auto& b) { return a.distance < b.distance; });
    return found;
  }

 private:
  /// Sets the box of cells outside which `separation_` plus a translation is longer than `cutoff`. False if it is
  /// empty.
  bool set_box(double cutoff) {
    low_.clear();
    high_.clear();
    double cells = 1;
    for (int i = 0; i < lattice_.dimension(); ++i) {
      const double centre = -dot(frame_.dual(i), separation_);
      const double reach = cutoff * norm(frame_.dual(i)) + 1e-9;
      if (std::abs(centre) + reach > limits::cell_offset) refuse_search();
      low_.push_back(static_cast<int>(std::ceil(centre - reach)));
      high_.push_back(static_cast<int>(std::floor(centre + reach)));
      cells *= high_[i] - low_[i] + 1;
    }
    trials_ += std::max(cells, 0.25);
    if (trials_ > most_trials) refuse_search();
    return cells > 0;
  }

  void add_images(int from, int to, double cutoff, std::vector<Neighbours>& found) {
    separation_ = lattice_.sites[to].position;
    add_scaled(separation_, -1, lattice_.sites[from].position);
    if (!set_box(cutoff)) return;
    const Cell home(low_.size(), 0);
    Cell cell = low_;
    Point vector;
    do {
      if (from == to && cell <= home) continue;
      vector = separation_;
      for (std::size_t i = 0; i < cell.size(); ++i) add_scaled(vector, cell[i], lattice_.vectors[i]);
      if (norm(vector) <= cutoff * (1 + 1e-9)) found.push_back({{from, to, cell}, norm(vector)});
      if (found.size() > most_pairs) refuse_search();
    } while (next_cell(cell, low_, high_));
  }

  const Lattice& lattice_;
  Frame frame_;
  double trials_ = 0;
  Point separation_;
  Cell low_;
  Cell high_;
};

/// How far the distance can be off when vectors and fractional coordinates are rounded to three digits.
double rounding_error(const Lattice& lattice, const Neighbours& pair) {
  double error = 2e-3 * pair.distance;
  if (pair.bond.from == pair.bond.to) return error;
  const Point vector = bond_vector(lattice, pair.bond);
  for (const Point& axis : lattice.vectors) error += 1e-3 * std::abs(dot(axis, vector)) / pair.distance;
  return error;
}

/// Numbers the shells of `pairs`, and drops all past the first `count`. Returns whether there were any such.
bool sort_into_shells(const Lattice& lattice, std::vector<Neighbours>& pairs, int count,
                      std::optional<double> tolerance) {
  const auto alike = [&](const Neighbours& near, const Neighbours& far) {
    const double allowed = tolerance ? *tolerance : rounding_error(lattice, near) + rounding_error(lattice, far);
    return far.distance - near.distance <= allowed + 1e-9 * far.distance;
  };
  std::size_t first = 0;
  int shell = 0;
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    if (pairs[i].distance < 1e-12) {
      throw InputError(fmt::format(
          "sites '{}' and '{}' lie at the same place{}; move or remove one", lattice.sites[pairs[i].bond.from].name,
          lattice.sites[pairs[i].bond.to].name,
          lattice.vectors.empty() ? "" : ", up to whole cells: positions are fractions of the vectors, not Cartesian"));
    }
    if (!alike(pairs[first], pairs[i])) {
      if (alike(pairs[i - 1], pairs[i])) {
        throw InputError(
            fmt::format("the distances from {:.5g} to {:.5g} do not fall into clear shells; set 'tolerance'",
                        pairs[first].distance, pairs[i].distance));
      }
      first = i;
      if (++shell == count) {
        pairs.resize(i);
        return true;
      }
    }
    pairs[i].bond.coupling = shell;
  }
  return false;
}

}  // namespace

std::vector<Neighbours> neighbours_within(const Lattice& lattice, double cutoff) {
  return PairSearch(lattice).within(cutoff);
}

std::vector<Bond> neighbour_shells(const Lattice& lattice, int count, std::optional<double> tolerance) {
  double cutoff = HUGE_VAL;
  for (const Point& vector : lattice.vectors) cutoff = std::min(cutoff, norm(vector) / lattice.sites.size());
  PairSearch search(lattice);
  std::vector<Neighbours> pairs = search.within(cutoff);
  // A shell is complete once the next one has been seen.
  while (!sort_into_shells(lattice, pairs, count, tolerance) && lattice.dimension() > 0) {
    if (pairs.size() > limits::bonds) {
      throw InputError(fmt::format("these shells have more than the limit of {} bonds; ask for fewer{}", limits::bonds,
                                   tolerance ? ", or lower 'tolerance'" : ""));
    }
    cutoff *= std::pow(4, 1.0 / (1 + lattice.dimension()));
    pairs = search.within(cutoff);
  }
  const int found = pairs.empty() ? 0 : pairs.back().bond.coupling + 1;
  if (found < count) throw InputError(fmt::format("this cluster has only {} neighbour shells; ask for fewer", found));
  std::vector<Bond> bonds;
  bonds.reserve(pairs.size());
  for (const Neighbours& pair : pairs) bonds.push_back(pair.bond);
  std::sort(bonds.begin(), bonds.end(), [](const Bond& a, const Bond& b) {
    return std::tie(a.coupling, a.from, a.to, a.cell) < std::tie(b.coupling, b.from, b.to, b.cell);
  });
  return bonds;
}

}  // namespace lcse
