#include "observables/scattering/pair_classes.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "model/geometry.hpp"
#include "model/symmetry.hpp"

namespace lcse {
namespace {

bool points_forward(const Correlator& pair) {
  return pair.from < pair.to || (pair.from == pair.to && pair.cell >= Cell(pair.cell.size()));
}

int first_order(const Polynomial& terms, int couplings) {
  int first = limits::order + 1;
  for (const auto& [powers, coefficient] : terms) first = std::min(first, order_of(powers, couplings));
  return first;
}

}  // namespace

PairClasses::PairClasses(const Model& model, const Series& series)
    : sites_(static_cast<int>(model.lattice.sites.size())) {
  if (series.correlators.empty()) return;
  const std::vector<int> orbit_of = Symmetry(Adjacency(model.lattice)).site_orbit;
  const bool is_scalar = model.is_isotropic();  // a tensor is transposed when its pair is reversed
  std::map<std::tuple<int, std::pair<int, int>, const Polynomial&>, std::vector<std::size_t>> members;
  for (std::size_t i = 0; i < series.correlators.size(); ++i) {
    const Correlator& pair = series.correlators[i];
    if (!points_forward(pair)) continue;
    const int order = first_order(pair.terms, static_cast<int>(model.lattice.couplings.size()));
    std::pair orbits(orbit_of[pair.from], orbit_of[pair.to]);
    if (is_scalar && orbits.first > orbits.second) std::swap(orbits.first, orbits.second);
    if (order <= series.order) members[{order, orbits, pair.terms}].push_back(i);
  }
  for (const auto& [key, indices] : members) {
    const Correlator& example = series.correlators[indices.front()];
    const int order = std::get<0>(key);
    const double share = order == 0 ? 0.5 : 1;
    for (const std::size_t index : indices) {
      const auto& [from, to, cell, terms] = series.correlators[index];
      if (index == indices.front() || sets_.back().from != from || sets_.back().to != to) {
        sets_.push_back({classes_.size(), from, to, {}, share});
      }
      add_scaled(sets_.back().steps.emplace_back(position_of(model.lattice, to, cell)), -1,
                 model.lattice.sites[from].position);
    }
    classes_.push_back({indices.front(), order, example.from, example.to, share * static_cast<double>(indices.size())});
  }
}

std::size_t PairClasses::up_to(int order) const {
  return std::ranges::upper_bound(classes_, order, {}, &Class::order) - classes_.begin();
}

PairClasses::Phases PairClasses::phases(const Probe& probe, std::size_t count) const {
  Phases sums;
  for (const Set& set : sets_) {
    if (set.of_class >= count) break;
    std::complex<double> sum = 0;
    for (const Vector& step : set.steps) {
      const double angle = probe.is_powder ? probe.k.front() * norm(step) : dot(step, probe.k);
      sum += angle == 0 ? 1 : probe.is_powder ? std::sin(angle) / angle : std::polar(1.0, angle);
    }
    sums.push_back(set.share * sum);
  }
  return sums;
}

}  // namespace lcse
