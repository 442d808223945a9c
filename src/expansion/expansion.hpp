// The stages graphs, weights, reduce and embed, order by order.
#pragma once

#include <functional>

#include "model/results.hpp"
#include "support/step.hpp"

namespace lcse {

/// Computes the series of a model. `on_order` gets the results so far each time that all series have gained an order.
Results expand(const Model& model, const Orders& orders, Runner& runner,
               const std::function<void(const Results&)>& on_order = {});

enum class Cutting : std::uint8_t;
/// The same with a given rule for cutting skeletons (embed/cut.hpp), to check one way of embedding against the other.
Results expand_cutting(Cutting cutting, const Model& model, const Orders& orders, Runner& runner);
/// The same with a given split between the two ways to weigh a model with one coupling (traces/split.hpp): multigraphs
/// with more loops than this are left to traces. A number as high as the order leaves them none.
Results expand_tracing(int most_loops, const Model& model, const Orders& orders, Runner& runner);

}  // namespace lcse
