// The subcommands, one source file each. They get the arguments after their name, and report failure by throwing.
#pragma once

#include "cli/arguments.hpp"

namespace lcse::cli {

void run_command(const Arguments& arguments);
void resume_command(const Arguments& arguments);
void status_command(const Arguments& arguments);
void export_command(const Arguments& arguments);
void eval_command(const Arguments& arguments);
void data_command(const Arguments& arguments);
void fit_command(const Arguments& arguments);
void lattice_command(const Arguments& arguments);

}  // namespace lcse::cli
