// Linear and logarithmic axes with ticks at round numbers.
#include "report/axes.hpp"

#include <fmt/format.h>

#include <cmath>

namespace lcse {
namespace {

/// With a true minus sign, and with 2e-06 as a multiple of a power of ten.
std::string tick_label(const std::string& number) {
  const auto signed_text = [](const std::string& text) {
    return text.front() == '-' ? "\u2212" + text.substr(1) : text;
  };
  const std::size_t e = number.find('e');
  if (e == std::string::npos) return signed_text(number);
  const std::string power = "10^{" + signed_text(std::to_string(std::stoi(number.substr(e + 1)))) + "}";
  return number.starts_with("1e") ? power : signed_text(number.substr(0, e)) + "×" + power;
}

std::vector<Tick> linear_ticks(Range range, int steps) {
  const double rough = (range.highest - range.lowest) / steps;
  const double decade = std::pow(10, std::floor(std::log10(rough)));
  const double step = decade * (rough > 5 * decade ? 10 : rough > 2 * decade ? 5 : 2);
  const int decimals = std::max(0, static_cast<int>(-std::floor(std::log10(step) + 1e-9)));
  std::vector<Tick> ticks;
  for (int i = 0; i < 12; ++i) {
    const double value = (std::ceil(range.lowest / step - 1e-9) + i) * step + 0.0;
    if (!(value <= range.highest + 1e-9 * step)) break;
    const bool plain = decimals <= 5 && std::abs(value) < 1e7;
    ticks.push_back(
        {value, tick_label(plain ? fmt::format("{:.{}f}", value, decimals) : fmt::format("{:.4g}", value))});
  }
  return ticks;
}

std::vector<Tick> logarithmic_ticks(Range range, int steps) {
  const double decades = std::log10(range.highest / range.lowest);
  if (decades < 0.9) return linear_ticks(range, steps);
  const Vector leading = decades < 0.375 * steps ? Vector{1, 2, 5} : Vector{1};
  const int stride = 1 + static_cast<int>(decades / (steps + 1));
  std::vector<Tick> ticks;
  for (auto power = static_cast<int>(std::floor(std::log10(range.lowest))); power <= std::log10(range.highest);
       power += stride) {
    for (const double digit : leading) {
      const double value = digit * std::pow(10.0, power);
      if (range.nearest(value) == value) ticks.push_back({value, tick_label(fmt::format("{:g}", value))});
    }
  }
  return ticks;
}

}  // namespace

double fraction_along(const PlotAxis& axis, double value) {
  const auto [lowest, highest] = axis.range;
  return axis.logarithmic ? std::log(value / lowest) / std::log(highest / lowest)
                          : (value - lowest) / (highest - lowest);
}

double value_along(const PlotAxis& axis, double fraction) {
  const auto [lowest, highest] = axis.range;
  return axis.logarithmic ? lowest * std::pow(highest / lowest, fraction) : std::lerp(lowest, highest, fraction);
}

std::vector<Tick> ticks_of(const PlotAxis& axis, int steps) {
  if (!axis.ticks.empty()) return axis.ticks;
  return axis.logarithmic ? logarithmic_ticks(axis.range, steps) : linear_ticks(axis.range, steps);
}

Range range_of(const Vector& values, double margin, bool logarithmic) {
  Range range{infinity, -infinity};
  for (const double value : values) {
    if (!std::isfinite(value) || (logarithmic && value <= 0)) continue;
    range = {std::min(range.lowest, value), std::max(range.highest, value)};
  }
  if (range.lowest > range.highest) range = {1, 1};
  if (range.highest - range.lowest <= 1e-9 * std::abs(range.highest)) {
    const double half = range.highest == 0 ? 1 : 0.1 * std::abs(range.highest);
    range = {range.lowest - half, range.highest + half};
  }
  const PlotAxis axis{"", range, logarithmic};
  return {value_along(axis, -margin), value_along(axis, 1 + margin)};
}

}  // namespace lcse
