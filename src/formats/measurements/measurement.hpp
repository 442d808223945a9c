// A measured susceptibility curve, read from a table or a raw Quantum Design file.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace boost::program_options {
class options_description;
class variables_map;
}  // namespace boost::program_options

namespace lcse {

namespace limits {
inline constexpr std::size_t data_bytes = std::size_t{128} << 20;
inline constexpr std::size_t data_rows = 2000000;
inline constexpr std::size_t data_columns = 1000;
}  // namespace limits

/// Points in order of rising temperature. Temperatures are positive and may repeat; chi is finite, of either sign.
struct Measurement {
  std::vector<double> temperatures;  ///< K
  std::vector<double> chi;           ///< emu per mole of spins
  std::vector<double> errors;        ///< of chi and all positive, or empty if the file has none
  std::vector<std::string> notes;    ///< what was read, assumed and left out, a line each; they quote the file
};

/// What the user says about a file. Each member overrides the file's header. Columns go by name or by number from 1.
struct MeasurementOptions {
  std::optional<std::string> temperature_column;
  std::optional<std::string> data_column;
  std::optional<std::string> error_column;
  std::optional<std::string> field_column;
  std::optional<std::string> quantity;  ///< "chi", "chiT", "1/chi" or "moment"
  std::optional<std::string> unit;      ///< of the data column
  std::optional<std::string> temperature_unit;
  std::optional<std::string> field_unit;  ///< of the field column
  std::optional<double> field;            ///< Oe
  std::optional<double> mass;             ///< mg
  std::optional<double> molar_mass;       ///< g per mole of formula units
  std::optional<double> spins_per_formula;
  std::vector<int> sweeps;  ///< from 1
};

/// Adds an option for each member: --data-column, --unit, --molar-mass and so on.
void add_measurement_options(boost::program_options::options_description& description);

/// Reads those options back. Throws InputError for a value that makes no sense.
MeasurementOptions measurement_options(const boost::program_options::variables_map& values);

/// `name` is for messages; get `bytes` with read_bytes(path, limits::data_bytes).
/// Throws InputError, with the option that would settle it, for anything unclear.
Measurement read_measurement(const std::string& name, std::string_view bytes, const MeasurementOptions& options);

/// A warning that names the likely mistake in the units if a fitted g is implausible, or else nothing.
std::optional<std::string> likely_unit_mistake(double g);

}  // namespace lcse
