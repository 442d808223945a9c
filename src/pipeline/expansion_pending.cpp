#include "pipeline/expansion.hpp"
#include "support/error.hpp"

namespace lcse {

[[gnu::weak]] Results expand(const Model& /*model*/, const Orders& /*orders*/, Runner& /*runner*/,
                             const std::function<void(const Results&)>& /*on_order*/) {
  throw Error("the expansion is not written yet");
}

}  // namespace lcse
