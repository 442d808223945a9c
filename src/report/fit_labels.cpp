#include "report/fit_labels.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "report/label.hpp"

namespace lcse {

KindLabels labels_of(CurveKind kind) {
  const CurveKindFacts& facts = facts_of(kind);
  if (facts.swept == Swept::temperature) return {facts.title, std::string("the ") + facts.noun, "$T$ (K)", facts.axis};
  if (facts.swept == Swept::field) return {facts.title, "isotherms", "$μ$_{0}$H$ (T)", facts.axis};
  return {facts.title, "diffuse scattering", facts.swept == Swept::q ? "$Q$ (Å^{−1})" : "fitted intensity", facts.axis};
}

std::string field_of(const Curve& curve) {
  return curve.field_text.empty() ? fmt::format("{:.3g} T", curve.samples.front().field) : curve.field_text;
}

std::string conditions_of(const Curve& curve) {
  const Sample& first = curve.samples.front();
  std::string text;
  if (!against_temperature(curve.kind)) text = fmt::format(" at {:.3g} K", first.temperature);
  if (against_temperature(curve.kind) && first.field > 0) text = " in " + literal_label(field_of(curve));
  const FieldAxes& axes = curve.directions;
  if (axes.size() % 3 == 0) return text;
  for (int i = 0; i < 3; ++i) {
    const double share = std::pow(axes.front()[i], 2) + std::pow(axes.back()[i], 2);
    if (axes.size() == 1 && share > 2 - 1e-9) return fmt::format("{}, field along ${}$", text, "xyz"[i]);
    if (axes.size() == 2 && share < 1e-9) return fmt::format("{}, field across ${}$", text, "xyz"[i]);
  }
  return axes.size() == 1 ? fmt::format("{}, field along ({:.2g})", text, fmt::join(axes.front(), ", ")) : text;
}

std::string fit_title(const Fit& fit) {
  std::vector<std::string> nouns;
  for (const Curve& curve : fit.problem->curves) {
    const std::string noun = labels_of(curve.kind).noun;
    if (std::ranges::count(nouns, noun) == 0) nouns.push_back(noun);
  }
  if (nouns.size() == 1) return "Fit of " + nouns.front();
  return fmt::format("Fit of {} and {}", fmt::join(nouns.begin(), nouns.end() - 1, ", "), nouns.back());
}

}  // namespace lcse
