// Reads each data file of a request, and gives its curves their weights and options.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "analysis/constants.hpp"
#include "analysis/form_factor.hpp"
#include "formats/options/fit_input.hpp"

namespace lcse {
namespace {

CurveKind kind_of(MeasuredKind kind) {
  constexpr std::array kinds{CurveKind::susceptibility, CurveKind::specific_heat, CurveKind::magnetisation,
                             CurveKind::powder, CurveKind::crystal};
  return kinds.at(static_cast<std::size_t>(kind));
}

double unit_of(const MeasuredCurve& measured) {
  return measured.kind == MeasuredKind::specific_heat ? constants::gas_constant : 1;
}

Samples samples_of(const MeasuredCurve& measured) {
  Samples samples;
  samples.reserve(measured.points.size());
  for (const MeasuredPoint& point : measured.points) {
    samples.push_back({point.temperature, unit_of(measured) * point.value, 1, point.field, point.q, samples.size()});
  }
  return samples;
}

/// The error bars of a magnetometer or a calorimeter are seldom the scatter of its points. Those of counts are.
void weigh(Curve& curve, const MeasuredCurve& measured, const DataOptions& options) {
  Vector errors;
  for (const MeasuredPoint& point : measured.points) {
    if (point.error > 0) errors.push_back(unit_of(measured) * point.error);
  }
  if (options.weighting) {
    curve.weighting = *options.weighting;
  } else if (options.reading.error_column || (is_scattering(curve.kind) && !errors.empty())) {
    curve.weighting = Weighting::errors;
  } else {
    curve.weighting = weighting_for_noise(curve.samples, curve.kind);
  }
  if (curve.weighting == Weighting::errors && errors.empty()) {
    refuse_option("weights", fmt::format("{} has no error bars; name their column with --error-column", curve.source));
  }
  set_weights(curve.samples, curve.kind, curve.weighting, errors);
}

/// The analogue is read like the sample, but has a mass of its own. Of several fields, the lowest is taken.
Samples reference_curve(const FitRequest& request, const DataOptions& options) {
  MeasurementOptions reading = options.reading;
  reading.mass.reset();
  reading.sheet.reset();
  reading.sweeps.clear();
  const MeasuredFile file = read_measured_file(options.reference, request.contents.at(options.reference), reading);
  const MeasuredCurve& curve =
      *std::ranges::min_element(file.curves, {}, [](const MeasuredCurve& one) { return one.points.front().field; });
  Samples samples = samples_of(curve);
  std::erase_if(samples, [](const Sample& sample) { return sample.value <= 0; });
  if (curve.kind != MeasuredKind::specific_heat || samples.size() < 4) {
    refuse_option("lattice-heat", options.reference + " holds no specific heat at four temperatures or more");
  }
  set_weights(samples, CurveKind::specific_heat, Weighting::relative, {});
  return samples;
}

Curve curve_of(const MeasuredCurve& measured, const FitRequest& request, std::size_t file, const Model& model) {
  const DataOptions& options = request.files[file].options;
  Curve curve{request.files[file].name, measured.label, file, kind_of(measured.kind), samples_of(measured)};
  weigh(curve, measured, options);
  if (measured.direction) curve.directions = measured.direction->axes;
  if (options.ion != "none") curve.ions = options.ion ? std::vector{*options.ion} : ions_of(model.lattice);
  curve.ions_unknown = curve.ions.empty() && !options.ion;
  curve.t_min = options.t_min;
  curve.t_max = options.t_max;
  curve.excluded = options.excluded;
  curve.tolerance = request.options.series.tolerance;
  curve.free_scale = options.free_scale;
  curve.lattice_heat =
      options.lattice_heat.value_or(measured.magnetic_only ? LatticeHeat::none : LatticeHeat::automatic);
  if (curve.kind == CurveKind::specific_heat && curve.lattice_heat == LatticeHeat::reference) {
    curve.reference = reference_curve(request, options);
  }
  return curve;
}

/// The axes a, b and c are taken for x, y and z. That is right for a primitive cell of a cubic crystal, and wrong for a
/// monoclinic one, and the model's vectors do not tell which it is.
std::optional<std::string> doubt_about(const FieldDirection& direction, const Lattice& lattice) {
  if (direction.name.find_first_not_of("abc") != std::string::npos) return std::nullopt;
  for (const char letter : direction.name) {
    const auto index = static_cast<std::size_t>(letter - 'a');
    if (index >= lattice.vectors.size()) continue;
    Vector vector = lattice.vectors[index];
    vector.resize(3, 0.0);
    double within = 0;
    for (const auto& axis : direction.axes) within += std::pow(dot(vector, {axis.begin(), axis.end()}), 2);
    if (within > 0.9999 * dot(vector, vector)) continue;
    return fmt::format(
        "the axis {} is taken for {}, but vector {} of the lattice is {:.4g}; if that is the axis, give it "
        "to --direction, and if not, say {}",
        letter, "xyz"[index], index + 1, fmt::join(vector, ","), "xyz"[index]);
  }
  return std::nullopt;
}

void check_temperatures(const DataOptions& options, const SeriesOptions& series) {
  if (options.t_min.value_or(0) >= options.t_max) refuse_option("t-min", "it must lie below --t-max");
  if (const std::size_t count = series.pade.approximants.size(); !options.t_min && count > 0 && count < 3) {
    refuse_option("approximants", "with fewer than three there is no spread to choose the range from; give --t-min");
  }
}

}  // namespace

FitData fit_data(const FitRequest& request, const Model& model) {
  FitData data;
  for (std::size_t i = 0; i < request.files.size(); ++i) {
    const auto& [name, options] = request.files[i];
    check_temperatures(options, request.options.series);
    MeasurementOptions reading = options.reading;
    reading.anisotropic_model = !model.is_isotropic() || model.has_g();
    MeasuredFile file = read_measured_file(name, request.contents.at(name), reading);
    for (const MeasuredCurve& measured : file.curves) {
      data.curves.push_back(curve_of(measured, request, i, model));
      if (!reading.anisotropic_model || !measured.direction) continue;
      if (const auto doubt = doubt_about(*measured.direction, model.lattice)) {
        data.warnings.push_back(fmt::format("{}: {}", data.curves.back().name(), *doubt));
      }
    }
    if (data.curves.back().weighting != Weighting::errors && file.curves.back().points.front().error > 0) {
      file.notes.emplace_back(options.weighting ? "the error bars are not used"
                                                : "the error bars are not used; --weights errors would use them");
    }
    data.sources.push_back({name, std::move(file.notes)});
  }
  return data;
}

}  // namespace lcse
