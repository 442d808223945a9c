#include "report/data_summary.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formats/text/units.hpp"
#include "report/label.hpp"
#include "report/plot.hpp"
#include "support/constants.hpp"
#include "support/quoting.hpp"

namespace lcse {
namespace {

/// What a curve holds, and in which unit it is shown.
struct ShownQuantity {
  std::string noun;
  std::string symbol;
  std::string unit;
  double factor = 1;  ///< on the values of the points

  [[nodiscard]] std::string heading() const { return fmt::format("{} ({})", symbol, unit); }
};

ShownQuantity shown_quantity(const MeasuredCurve& curve) {
  ShownQuantity shown{"diffuse scattering", "I", "as in the file"};
  if (curve.kind == CurveKind::susceptibility) {
    shown = {curve.differential ? "AC susceptibility" : "susceptibility", curve.differential ? "chi'" : "chi",
             "emu/mol spin"};
  } else if (curve.kind == CurveKind::specific_heat) {
    shown = {"specific heat", curve.magnetic_only ? "C_mag" : "C", "J/K/mol spin", constants::gas_constant};
  } else if (curve.kind == CurveKind::magnetisation) {
    shown = {"magnetisation", "M", "muB/spin"};
  }
  if (curve.arbitrary_units) shown.unit = "arb. units";
  return shown;
}

/// The name and the unit of what is swept.
std::pair<const char*, const char*> swept_axis(CurveKind kind) {
  constexpr std::array<std::pair<const char*, const char*>, 4> axes{
      {{"T", "K"}, {"B", "T"}, {"Q", "1/A"}, {"h", "r.l.u."}}};
  return axes.at(static_cast<std::size_t>(facts_of(kind).swept));
}

double swept_value(const MeasuredPoint& point, CurveKind kind) {
  return against_temperature(kind) ? point.temperature : is_scattering(kind) ? point.q[0] : point.field;
}

std::string conditions_text(const MeasuredCurve& curve) {
  std::string text;
  const auto add = [&](const std::string& part) { text += (text.empty() ? "" : ", ") + part; };
  if (!against_temperature(curve.kind)) add(fmt::format("{:.4g} K", curve.points[curve.points.size() / 2].temperature));
  if (curve.less_temperature) text += fmt::format(" less {:g} K", *curve.less_temperature);
  if (curve.kind != CurveKind::magnetisation) add(curve.field_text.empty() ? "no field named" : curve.field_text);
  if (curve.direction) add(direction_label(*curve.direction));
  if (!curve.remark.empty()) add(curve.remark);
  return text;
}

std::string ranges_text(const MeasuredCurve& curve) {
  const auto range = [&](const char* name, const auto& of_point, double factor) {
    const auto [low, high] = std::ranges::minmax(curve.points, {}, of_point);
    return fmt::format("{} = {:.4g} to {:.4g}", name, factor * of_point(low), factor * of_point(high));
  };
  const auto [name, unit] = swept_axis(curve.kind);
  std::string text = range(
      name, [&](const MeasuredPoint& p) { return swept_value(p, curve.kind); }, 1);
  if (curve.kind == CurveKind::crystal_scattering) {
    text += ", " + range(
                       "k", [](const MeasuredPoint& p) { return p.q[1]; }, 1);
    text += ", " + range(
                       "l", [](const MeasuredPoint& p) { return p.q[2]; }, 1);
  }
  const ShownQuantity shown = shown_quantity(curve);
  return fmt::format("{} {}, {} {}{}", text, unit,
                     range(
                         shown.symbol.c_str(), [](const MeasuredPoint& p) { return p.value; }, shown.factor),
                     shown.unit, curve.points.front().error > 0 ? ", with error bars" : "");
}

}  // namespace

std::string data_text(const std::string& name, const MeasuredFile& file) {
  std::string text = fmt::format("{}: {}, {}\n\n", printable(name), shown_quantity(file.curves.front()).noun,
                                 format_count(file.curves.size(), "curve"));
  for (std::size_t i = 0; i < file.curves.size(); ++i) {
    const MeasuredCurve& curve = file.curves[i];
    text += fmt::format("{:3}  {}\n     {}, {}\n", i + 1, conditions_text(curve),
                        format_count(curve.points.size(), "point"), ranges_text(curve));
  }
  text += "\nHow it was read:\n";
  for (const std::string& note : file.notes) text += "  " + without_controls(note) + '\n';
  return text;
}

Picture data_picture(const std::string& name, const MeasuredFile& file) {
  const CurveKind kind = file.curves.front().kind;
  const ShownQuantity shown = shown_quantity(file.curves.front());
  Plot plot{literal_label(name), {}, {literal_label(shown.heading()), {}}};
  std::vector<double> places;
  std::vector<double> values;
  for (const MeasuredCurve& curve : file.curves) {
    Trace& trace = plot.traces.emplace_back(
        Trace{literal_label(curve.label), Trace::Style::dots, family_colour(plot.traces.size(), file.curves.size())});
    for (const MeasuredPoint& point : curve.points) {
      places.push_back(swept_value(point, kind));
      values.push_back(shown.factor * point.value);
      trace.points.push_back({places.back(), values.back(), shown.factor * point.error});
    }
  }
  const auto [lowest, highest] = std::ranges::minmax(places);
  const bool logarithmic = against_temperature(kind) && highest > 30 * lowest;
  plot.x = {fmt::format("${}$ ({})", swept_axis(kind).first, swept_axis(kind).second),
            range_of(places, 0.03, logarithmic), logarithmic};
  plot.y.range = range_of(values, 0.05);
  return picture_of(plot);
}

std::string data_csv(const MeasuredFile& file) {
  const MeasuredCurve& first = file.curves.front();
  const auto any = [&](const auto& test) { return std::ranges::any_of(file.curves, test); };
  const bool fields =
      first.kind == CurveKind::magnetisation || any([](const MeasuredCurve& c) { return !c.field_text.empty(); });
  const bool errors = any([](const MeasuredCurve& c) { return c.points.front().error > 0; });
  const bool directions = any([](const MeasuredCurve& c) { return c.direction.has_value(); });
  const std::size_t indices = first.kind == CurveKind::crystal_scattering ? 3 : is_scattering(first.kind) ? 1 : 0;
  const ShownQuantity shown = shown_quantity(first);
  std::string text = first.less_temperature ? fmt::format("# {} K pattern subtracted\n", *first.less_temperature) : "";
  text +=
      fmt::format("number,T (K),{}{}{}{}{}\n", fields ? "B (T)," : "",
                  indices == 3   ? "h,k,l,"
                  : indices == 1 ? "Q (1/A),"
                                 : "",
                  indices > 0 ? shown.symbol : shown.heading(), errors ? ",error" : "", directions ? ",direction" : "");
  for (const MeasuredCurve& curve : file.curves) {
    for (const MeasuredPoint& point : curve.points) {
      text += fmt::format("{},{:.10g},", &curve - &first + 1, point.temperature);
      if (fields) text += fmt::format("{:.10g},", point.field);
      for (std::size_t i = 0; i < indices; ++i) text += fmt::format("{:.10g},", point.q.at(i));
      text += fmt::format("{:.10g}", shown.factor * point.value);
      if (errors) text += fmt::format(",{:.10g}", shown.factor * point.error);
      if (directions) text += "," + csv_cell(curve.direction ? direction_label(*curve.direction) : "powder");
      text += '\n';
    }
  }
  return text;
}

}  // namespace lcse
