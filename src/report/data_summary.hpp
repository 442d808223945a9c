// The curves of a data file as they were read: in words, as a picture, and as a clean table.
#pragma once

#include <string>

#include "formats/measurements/measurement.hpp"
#include "report/picture.hpp"

namespace lcse {

/// A line for each curve, and then the notes.
std::string data_text(const std::string& name, const MeasuredFile& file);

Picture data_picture(const std::string& name, const MeasuredFile& file);

/// A row for each point, per mole of spins. It is read back as the same curves, with no options.
std::string data_csv(const MeasuredFile& file);

}  // namespace lcse
