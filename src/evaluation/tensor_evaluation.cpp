// A component off the diagonal may start at any order and change sign, which defeats its approximants. So it comes from
// two susceptibilities, which are positive: chi_xy = (chi along 1,1,0  -  chi along 1,-1,0) / 2.
#include "evaluation/tensor_evaluation.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <string>

namespace lcse {

void add_tensor(Evaluation& evaluation, const Results& results) {
  const auto is_there = [&](std::string_view name) {
    if (depends_on_k(evaluation.request.quantity)) return !results.model.is_isotropic();
    if (results.clusters) return !results.model.is_isotropic() || results.model.has_g();
    return required_series(results, "susceptibility", 0).components.contains(std::string(name));
  };
  EvalRequest request = evaluation.request;
  request.whole_tensor = request.single_approximants = false;
  const auto add_to_component = [&](const std::array<double, 3>& axis, double weight) {
    request.axes = {axis};
    const std::vector<EvalPoint> along = evaluate(request, results).points;
    for (std::size_t index = 0; index < along.size(); ++index) {
      EvalPoint& point = evaluation.points[index];
      point.tensor.back().value += weight * along[index].estimate.value;
      point.tensor.back().spread += std::abs(weight) * along[index].estimate.spread;
      point.trusted_above = std::max(point.trusted_above, along[index].trusted_above);
    }
  };
  for (const std::string_view name : tensor_components) {
    for (EvalPoint& point : evaluation.points) point.tensor.push_back({0, 0});
    std::array<double, 3> axis{};
    if (name[0] == name[1]) {
      axis.at(name[0] - 'x') = 1;
      add_to_component(axis, 1);
    } else if (is_there(name)) {
      for (const double sign : {1, -1}) {
        axis.at(name[0] - 'x') = std::numbers::sqrt2 / 2;
        axis.at(name[1] - 'x') = sign * std::numbers::sqrt2 / 2;
        add_to_component(axis, sign / 2);
      }
    }
  }
}

}  // namespace lcse
