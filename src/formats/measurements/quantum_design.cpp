#include "formats/measurements/quantum_design.hpp"

#include <algorithm>
#include <array>

#include "formats/measurements/columns.hpp"

namespace lcse::measurements {
namespace {

constexpr std::size_t longest_header = 1000;  // lines

struct MomentColumn {
  std::string_view name;
  std::string_view error;
};

/// The columns in which the instruments write the DC moment, best first.
constexpr std::array moment_columns{
    MomentColumn{"m-dc", "m-std.dev."},
    MomentColumn{"dc moment", "dc std. err."},
    MomentColumn{"long moment", "long scan std dev"},
    MomentColumn{"trans moment", "trans scan std dev"},
    MomentColumn{"dc moment free ctr", "dc moment err free ctr"},
    MomentColumn{"dc moment fixed ctr", "dc moment err fixed ctr"},
    MomentColumn{"moment", "m. std. err."},
};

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

/// "INFO,7.2,SAMPLE_MASS", "INFO, WEIGHT, 48.4" or "INFO,mass,53.1 mg". Blank and zero mean that none was entered.
void read_sample(Lines line, Readings& readings) {
  const auto positive = [](std::optional<double> value) { return value > 0.0 ? value : std::nullopt; };
  Cells cells;
  while (line.advance() && line.number() < readings.sheet.rows.number()) {
    split_cells(line.text(), readings.sheet.separator, cells);
    while (!cells.empty() && cells.back().empty()) cells.pop_back();
    if (cells.size() != 3 || lower_case(cells[0]) != "info") continue;
    const std::string first = lower_case(cells[1]);
    const std::string last = lower_case(cells[2]);
    if (last == "sample_molecular_weight") readings.molar_mass = positive(parse_number(first));
    if (last == "sample_mass") readings.mass = positive(parse_mass(first));
    if (first == "weight" || (is_one_of(first, {"mass", "sample mass"}) && last.ends_with('g'))) {
      readings.mass = positive(parse_mass(last));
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
  return filled;
}

/// The fullest column of DC moments.
std::size_t moment_column(const Sheet& sheet, const std::vector<std::size_t>& filled) {
  const bool is_acms = find_column(sheet, {"m-dc"}).has_value();  // where "Moment" is the AC amplitude
  std::optional<std::size_t> best;
  for (const MomentColumn& moment : moment_columns) {
    const std::optional<std::size_t> column = find_column(sheet, {moment.name});
    if (column && !(is_acms && moment.name == "moment") && filled[*column] > (best ? filled[*best] : 0)) best = column;
  }
  if (best) return *best;
  throw sheet.error(
      "it holds no temperature sweep of the DC moment: no row has one, as in an AC measurement; give a file of moment "
      "against temperature, or choose a column of AC susceptibility with --data-column");
}

Columns find_columns(const Sheet& sheet, const std::vector<std::size_t>& filled, const MeasurementOptions& options) {
  const auto chosen = [&](const std::optional<std::string>& wanted, std::string_view option,
                          std::initializer_list<std::string_view> names) {
    return wanted ? named_column(sheet, wanted, option) : find_column(sheet, names);
  };
  const auto temperature = chosen(options.temperature_column, "--temperature-column", {"temperature"});
  if (!temperature) {
    throw sheet.error(sheet.rows.number(),
                      "no column is called 'Temperature (K)'; choose one with --temperature-column");
  }
  const std::optional<std::size_t> data = named_column(sheet, options.data_column, "--data-column");
  Columns columns{*temperature, data ? *data : moment_column(sheet, filled), {}, {}};
  columns.field = chosen(options.field_column, "--field-column", {"magnetic field", "field"});
  columns.error = named_column(sheet, options.error_column, "--error-column");
  for (const MomentColumn& moment : moment_columns) {
    if (!columns.error && sheet.headings[columns.data].name == moment.name) {
      columns.error = find_column(sheet, {moment.error});
    }
  }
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
      throw sheet.error("it has a [Header] but no [Data] after it; copy the whole file from the magnetometer");
    }
    has_header = has_header || is_marker(sheet.rows.text(), "[header]");
  }
  read_names(sheet);
  read_sample(Lines(text), readings);
  readings.columns = find_columns(sheet, survey(readings), options);
  readings.in_time_order = true;
  readings.notes.emplace_back("read as a Quantum Design file");
  readings.points = read_points(sheet, readings.columns, readings.notes);
  return readings;
}

}  // namespace lcse::measurements
