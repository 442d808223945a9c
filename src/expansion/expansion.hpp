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
struct Tracing;
/// The same with given choices for a model with one coupling (routes/one_coupling/split.hpp).
Results expand_tracing(const Tracing& tracing, const Model& model, const Orders& orders, Runner& runner,
                       const std::function<void(const Results&)>& on_order = {});

}  // namespace lcse
