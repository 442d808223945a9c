// Permutations are built place by place, and tested by evaluating the series at couplings with no special relation.
#include "fit/interchange.hpp"

#include <cmath>

namespace lcse {
namespace {

using Permutation = std::vector<int>;

/// Whether the series is the same with values on the first couplings as with them on those that `sources` names.
bool agrees_so_far(const NumericSeries& series, const Permutation& sources, std::size_t couplings) {
  Couplings original(couplings, 0.0);
  Couplings permuted(couplings, 0.0);
  for (std::size_t i = 0; i < sources.size(); ++i) {
    original[i] = permuted[sources[i]] = 0.5 + std::fmod(0.7548776662 * std::pow(i + 1.0, 1.5), 0.5);
  }
  return std::ranges::equal(series.at(original, 1), series.at(permuted, 1),
                            [](double a, double b) { return std::abs(a - b) <= 1e-9 * std::abs(a) + 1e-15; });
}

/// Extends `sources` to a whole permutation that keeps the series, if there is one within `budget` trials.
bool complete(const NumericSeries& series, Permutation& sources, std::size_t couplings, int& budget) {
  if (--budget < 0 || !agrees_so_far(series, sources, couplings)) return false;
  if (sources.size() == couplings) return true;
  for (int next = 0; next < static_cast<int>(couplings); ++next) {
    if (std::ranges::find(sources, next) != sources.end()) continue;
    sources.push_back(next);
    if (complete(series, sources, couplings, budget)) return true;
    sources.pop_back();
  }
  return false;
}

Couplings permuted(const Couplings& couplings, const Permutation& sources) {
  Couplings result;
  for (const int source : sources) result.push_back(couplings[source]);
  return result;
}

}  // namespace

Interchanges::Interchanges(const NumericSeries& series, std::size_t couplings) : by_place_(couplings) {
  for (std::size_t place = 0; place < couplings; ++place) {
    for (std::size_t source = place + 1; source < couplings; ++source) {
      Permutation sources(place);
      std::iota(sources.begin(), sources.end(), 0);
      sources.push_back(static_cast<int>(source));
      int budget = 1000;
      if (complete(series, sources, couplings, budget)) by_place_[place].push_back(sources);
    }
  }
}

Couplings Interchanges::standard_form(Couplings couplings, const Constraints& constraints) const {
  for (std::size_t place = 0; place < by_place_.size(); ++place) {
    const Couplings before = couplings;
    for (const Permutation& sources : by_place_[place]) {
      const Couplings image = permuted(before, sources);
      if (std::abs(image[place]) > std::abs(couplings[place]) && constraints.allow(image)) couplings = image;
    }
  }
  return couplings;
}

std::vector<Couplings> Interchanges::images(const Couplings& couplings, const Constraints& constraints,
                                            std::size_t limit) const {
  std::vector<Couplings> all{couplings};
  const auto is_new = [&](const Couplings& image) {
    return std::ranges::none_of(all, [&](Couplings difference) {
      add_scaled(difference, -1, image);
      return dot(difference, difference) <= 1e-4 * dot(image, image);
    });
  };
  for (std::size_t i = 0; i < all.size(); ++i) {
    for (const std::vector<Permutation>& permutations : by_place_) {
      for (const Permutation& sources : permutations) {
        const Couplings image = permuted(all[i], sources);
        if (all.size() <= limit && is_new(image) && constraints.allow(image)) all.push_back(image);
      }
    }
  }
  return {all.begin() + 1, all.end()};
}

}  // namespace lcse
