// The stages graphs, weights, reduce and embed, order by order.
#pragma once

#include <functional>

#include "series/results.hpp"
#include "support/step.hpp"

namespace lcse {

/// Computes the series of a model. `on_order` gets the results so far each time that all series have gained an order.
Results expand(const Model& model, const Orders& orders, Runner& runner,
               const std::function<void(const Results&)>& on_order = {});

}  // namespace lcse
