// Reading a file's contents with options as a user types them.
#pragma once

#include <boost/program_options.hpp>
#include <catch2/catch.hpp>

#include "formats/measurements/measurement.hpp"
#include "support/error.hpp"

namespace lcse::test {

inline Measurement read_data(const std::string& bytes, const std::string& arguments = "") {
  namespace po = boost::program_options;
  po::options_description description;
  add_measurement_options(description);
  po::variables_map values;
  po::store(po::command_line_parser(po::split_unix(arguments)).options(description).run(), values);
  return read_measurement("data", bytes, measurement_options(values));
}

/// The message of the InputError that reading ends in.
inline std::string refusal(const std::string& bytes, const std::string& arguments = "") {
  try {
    read_data(bytes, arguments);
  } catch (const InputError& error) {
    return error.what();
  }
  return "it was read";
}

inline std::string notes_of(const Measurement& measurement) {
  std::string text;
  for (const std::string& note : measurement.notes) text += note + '\n';
  return text;
}

/// Equal to a part in a million, however small the values.
inline auto close_to(const std::vector<double>& values) { return Catch::Approx(values).epsilon(1e-6); }

}  // namespace lcse::test
