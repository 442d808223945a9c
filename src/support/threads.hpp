// A loop over independent items on several threads.
#pragma once

#include <cstddef>
#include <functional>

namespace lcse {

/// Calls `body` for 0 to count - 1, in no fixed order, and passes on an exception that it throws.
void for_each_index(std::size_t count, int threads, const std::function<void(std::size_t)>& body);

}  // namespace lcse
