#include "formats/options/fit_reading.hpp"

#include <algorithm>

#include "model/geometry.hpp"

namespace lcse {
namespace {

bool depends_on_direction(const Model& model) {
  for (int site = 0; site < std::ssize(model.lattice.sites); ++site) {
    if (!is_isotropic(model.g_of(site))) return true;
  }
  return !model.is_isotropic();
}

/// h, k and l refer to the crystal's axes, unless the user gives the model's vectors in another cell.
MeasurementOptions reading_for(const DataOptions& options, const Model& model) {
  MeasurementOptions reading = options.reading;
  reading.anisotropic_model = depends_on_direction(model);
  if (reading.model_vectors || !model.lattice.axes) return reading;
  const std::vector<Point> rows = vectors_in_axes(model.lattice);
  auto& vectors = reading.model_vectors.emplace();
  for (std::size_t i = 0; i < std::min<std::size_t>(rows.size(), 3); ++i)
    std::copy_n(rows[i].begin(), 3, vectors.at(i).begin());
  return reading;
}

void note_cell(const std::string& name, const DataOptions& options, const Lattice& lattice, MeasuredFile& file) {
  if (!options.reading.model_vectors) file.idle_options.erase("model-vectors");
  if (file.curves.front().kind != CurveKind::crystal_scattering) return;
  if (options.reading.model_vectors || crystal_axes(lattice).known) {
    file.notes.push_back(std::string("h, k and l refer to ") + (options.reading.model_vectors
                                                                    ? "the cell of --model-vectors"
                                                                : lattice.axes ? "the crystal's axes a, b and c"
                                                                               : "the lattice's vectors"));
    return;
  }
  file.warnings.push_back(name +
                          ": the crystal's axes are not known, so h, k and l are taken to refer to the lattice's "
                          "own vectors; for another cell, such as a centred one, give --model-vectors");
}

/// Gives each curve its Cartesian direction, and says what was assumed.
void place_curves(const std::string& name, const Lattice& lattice, MeasuredFile& file) {
  const auto add = [](std::vector<std::string>& lines, const std::string& line) {
    if (std::ranges::count(lines, line) == 0) lines.push_back(line);
  };
  for (MeasuredCurve& curve : file.curves) {
    if (curve.kind != CurveKind::susceptibility && curve.points.back().field == 0) continue;
    if (!curve.direction) {
      add(file.warnings, name +
                             ": a curve names no direction of the field, and is taken for a powder; give --direction, "
                             "if only as --direction powder");
      continue;
    }
    const PlacedDirection placed = place_direction(*curve.direction, lattice);
    curve.direction->axes = placed.axes;
    if (!placed.note.empty()) add(file.notes, placed.note);
    if (!placed.warning.empty()) add(file.warnings, name + ": " + placed.warning);
  }
}

/// An option for all files needs to bear on only one of them.
void judge_idle_options(const FitRequest& request, std::vector<MeasuredFile>& files) {
  const auto first_file = std::ranges::find(request.given, "data", [](const auto& option) { return option.first; });
  for (std::size_t i = 0; i < files.size(); ++i) {
    for (const auto& idle : files[i].idle_options) {
      const std::string& option = idle.first;
      const auto is_given = [&](const auto& one) { return one.first == option; };
      const auto is_idle = [&](const MeasuredFile& file) { return file.idle_options.contains(option); };
      if (std::none_of(request.given.begin(), first_file, is_given) || (i == 0 && std::ranges::all_of(files, is_idle)))
        files[i].warnings.push_back(judge_idle_option(request.files[i].name, option, idle.second));
    }
  }
}

}  // namespace

std::vector<MeasuredFile> read_fit_files(const FitRequest& request, const Model& model) {
  std::vector<MeasuredFile> files;
  for (const auto& [name, options] : request.files) {
    files.push_back(read_measured_file(name, request.contents.at(name), reading_for(options, model)));
    note_cell(name, options, model.lattice, files.back());
    if (depends_on_direction(model)) place_curves(name, model.lattice, files.back());
  }
  judge_idle_options(request, files);
  return files;
}

}  // namespace lcse
