#include "cli/commands.hpp"
#include "support/error.hpp"

namespace lcse::cli {

void export_command(const Arguments& /*arguments*/) { throw Error("'export' is not written yet"); }

}  // namespace lcse::cli
