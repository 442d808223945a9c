#include "formats/measurements/runs.hpp"

#include <algorithm>
#include <cmath>

namespace lcse::measurements {
namespace {

double place_of(const DataPoint& point, CurveKind kind) {
  return against_temperature(kind) ? point.temperature : is_scattering(kind) ? point.q[0] : point.field;
}

double median_of(std::vector<double> values) {
  if (values.size() < 2) return 0;
  const auto middle = values.begin() + std::ssize(values) / 2;
  std::ranges::nth_element(values, middle);
  return *middle;
}

/// By what fraction each point of `a` lies above the straight lines between those of `b`. No line is drawn across a
/// gap, as where rows at other temperatures were put in between.
std::vector<double> excesses(Run a, Run b, CurveKind kind) {
  if (b.size() < 3 || kind == CurveKind::crystal_scattering) return {};
  const auto place = [&](const DataPoint& p) { return place_of(p, kind); };
  const auto step = [&](const DataPoint& left, const DataPoint& right) {
    return against_temperature(kind) ? std::log(place(right) / place(left)) : 0;
  };
  std::vector<DataPoint> curve(b.begin(), b.end());
  std::ranges::sort(curve, {}, place);
  std::vector<double> steps;
  for (std::size_t i = 1; i < curve.size(); ++i) steps.push_back(step(curve[i - 1], curve[i]));
  const double gap = std::max(0.3, 5 * median_of(steps));
  std::vector<double> all;
  for (const DataPoint& point : a) {
    const auto right = std::ranges::upper_bound(curve, place(point), {}, place);
    if (right == curve.begin() || right == curve.end() || step(*std::prev(right), *right) > gap) continue;
    const DataPoint& left = *std::prev(right);
    const double part = (place(point) - place(left)) / (place(*right) - place(left));
    const double excess = point.value / std::lerp(left.value, right->value, part) - 1;
    if (std::isfinite(excess)) all.push_back(excess);
  }
  return all;
}

}  // namespace

// Taken both ways, the error of the straight lines cancels.
bool lie_apart(Run a, Run b, CurveKind kind) {
  return std::abs(median_of(excesses(a, b, kind)) - median_of(excesses(b, a, kind))) / 2 > 0.02;
}

bool agree(Run a, Run b, CurveKind kind) {
  std::vector<double> all = excesses(a, b, kind);
  for (const double excess : excesses(b, a, kind)) all.push_back(-excess);
  if (all.size() < 4 || lie_apart(a, b, kind)) return false;
  const double median = median_of(all);
  for (double& excess : all) excess = std::abs(excess - median);
  // Each pair of points counts twice, so the median has an error of 2.6 median deviations over the root of the count.
  return std::abs(median) <= 3 * 2.6 * median_of(all) / std::sqrt(all.size());
}

std::vector<std::span<DataPoint>> split_at_jumps(std::span<DataPoint> points, CurveKind kind) {
  const auto place = [&](const DataPoint& p) { return place_of(p, kind); };
  const auto [low, high] = std::ranges::minmax(points, {}, place);
  std::vector<std::span<DataPoint>> runs;
  std::size_t begin = 0;
  for (std::size_t i = 1; i <= points.size(); ++i) {
    if (i < points.size() && 2 * std::abs(place(points[i]) - place(points[i - 1])) <= place(high) - place(low))
      continue;
    if (i - begin < 4) return {points};  // rows in no order
    runs.push_back(points.subspan(begin, i - begin));
    begin = i;
  }
  const auto is_apart = [&](Run run) { return lie_apart(runs.front(), run, kind); };
  return runs.size() <= 100 && std::any_of(runs.begin() + 1, runs.end(), is_apart) ? runs : std::vector{points};
}

}  // namespace lcse::measurements
