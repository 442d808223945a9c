// Reading a file's contents with options as a user types them.
#pragma once

#include <algorithm>
#include <boost/program_options/parsers.hpp>
#include <string>
#include <vector>

#include "catch.hpp"
#include "formats/measurements/measurement.hpp"
#include "support/error.hpp"

namespace lcse::test {

/// From "--mass 20 --unit 'emu/g'".
inline MeasurementOptions options_from(const std::string& arguments) {
  const std::vector<std::string> words = boost::program_options::split_unix(arguments);
  MeasurementOptions options;
  for (std::size_t i = 0; i + 1 < words.size(); i += 2) {
    if (!set_measurement_option(options, words[i].substr(2), words[i + 1])) FAIL("no option " + words[i]);
  }
  return options;
}

inline MeasuredFile read_file(const std::string& bytes, const std::string& arguments = "",
                              const std::string& name = "data") {
  return read_measured_file(name, bytes, options_from(arguments));
}

inline std::vector<double> each(const MeasuredCurve& curve, double MeasuredPoint::*member) {
  std::vector<double> values(curve.points.size());
  std::ranges::transform(curve.points, values.begin(), [&](const MeasuredPoint& point) { return point.*member; });
  return values;
}

/// The one susceptibility curve of a file.
struct ChiCurve {
  std::vector<double> temperatures;
  std::vector<double> chi;
  std::vector<double> errors;
  std::vector<std::string> notes;  ///< and warnings
};

inline ChiCurve read_data(const std::string& bytes, const std::string& arguments = "") {
  const MeasuredFile file = read_file(bytes, arguments);
  REQUIRE(file.curves.size() == 1);
  const MeasuredCurve& curve = file.curves.front();
  REQUIRE(curve.kind == CurveKind::susceptibility);
  std::vector<double> errors = each(curve, &MeasuredPoint::error);
  std::erase(errors, 0);
  std::vector<std::string> notes = file.notes;
  notes.insert(notes.end(), file.warnings.begin(), file.warnings.end());
  return {each(curve, &MeasuredPoint::temperature), each(curve, &MeasuredPoint::value), errors, notes};
}

/// The message of the InputError that reading ends in.
inline std::string refusal(const std::string& bytes, const std::string& arguments = "",
                           const std::string& name = "data") {
  try {
    read_file(bytes, arguments, name);
  } catch (const InputError& error) {
    return error.what();
  }
  return "it was read";
}

template <class Read>
std::string notes_of(const Read& read) {
  std::string text;
  for (const std::string& note : read.notes) text += note + '\n';
  return text;
}

inline std::string warnings_of(const MeasuredFile& file) {
  std::string text;
  for (const std::string& warning : file.warnings) text += warning + '\n';
  return text;
}

/// Equal to a part in a million, however small the values.
inline auto close_to(const std::vector<double>& values) { return Catch::Matchers::Approx(values).epsilon(1e-6); }

}  // namespace lcse::test
