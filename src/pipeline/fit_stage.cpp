#include "pipeline/fit_stage.hpp"

#include "support/error.hpp"

namespace lcse {

void check_fit(const FitRequest& /*request*/, const Model& /*model*/) { throw Error("'fit' is not written yet"); }

FitOutput compute_fit(const FitRequest& /*request*/, const Results& /*results*/) {
  throw Error("'fit' is not written yet");
}

void deliver_fit(const FitRequest& /*request*/, const FitOutput& /*output*/) {
  throw Error("'fit' is not written yet");
}

}  // namespace lcse
