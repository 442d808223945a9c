#include "cli/commands.hpp"
#include "support/error.hpp"

namespace lcse::cli {

void resume_command(const Arguments& /*arguments*/) { throw Error("'resume' is not written yet"); }

}  // namespace lcse::cli
