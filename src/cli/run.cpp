#include "cli/commands.hpp"
#include "support/error.hpp"

namespace lcse::cli {

void run_command(const Arguments& /*arguments*/) { throw Error("'run' is not written yet"); }

}  // namespace lcse::cli
