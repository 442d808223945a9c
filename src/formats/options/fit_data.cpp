// Reads each data file of a request, and gives its curves their weights and options.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <numeric>

#include "formats/measurements/direction.hpp"
#include "formats/options/fit_input.hpp"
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
  curve.free_scale = options.free_scale;
  curve.lattice_heat =
      options.lattice_heat.value_or(measured.magnetic_only ? LatticeHeat::none : LatticeHeat::automatic);
  if (curve.kind == CurveKind::specific_heat && curve.lattice_heat == LatticeHeat::reference) {
    curve.reference = reference_curve(request, options);
  }
  return curve;
}

/// The lattice's vectors, with y and z for those that a chain or a layer lacks. Nothing if they look like the primitive
/// vectors of a centred cell, or if a chain or a layer lies so that the missing axes cannot be named.
std::optional<measurements::CellAxes> axes_of(const Lattice& lattice) {
  measurements::CellAxes cell{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  const std::size_t count = std::min<std::size_t>(lattice.vectors.size(), 3);
  Vector lengths;
  std::vector<bool> along_axis;
  for (std::size_t i = 0; i < count; ++i) {
    Vector vector = lattice.vectors[i];
    vector.resize(3, 0.0);
    lengths.push_back(std::sqrt(dot(vector, vector)));
    const auto is_there = [&](double component) { return std::abs(component) > 1e-6 * lengths.back(); };
    if (std::ranges::any_of(std::span(vector).subspan(count), is_there)) return std::nullopt;
    along_axis.push_back(std::ranges::count_if(vector, is_there) == 1);
    std::ranges::copy(vector, cell.at(i).begin());
  }
  if (count < 2) return cell;
  if (std::ranges::count(along_axis, true) == 0) return std::nullopt;
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      if (!along_axis[i] && !along_axis[j] && std::abs(lengths[i] / lengths[j] - 1) < 1e-4) return std::nullopt;
    }
  }
  return cell;
}

/// Gives a curve along the crystal's axes its Cartesian direction, and says so where that is not plain.
void place_direction(const FieldDirection& named, const Lattice& lattice, FitData& data,
                     std::vector<std::string>& notes) {
  if (!measurements::is_crystallographic(named)) return;
  Curve& curve = data.curves.back();
  const std::optional<measurements::CellAxes> cell = axes_of(lattice);
  if (!cell) {
    data.warnings.push_back(
        fmt::format("{}: the lattice's vectors do not show the crystal's axes, so in '{}', a, b and c are taken for x, "
                    "y and z; name the direction by those, or give its Cartesian vector to --direction",
                    curve.name(), named.name));
    return;
  }
  const FieldAxes placed = measurements::in_cell(named, *cell).axes;
  double overlap = 0;
  for (const auto& one : placed) {
    for (const auto& other : named.axes)
      overlap += std::pow(std::inner_product(one.begin(), one.end(), other.begin(), 0.0), 2);
  }
  if (overlap > static_cast<double>(placed.size()) - 1e-9) return;
  curve.directions = placed;
  std::vector<std::string> vectors;
  for (const auto& axis : placed) vectors.push_back(fmt::format("({:.4g})", fmt::join(axis, ", ")));
  notes.push_back(fmt::format("with the lattice's vectors for a, b and c, '{}' is {}{}", named.name,
                              placed.size() == 2 ? "the plane of " : "", fmt::join(vectors, " and ")));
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
      if (reading.anisotropic_model && measured.direction) {
        place_direction(*measured.direction, model.lattice, data, file.notes);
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
