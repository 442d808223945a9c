// Warnings that a curve may not be what the fit takes it for.
#pragma once

#include "fit/fit.hpp"

namespace lcse {

/// Whether chi depends on the direction of the field.
bool tells_directions_apart(const Model& model);

/// Adds them to the fit's warnings.
void doubt_the_curves(Fit& fit);

}  // namespace lcse
