// From a request to what the mathematics needs: conditions on the model's parameters, and weighted curves.
#pragma once

#include "formats/options/fit_options.hpp"

namespace lcse {

/// Throws InputError for a mistake. The model's spin must not be symbolic.
FitSettings fit_settings(const FitRequest& request, const Model& model);

/// Where curves came from.
struct DataSource {
  std::string name;
  std::vector<std::string> notes;
};

struct FitData {
  std::vector<Curve> curves;
  std::vector<DataSource> sources;  ///< one for each file
  std::vector<std::string> warnings;
};

/// Throws InputError, with the option that would settle it, for anything unclear.
FitData fit_data(const FitRequest& request, const Model& model);

}  // namespace lcse
