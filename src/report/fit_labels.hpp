// The words on the pictures of a fit, in the marks of label.hpp.
#pragma once

#include "fit/fit.hpp"

namespace lcse {

struct KindLabels {
  const char* title;
  std::string noun;
  const char* x;
  const char* y;
};

KindLabels labels_of(CurveKind kind);

/// What tells the panel of a lone curve from others of its kind: " at 5 K", " in 9 T", ", field along z".
std::string conditions_of(const Curve& curve);

/// "Fit of the susceptibility and isotherms"
std::string fit_title(const Fit& fit);

/// The field of a sweep in temperature, as the user wrote it.
std::string field_of(const Curve& curve);

}  // namespace lcse
