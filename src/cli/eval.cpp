#include "cli/commands.hpp"
#include "support/error.hpp"

namespace lcse::cli {

void eval_command(const Arguments& /*arguments*/) { throw Error("'eval' is not written yet"); }

}  // namespace lcse::cli
