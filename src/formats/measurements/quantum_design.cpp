#include "formats/measurements/quantum_design.hpp"

#include <algorithm>
#include <array>
#include <span>

#include "formats/measurements/column_search.hpp"
#include "formats/measurements/columns.hpp"
#include "formats/measurements/labels.hpp"

namespace lcse::measurements {
namespace {

constexpr std::size_t longest_header = 1000;  // lines

struct ValueColumn {
  std::string_view name;
  std::string_view error;
};

/// The columns in which the instruments write the DC moment, best first.
constexpr std::array moment_columns{
    ValueColumn{"m-dc", "m-std.dev."},
    ValueColumn{"dc moment", "dc std. err."},
    ValueColumn{"long moment", "long scan std dev"},
    ValueColumn{"trans moment", "trans scan std dev"},
    ValueColumn{"dc moment free ctr", "dc moment err free ctr"},
    ValueColumn{"dc moment fixed ctr", "dc moment err fixed ctr"},
    ValueColumn{"moment", "m. std. err."},
};

/// Those of the AC response in phase with the drive.
constexpr std::array ac_columns{
    ValueColumn{"ac x'", "ac x' std err."},
    ValueColumn{"m'", "m' scan std dev"},
};

constexpr std::array heat_columns{ValueColumn{"samp hc", "samp hc err"}};

/// A spreadsheet may have quoted the marker and padded its line with separators.
bool is_marker(std::string_view line, std::string_view marker) {
  line = trimmed(line);
  if (line.starts_with('"')) line.remove_prefix(1);
  return lower_case(line.substr(0, marker.size())) == marker &&
         line.find_first_not_of("\",;\t ", marker.size()) == std::string_view::npos;
}

std::optional<std::size_t> find_column(const Sheet& sheet, std::initializer_list<std::string_view> names) {
  const auto found = std::ranges::find_if(sheet.headings, [&](const Heading& h) { return is_one_of(h.name, names); });
  if (found == sheet.headings.end()) return std::nullopt;
  return found - sheet.headings.begin();
}

void read_names(Sheet& sheet) {
  if (!sheet.rows.advance()) {
    throw sheet.error("nothing follows [Data]; copy the file again once the measurement has run");
  }
  sheet.header = trimmed(sheet.rows.text());
  for (const char other : {'\t', ';'}) {
    if (std::ranges::count(sheet.header, other) > std::ranges::count(sheet.header, sheet.separator)) {
      sheet.separator = other;
    }
  }
  Cells cells;
  sheet.split(sheet.rows, cells);
  for (const std::string_view cell : cells) sheet.headings.push_back(parse_heading(cell));
}

/// "INFO,7.2,SAMPLE_MASS", "INFO,7.2,MASS:...", "INFO, WEIGHT, 48.4" or "INFO,mass,53.1 mg". Blank and zero mean that
/// none was entered.
void read_sample(Lines line, Readings& readings) {
  const auto positive = [](std::optional<double> value) { return value > 0.0 ? value : std::nullopt; };
  const auto mass_in = [](std::string_view cell) { return parse_number(cell) ? parse_number(cell) : parse_mass(cell); };
  Cells cells;
  while (line.advance() && line.number() < readings.sheet.rows.number()) {
    split_cells(line.text(), readings.sheet.separator, cells);
    while (!cells.empty() && cells.back().empty()) cells.pop_back();
    if (cells.size() != 3 || lower_case(cells[0]) != "info") continue;
    const std::string first = lower_case(cells[1]);
    const std::string last = lower_case(cells[2]);
    if (last == "sample_molecular_weight" || last.starts_with("molwght:"))
      readings.molar_mass = positive(parse_number(first));
    if (last.starts_with("atoms:")) readings.atoms = positive(parse_number(first));
    if (last == "sample_mass" || last.starts_with("mass:")) readings.mass = positive(mass_in(first));
    if (first == "weight" || (is_one_of(first, {"mass", "sample mass"}) && last.ends_with('g'))) {
      readings.mass = positive(mass_in(last));
    }
  }
}

/// Counts the filled cells of each column, and collects the rows that hold only a comment.
std::vector<std::size_t> survey(Readings& readings) {
  Sheet& sheet = readings.sheet;
  const std::optional<std::size_t> comment = find_column(sheet, {"comment"});
  std::vector<std::size_t> filled(sheet.headings.size());
  Cells cells;
  std::size_t count = 0;
  for (Lines row = sheet.rows; count++ <= limits::data_rows && row.advance();) {
    sheet.split(row, cells);
    cells.resize(std::min(cells.size(), filled.size()));
    for (std::size_t column = 0; column < cells.size(); ++column) filled[column] += cells[column].empty() ? 0 : 1;
    const bool only_comment = std::ranges::count(cells, "") + 2 >= std::ssize(cells);  // and a time stamp
    if (comment && *comment < cells.size() && !cells[*comment].empty() && only_comment) {
      readings.labels[row.number()] = cells[*comment];
    }
  }
  for (const std::size_t cells_filled : filled) sheet.has_numbers.push_back(cells_filled > 0);
  sheet.sparse.resize(filled.size());
  return filled;
}

/// In an ACMS file, "Moment" is the amplitude of the AC response.
bool is_ac_amplitude(const Sheet& sheet, std::string_view name) {
  return name == "amplitude" || (name == "moment" && find_column(sheet, {"m-dc"}));
}

std::optional<std::size_t> fullest_of(std::span<const ValueColumn> candidates, const Sheet& sheet,
                                      const std::vector<std::size_t>& filled) {
  std::optional<std::size_t> best;
  for (const ValueColumn& candidate : candidates) {
    const std::optional<std::size_t> column = find_column(sheet, {candidate.name});
    if (column && !is_ac_amplitude(sheet, candidate.name) && filled[*column] > (best ? filled[*best] : 0))
      best = column;
  }
  return best;
}

constexpr std::array<std::span<const ValueColumn>, 3> value_columns{heat_columns, moment_columns, ac_columns};

std::size_t value_column(const Sheet& sheet, const std::vector<std::size_t>& filled) {
  for (const std::span<const ValueColumn> candidates : value_columns) {
    if (const std::optional<std::size_t> column = fullest_of(candidates, sheet, filled)) return *column;
  }
  throw sheet.error(
      "it holds no temperature sweep or isotherm: no row has a DC moment, an AC moment m' or a heat capacity; choose "
      "another column with --data-column");
}

Columns find_columns(const Sheet& sheet, const std::vector<std::size_t>& filled, const MeasurementOptions& options) {
  const auto chosen = [&](Role role, const std::optional<std::string>& wanted, std::string_view option,
                          std::initializer_list<std::string_view> names) {
    if (wanted) return named_column(sheet, wanted, option);
    const Indices described = columns_where(sheet, [&](const Heading& h) { return h.described && h.role == role; });
    return described.empty() ? find_column(sheet, names)
                             : the_only(sheet, described, "what --columns describes", option);
  };
  Columns columns;
  columns.temperature =
      chosen(Role::temperature, options.temperature_column, "--temperature-column", {"temperature", "sample temp"});
  if (!columns.temperature) {
    throw sheet.error(sheet.rows.number(),
                      "no column is called 'Temperature (K)'; choose one with --temperature-column");
  }
  const std::optional<std::size_t> data = chosen(Role::data, options.data_column, "--data-column", {});
  columns.data = data ? *data : value_column(sheet, filled);
  const Heading& heading = sheet.headings[columns.data];
  if (is_heat(quantity_under(heading))) columns.kind = CurveKind::specific_heat;
  columns.field = chosen(Role::field, options.field_column, "--field-column", {"magnetic field", "field"});
  columns.error = chosen(Role::error, options.error_column, "--error-column", {});
  for (const std::span<const ValueColumn> candidates : value_columns) {
    for (const ValueColumn& candidate : candidates) {
      if (!columns.error && heading.name == candidate.name) columns.error = find_column(sheet, {candidate.error});
    }
  }
  if (heading.alternating || is_ac_amplitude(sheet, heading.name)) add_ac_columns(sheet, columns);
  return columns;
}

}  // namespace

std::optional<Readings> read_quantum_design(const std::string& file, std::string_view text,
                                            const MeasurementOptions& options) {
  Readings readings;
  Sheet& sheet = readings.sheet;
  sheet.file = file;
  sheet.rows = Lines(text);
  bool has_header = false;
  while (!has_header || !is_marker(sheet.rows.text(), "[data]")) {
    if (!sheet.rows.advance() || sheet.rows.number() > longest_header) {
      if (!has_header) return std::nullopt;
      throw sheet.error("it has a [Header] but no [Data] after it; copy the whole file from the instrument");
    }
    has_header = has_header || is_marker(sheet.rows.text(), "[header]");
  }
  read_names(sheet);
  read_sample(Lines(text), readings);
  const std::vector<std::size_t> filled = survey(readings);
  describe_columns(options, sheet);
  readings.columns = find_columns(sheet, filled, options);
  sheet.from_instrument = true;
  readings.notes.emplace_back("read as a Quantum Design file");
  if (readings.columns.kind == CurveKind::specific_heat && readings.mass == 1.0 && !options.mass) {
    readings.warnings.emplace_back("its sample mass of exactly 1 mg may be a stand-in; if so, give --mass");
  }
  sheet.read_titles(Lines(text));
  return readings;
}

}  // namespace lcse::measurements
