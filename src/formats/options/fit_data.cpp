// Reads each data file of a request, and gives its curves their options.
#include <fmt/format.h>

#include <numbers>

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
    samples.push_back({point.temperature, unit_of(measured) * point.value, 1, point.field, point.q, samples.size(), 1,
                       unit_of(measured) * point.error});
  }
  return samples;
}

/// Of several fields, the lowest is taken.
Samples heat_table(const char* option, const std::string& name, const FitRequest& request,
                   const MeasurementOptions& reading) {
  const MeasuredFile file = read_measured_file(name, request.contents.at(name), reading);
  const MeasuredCurve& curve =
      *std::ranges::min_element(file.curves, {}, [](const MeasuredCurve& one) { return one.points.front().field; });
  Samples samples = samples_of(curve);
  std::erase_if(samples, [](const Sample& sample) { return sample.value <= 0; });
  if (curve.kind != CurveKind::specific_heat || samples.size() < 4) {
    refuse_option(option, name + " holds no specific heat at four temperatures or more");
  }
  return samples;
}

/// The analogue is read like the sample, but has a mass of its own. An admixture is a table in K and J/(mol K).
void add_heat_tables(Curve& curve, const FitRequest& request, const DataOptions& options) {
  if (curve.lattice_heat == LatticeHeat::reference) {
    MeasurementOptions reading = options.reading;
    reading.mass.reset();
    reading.sheet.reset();
    reading.sweeps.clear();
    curve.reference = heat_table("lattice-heat", options.reference, request, reading);
  }
  if (options.admixture.empty() == options.admixture_moles.has_value()) {
    refuse_option("admixture", "give both the file of its specific heat and --admixture-moles");
  }
  if (options.admixture.empty()) return;
  MeasurementOptions molar;
  set_measurement_option(molar, "quantity", "C");
  set_measurement_option(molar, "unit", "J/mol/K");
  curve.admixture = heat_table("admixture", options.admixture, request, molar);
  curve.admixture_moles = options.admixture_moles.value_or(0);
}

Curve curve_of(const MeasuredCurve& measured, const FitRequest& request, std::size_t file, const Model& model) {
  const DataOptions& options = request.files[file].options;
  const bool is_in_bias_field =
      measured.differential && measured.kind == CurveKind::susceptibility && measured.points.front().field > 0;
  Curve curve{request.files[file].name,
              measured.label,
              file,
              is_in_bias_field ? CurveKind::differential_susceptibility : measured.kind,
              samples_of(measured),
              options.weighting};
  if (!options.weighting && options.reading.error_column) curve.weighting = Weighting::errors;
  if (options.demagnetisation.has_value() != options.molar_volume.has_value()) {
    refuse_option("demagnetisation", "give both N and --molar-volume, the volume of a mole of spins in cm3");
  }
  curve.demagnetising = 4 * std::numbers::pi * options.demagnetisation.value_or(0) / options.molar_volume.value_or(1);
  curve.less_temperature = measured.less_temperature;
  curve.systematic = options.systematic;
  if (measured.direction) curve.directions = measured.direction->axes;
  if (options.ion != "none") curve.ions = options.ion ? std::vector{*options.ion} : ions_of(model.lattice);
  curve.ions_unknown = curve.ions.empty() && !options.ion;
  curve.field_text = measured.field_text;
  curve.t_min = options.t_min;
  curve.t_max = options.t_max;
  curve.excluded = options.excluded;
  curve.tolerance = request.options.series.tolerance;
  curve.free_scale = options.free_scale || measured.arbitrary_units;
  curve.lattice_heat =
      options.lattice_heat.value_or(measured.magnetic_only ? LatticeHeat::none : LatticeHeat::automatic);
  if (curve.kind == CurveKind::specific_heat) add_heat_tables(curve, request, options);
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
    const Curve& last = data.curves.back();
    if (last.weighting != Weighting::errors && (last.weighting || !is_scattering(last.kind)) &&
        file.curves.back().points.front().error > 0) {
      file.notes.emplace_back(options.weighting ? "the error bars are not used"
                                                : "the error bars are not used; --weights errors would use them");
    }
    data.sources.push_back({name, std::move(file.notes)});
  }
  return data;
}

}  // namespace lcse
