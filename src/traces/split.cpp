#include "traces/split.hpp"

namespace lcse {

int traced_vertices(int order, int most_loops) { return order - most_loops < 2 ? 0 : order - most_loops; }

}  // namespace lcse
