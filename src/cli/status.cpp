#include "cli/commands.hpp"
#include "support/error.hpp"

namespace lcse::cli {

void status_command(const Arguments& /*arguments*/) { throw Error("'status' is not written yet"); }

}  // namespace lcse::cli
