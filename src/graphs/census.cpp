#include "graphs/census.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "graphs/canonical.hpp"

namespace lcse {

std::string Census::name(const char* contents) const {
  const char* closure = closure_ == Closure::closed ? "closed" : "leafless";
  return fmt::format("graphs/{}_{}/{}", closure, contents, order_);
}

void Census::advance(const FitsLattice& fits) {
  ++order_;
  // A skeleton arises from several smaller ones, so candidates are pooled before the costly test.
  const auto extend = [&](std::size_t item, Table& rows) {
    const std::string_view parent = item < skeletons_.size() ? skeletons_[item] : std::string_view();
    for_each_extension(Multigraph::from_key(parent), closure_, order_,
                       [&](const Multigraph& child) { rows.insert(canonical(child).key.bytes()); });
  };
  runner_.run({Stage::graphs, order_, name("candidates"), Merge::collect, skeletons_.size() + 1, each_item(extend)});

  const Table& candidates = runner_.table(name("candidates"));
  const auto test = [&](std::size_t item, Table& rows) {
    if (fits(Multigraph::from_key(candidates[item].key))) rows.insert(candidates[item].key);
  };
  if (!runner_.finished(name("skeletons"))) {
    runner_.run({Stage::graphs, order_, name("skeletons"), Merge::collect, candidates.size(), each_item(test)});
  }
  runner_.discard(name("candidates"));

  const Table& found = runner_.table(name("skeletons"));
  for (std::size_t row = 0; row < found.size(); ++row) skeletons_.push_back(found[row].key);
  std::ranges::stable_sort(skeletons_, std::greater(), vertices_of_key);
}

MultigraphList Census::multigraphs(int above) {
  const auto list = [&](std::size_t item, Table& rows) {
    const Multigraph skeleton = Multigraph::from_key(skeletons_[item]);
    if (skeleton.vertices <= above) return;
    for_each_multigraph(least_multigraph(skeleton), order_, [&](const Multigraph& graph) {
      rows.insert(canonical(graph).key.bytes(), graph.key().bytes());
    });
  };
  const std::string part = above > 0 ? fmt::format("/above{}", above) : "";
  const std::string table = name("multigraphs") + part;
  runner_.run({Stage::graphs, order_, table, Merge::collect, skeletons_.size(), each_item(list), true});
  return {runner_.table(table), std::to_string(order_) + part};
}

}  // namespace lcse
