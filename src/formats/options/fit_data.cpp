// Reads each data file of a request, and gives its curves their weights and options.
#include <fmt/format.h>

#include "formats/options/fit_input.hpp"
#include "formats/options/fit_reading.hpp"
#include "observables/scattering/form_factor.hpp"
#include "support/constants.hpp"

namespace lcse {
namespace {

double unit_of(const MeasuredCurve& measured) {
  return measured.kind == CurveKind::specific_heat ? constants::gas_constant : 1;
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
  if (curve.kind != CurveKind::specific_heat || samples.size() < 4) {
    refuse_option("lattice-heat", options.reference + " holds no specific heat at four temperatures or more");
  }
  set_weights(samples, CurveKind::specific_heat, Weighting::relative, {});
  return samples;
}

Curve curve_of(const MeasuredCurve& measured, const FitRequest& request, std::size_t file, const Model& model) {
  const DataOptions& options = request.files[file].options;
  Curve curve{request.files[file].name, measured.label, file, measured.kind, samples_of(measured)};
  weigh(curve, measured, options);
  if (measured.direction) curve.directions = measured.direction->axes;
  if (options.ion != "none") curve.ions = options.ion ? std::vector{*options.ion} : ions_of(model.lattice);
  curve.ions_unknown = curve.ions.empty() && !options.ion;
  curve.t_min = options.t_min;
  curve.t_max = options.t_max;
  curve.excluded = options.excluded;
  curve.tolerance = request.options.series.tolerance;
  curve.free_scale = options.free_scale || measured.arbitrary_units;
  curve.lattice_heat =
      options.lattice_heat.value_or(measured.magnetic_only ? LatticeHeat::none : LatticeHeat::automatic);
  if (curve.kind == CurveKind::specific_heat && curve.lattice_heat == LatticeHeat::reference) {
    curve.reference = reference_curve(request, options);
  }
  return curve;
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
  std::vector<MeasuredFile> files = read_fit_files(request, model);
  for (std::size_t i = 0; i < request.files.size(); ++i) {
    const auto& [name, options] = request.files[i];
    check_temperatures(options, request.options.series);
    MeasuredFile& file = files[i];
    for (const MeasuredCurve& measured : file.curves) data.curves.push_back(curve_of(measured, request, i, model));
    data.warnings.insert(data.warnings.end(), file.warnings.begin(), file.warnings.end());
    if (data.curves.back().weighting != Weighting::errors && file.curves.back().points.front().error > 0) {
      file.notes.emplace_back(options.weighting ? "the error bars are not used"
                                                : "the error bars are not used; --weights errors would use them");
    }
    data.sources.push_back({name, std::move(file.notes)});
  }
  return data;
}

}  // namespace lcse
