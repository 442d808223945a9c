// The groups /model and /series of a results file, as docs/results-file.md describes them.
#pragma once

#include "series/results.hpp"
#include "store/dataset.hpp"

namespace lcse {

Datasets encode_model(const Model& model);
Model decode_model(const Datasets& datasets);

/// The series that `results` has, without its model.
Datasets encode_series(const Results& results);
Results decode_series(const Datasets& datasets, const Model& model);

/// The order of each series that `results` has.
Orders orders_of(const Results& results);

}  // namespace lcse
