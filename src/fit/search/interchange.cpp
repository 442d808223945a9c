// Permutations are built place by place, and tested by predicting a few samples at couplings with no special relation.
#include "fit/search/interchange.hpp"

#include <cmath>

namespace lcse {
namespace {

using Permutation = std::vector<int>;

/// The predictions at three samples of each curve, for couplings in units of half their temperature.
class Fingerprint {
 public:
  explicit Fingerprint(Objective objective) : objective_(std::move(objective)) {
    const Problem& problem = *objective_.problem;
    objective_.quick = true;
    for (Part& part : objective_.parts) {
      part.samples = thinned(part.samples, 3);
      part.offsets.assign(part.samples.size(), 0.0);
      for (Sample& sample : part.samples) {
        sample.field *= 2 / sample.temperature;
        sample.temperature = 2;
      }
    }
    unit_ = 1 / std::max(problem.scale(Couplings(couplings(), 1.0)), 1e-9);
  }

  [[nodiscard]] std::size_t couplings() const { return objective_.problem->scale.couplings(); }

  [[nodiscard]] bool same(const Couplings& a, const Couplings& b) const {
    return std::ranges::equal(of(a), of(b), [](double x, double y) { return std::abs(x - y) <= 1e-10 * std::abs(x); });
  }

 private:
  [[nodiscard]] Vector of(const Couplings& couplings) const {
    Couplings parameters = objective_.problem->guess;
    for (std::size_t i = 0; i < parameters.size(); ++i) {
      parameters[i] = i < couplings.size() ? unit_ * couplings[i] : parameters[i] + 0.013 * static_cast<double>(i);
    }
    Vector values;
    for (const Vector& own : objective_.predict(parameters)) values.insert(values.end(), own.begin(), own.end());
    return values;
  }

  Objective objective_;
  double unit_ = 1;
};

double unrelated_value(std::size_t i) {
  return 0.5 + std::fmod(0.7548776662 * std::pow(static_cast<double>(i) + 1, 1.5), 0.5);
}

/// Whether the curves are the same with values on the first couplings as with them on those that `sources` names.
bool agrees_so_far(const Fingerprint& fingerprint, const Permutation& sources) {
  Couplings original(fingerprint.couplings(), 0.0);
  Couplings permuted = original;
  for (std::size_t i = 0; i < sources.size(); ++i) original[i] = permuted[sources[i]] = unrelated_value(i);
  return fingerprint.same(original, permuted);
}

/// Extends `sources` to a whole permutation that keeps the curves, if there is one within `budget` trials.
bool complete(const Fingerprint& fingerprint, Permutation& sources, int& budget) {
  if (--budget < 0 || !agrees_so_far(fingerprint, sources)) return false;
  if (sources.size() == fingerprint.couplings()) return true;
  for (int next = 0; next < static_cast<int>(fingerprint.couplings()); ++next) {
    if (std::ranges::find(sources, next) != sources.end()) continue;
    sources.push_back(next);
    if (complete(fingerprint, sources, budget)) return true;
    sources.pop_back();
  }
  return false;
}

Couplings permuted(const Couplings& parameters, const Permutation& sources) {
  Couplings result = parameters;
  for (std::size_t i = 0; i < sources.size(); ++i) result[i] = parameters[sources[i]];
  return result;
}

Couplings with_opposite(Couplings parameters, std::size_t coupling) {
  parameters[coupling] = -parameters[coupling];
  return parameters;
}

}  // namespace

Interchanges::Interchanges(const Objective& objective) {
  const Fingerprint fingerprint(objective);
  const std::size_t couplings = fingerprint.couplings();
  by_place_.resize(couplings);
  Couplings unrelated(couplings);
  for (std::size_t i = 0; i < couplings; ++i) unrelated[i] = unrelated_value(i);
  for (std::size_t place = 0; place < couplings; ++place) {
    if (fingerprint.same(unrelated, with_opposite(unrelated, place))) signless_.push_back(place);
    for (std::size_t source = place + 1; source < couplings; ++source) {
      Permutation sources(place);
      std::iota(sources.begin(), sources.end(), 0);
      sources.push_back(static_cast<int>(source));
      int budget = 1000;
      if (complete(fingerprint, sources, budget)) by_place_[place].push_back(sources);
    }
  }
}

Couplings Interchanges::standard_form(Couplings parameters, const Constraints& constraints) const {
  for (std::size_t place = 0; place < by_place_.size(); ++place) {
    const Couplings before = parameters;
    for (const Permutation& sources : by_place_[place]) {
      const Couplings image = permuted(before, sources);
      if (std::abs(image[place]) > std::abs(parameters[place]) && constraints.allow(image)) parameters = image;
    }
  }
  for (const std::size_t coupling : signless_) {
    const Couplings image = with_opposite(parameters, coupling);
    if (image[coupling] > 0 && constraints.allow(image)) parameters = image;
  }
  return parameters;
}

std::vector<Couplings> Interchanges::images(const Couplings& parameters, const Constraints& constraints,
                                            std::size_t limit) const {
  std::vector<Couplings> all{parameters};
  const auto add = [&](const Couplings& image) {
    const Couplings couplings = leading(image, by_place_.size());
    const bool is_new = std::ranges::none_of(all, [&](const Couplings& other) {
      Couplings difference = couplings;
      add_scaled(difference, -1, other);
      return dot(difference, difference) <= 1e-4 * dot(couplings, couplings);
    });
    if (all.size() <= limit && is_new && constraints.allow(image)) all.push_back(image);
  };
  for (std::size_t i = 0; i < all.size(); ++i) {
    for (const std::vector<Permutation>& permutations : by_place_) {
      for (const Permutation& sources : permutations) add(permuted(all[i], sources));
    }
    for (const std::size_t coupling : signless_) add(with_opposite(all[i], coupling));
  }
  return {all.begin() + 1, all.end()};
}

}  // namespace lcse
