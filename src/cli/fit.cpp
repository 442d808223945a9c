#include "cli/commands.hpp"
#include "support/error.hpp"

namespace lcse::cli {

void fit_command(const Arguments& /*arguments*/) { throw Error("'fit' is not written yet"); }

}  // namespace lcse::cli
