// --ground-state and --ground-energy.
#pragma once

#include <boost/program_options/options_description.hpp>

#include "formats/options/option_values.hpp"
#include "resummation/ground_state.hpp"

namespace lcse {

void add_ground_state_options(boost::program_options::options_description& description);

/// The value of --ground-state.
HeatLaw heat_law_option(const std::string& text);

std::optional<GroundState> ground_state_option(const OptionValues& values);

}  // namespace lcse
