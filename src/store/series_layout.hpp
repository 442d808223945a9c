// The groups /model and /series of a results file, as docs/results-file.md describes them.
#pragma once

#include "model/results.hpp"
#include "store/dataset.hpp"

namespace lcse {

class Snapshot;

Datasets encode_model(const Model& model);
Model decode_model(const Datasets& datasets);

/// The series of `results` that go beyond the orders `stored`, without the model.
Datasets encode_series(const Results& results, const Orders& stored = {});
Results decode_series(const Datasets& datasets, const Model& model);

/// The order of each series in a file, without reading any terms.
Orders orders_of(const Snapshot& file);

}  // namespace lcse
