#include "cli/commands.hpp"
#include "support/error.hpp"

namespace lcse::cli {

void lattice_command(const Arguments& /*arguments*/) { throw Error("'lattice' is not written yet"); }

}  // namespace lcse::cli
