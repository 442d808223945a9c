// Declares an option that takes text. `name` stands for that text in the help, as FILE does in --plot FILE.
#pragma once

#include <boost/program_options/value_semantic.hpp>
#include <string>
#include <vector>

namespace lcse {

inline boost::program_options::value_semantic* one_value(const char* name) {
  return boost::program_options::value<std::string>()->value_name(name);
}

/// The option may be repeated.
inline boost::program_options::value_semantic* many_values(const char* name) {
  return boost::program_options::value<std::vector<std::string>>()->value_name(name);
}

}  // namespace lcse
