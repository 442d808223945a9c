// An expansion with the shape of the real one and none of its cost, for testing what runs it.
#pragma once

#include "run/launch.hpp"

namespace lcse::test {

/// Every kind of step in every order, with results that change if any item is lost or counted twice.
Results toy_expand(const Model& model, const Orders& orders, Runner& runner,
                   const std::function<void(const Results&)>& on_order);

/// Calls `before` ahead of every task of `expansion`, in the thread that computes it.
using TaskWatcher = std::function<void(const Step& step, std::size_t begin, std::size_t end)>;
Expander watched(const Expander& expansion, const TaskWatcher& before);

}  // namespace lcse::test
