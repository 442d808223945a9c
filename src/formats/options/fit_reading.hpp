// Reads the data files of a fit in the light of its model.
#pragma once

#include "formats/options/fit_options.hpp"

namespace lcse {

/// One for each of the request's files. Their directions have the model's Cartesian axes, and their h, k and l refer to
/// the model's vectors. Throws InputError, with the option that would settle it, for anything unclear.
std::vector<MeasuredFile> read_fit_files(const FitRequest& request, const Model& model);

}  // namespace lcse
