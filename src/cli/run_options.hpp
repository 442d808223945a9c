// The options that `lcse run` and `lcse resume` share.
#pragma once

#include "cli/arguments.hpp"
#include "run/launch.hpp"

namespace lcse::cli {

void add_run_options(po::options_description& options);

/// Throws InputError for a value that makes no sense.
RunOptions read_run_options(const po::variables_map& values);

}  // namespace lcse::cli
