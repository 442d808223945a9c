// A field along n acts on the spins as h = |n . g| mu_B B, and their moment along it is |n . g| <Sz>. With isotropic
// bonds a direction matters through that g alone, so a powder is an average over the values of g.
#include "observables/series/field_method.hpp"

#include <algorithm>
#include <numbers>

#include "observables/common/missing_series.hpp"
#include "observables/common/moments.hpp"
#include "observables/series/field_thermodynamics.hpp"

namespace lcse {
namespace {

struct WeightedG {
  double g;
  double weight;
};

/// A few values of g that stand for all directions: a function of g is interpolated between Chebyshev's points, and
/// the weight of each is the mean of its Lagrange polynomial. A wider range of g gets more points.
std::vector<WeightedG> values_of_g(const std::array<std::array<double, 3>, 3>& matrix,
                                   const std::vector<WeightedDirection>& directions) {
  std::vector<WeightedG> all;
  all.reserve(directions.size());
  for (const auto& [direction, weight] : directions) all.push_back({g_along(matrix, direction), weight});
  const auto [low, high] = std::ranges::minmax(all, {}, &WeightedG::g);
  if (high.g - low.g <= 1e-9 * high.g) return {{high.g, 1}};

  std::vector<WeightedG> nodes(3 + static_cast<int>(8 * (1 - low.g / high.g)));
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const double angle = std::numbers::pi * (static_cast<double>(i) + 0.5) / static_cast<double>(nodes.size());
    nodes[i].g = (high.g + low.g + (high.g - low.g) * std::cos(angle)) / 2;
  }
  for (WeightedG& node : nodes) {
    for (auto [g, weight] : all) {
      for (const WeightedG& other : nodes) weight *= &other == &node ? 1 : (g - other.g) / (node.g - other.g);
      node.weight += weight;
    }
  }
  return nodes;
}

/// The single approximants of the terms belong to different series, so a sum has none.
void add_to_average(Predicted& sum, const Predicted& term) {
  sum.estimate.value += term.estimate.value;
  sum.add_bias(term.estimate.spread);
  sum.size += term.size;
  if (term.bare_series) sum.bare_series = sum.bare_series.value_or(0) + *term.bare_series;
}

class FieldMethod : public Method {
 public:
  FieldMethod(const Results& results, const Question& question, const Series& series)
      : model_(results.model),
        question_(question),
        directions_(directions_over(model_.has_g() ? question.axes : FieldAxes{{0, 0, 1}}, 6)),
        scale_(model_),
        series_(series, model_),
        terms_(static_cast<double>(series.terms.size())) {}

  [[nodiscard]] Evaluator at(const Couplings& couplings, const Effort& effort) const override {
    const FieldCurves curves(series_, question_.pade, scale_.blank_series(couplings, question_.pade), couplings,
                             effort);
    return [quantity = question_.quantity, in_field = question_.in_field, curves,
            nodes = values_of_g(g_matrix(model_, 0, couplings), directions_)](const Conditions& point) {
      Predicted sum;
      for (const auto& [g, weight] : nodes) {
        Predicted term = curves.best(quantity, point.temperature, in_field ? g * point.field : 0);
        term.scale(weight * std::pow(g, powers_of_moment(quantity)));
        if (nodes.size() == 1) return term;
        add_to_average(sum, term);
      }
      return sum;
    };
  }

  [[nodiscard]] double cost(std::size_t points) const override {
    constexpr double sums_for_a_point = 5;
    return terms_ +
           static_cast<double>(points) * (directions_.size() > 1 ? 4 : 1) * sums_for_a_point * approximants_cost;
  }

  [[nodiscard]] bool sums_each_point() const override { return true; }
  [[nodiscard]] bool knows_field() const override { return true; }
  [[nodiscard]] std::string_view series() const override { return "field"; }
  [[nodiscard]] int order() const override { return series_.order(); }

 private:
  Model model_;
  Question question_;
  std::vector<WeightedDirection> directions_;
  EnergyScale scale_;
  FieldSeries series_;
  double terms_;
};

}  // namespace

bool field_commutes(const Model& model, const FieldAxes& axes) {
  return model.is_isotropic() || (axes.size() == 1 && std::abs(axes[0][2]) > 1 - 1e-9);
}

MethodPointer field_method(const Results& results, const Question& question) {
  const bool axes_matter = question.in_field || powers_of_moment(question.quantity) > 0;
  if (axes_matter && !field_commutes(results.model, question.axes)) {
    throw MissingSeries(
        "an anisotropic magnet has a series in a field only along z, where the field commutes with H, and any other "
        "field needs clusters",
        "clusters", 1);
  }
  return std::make_shared<FieldMethod>(results, question, required_series(results, "field", 2));
}

}  // namespace lcse
