// Measured curves, read from a table, a workbook or a raw Quantum Design file.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "formats/text/direction.hpp"
#include "model/curve_kind.hpp"

namespace lcse {

namespace limits {
inline constexpr std::size_t data_bytes = std::size_t{128} << 20;
inline constexpr std::size_t workbook_bytes = std::size_t{64} << 20;  ///< once unpacked
inline constexpr std::size_t data_rows = 2000000;
inline constexpr std::size_t data_columns = 1000;
inline constexpr std::size_t curve_columns = 100;  ///< columns of one table that are each read as a curve
}  // namespace limits

/// A "spin" is a magnetic ion. Values are chi in emu per mole of spins, C in k_B per spin, M in Bohr magnetons per
/// spin, and intensities in the unit of the file.
struct MeasuredPoint {
  double temperature = 0;     ///< K, positive
  double field = 0;           ///< tesla, not negative; 0 if the file names none
  std::array<double, 3> q{};  ///< {Q, 0, 0} in 1/angstrom for a powder, {h, k, l} for a crystal
  double value = 0;           ///< finite, of either sign
  double error = 0;           ///< of the value; positive at every point of a curve, or 0 at all of them
};

/// A sweep of the temperature at one field, or an isotherm, or a scattering pattern at one temperature.
struct MeasuredCurve {
  CurveKind kind = CurveKind::susceptibility;
  std::vector<MeasuredPoint> points;         ///< in rising order of what is swept, which may repeat; never empty
  std::string label;                         ///< what tells it from the file's other curves: "2.82 T", "5 K", or ""
  std::optional<FieldDirection> direction;   ///< if the file or an option names one
  bool magnetic_only = false;                ///< the file says that the lattice's specific heat is already subtracted
  bool differential = false;                 ///< an AC susceptibility, which is dM/dH at the points' field and not M/H
  bool arbitrary_units = false;              ///< the values are those of the file, times an unknown factor
  std::optional<double> less_temperature{};  ///< K; a pattern at this temperature has been subtracted
  std::string field_text{};                  ///< the field in the user's unit, such as "1000 Oe"; "" if none or swept
  std::string remark{};  ///< what else sets it apart in its file: "90 deg", its column, or a comment
};

/// The curves of one file, which are all of one kind.
struct MeasuredFile {
  std::vector<MeasuredCurve> curves;    ///< at least one
  std::vector<std::string> notes;       ///< what was read, assumed and left out, a line each; they quote the file
  std::vector<std::string> warnings{};  ///< assumptions that can change the result
                                        /// Those that were given and have no bearing on this file, each with whether it
                                        /// contradicts the file.
  std::map<std::string, bool> idle_options{};
};

/// What the user says about a file. Each member overrides the file's header. Columns go by name or by number from 1.
struct MeasurementOptions {
  std::optional<std::string> sheet;            ///< of a workbook, by name or by number from 1
  std::map<std::size_t, std::string> columns;  ///< the user's own headings, by column from 0
  std::optional<std::string> temperature_column;
  std::optional<std::string> data_column;
  std::optional<std::string> error_column;
  std::optional<std::string> field_column;
  std::optional<std::string> quantity;  ///< "chi", "chiT", "1/chi", "mu_eff", "moment", "M(H)", "C", "C/T", "intensity"
  std::optional<std::string> unit;      ///< of the data column
  std::optional<std::string> temperature_unit;
  std::optional<std::string> field_unit;  ///< of the field column
  std::optional<double> temperature;      ///< K, of an isotherm or a scattering pattern
  std::optional<double> field;            ///< Oe
  std::string field_unit_given = "Oe";    ///< that in which `field` was written
  std::optional<FieldDirection> direction;
  std::optional<double> wavelength;  ///< angstrom, for a pattern against the scattering angle
  /// The model's lattice vectors, in those of the cell that h, k and l refer to.
  std::optional<std::array<std::array<double, 3>, 3>> model_vectors;
  std::optional<double> mass;        ///< mg
  std::optional<double> molar_mass;  ///< g per mole of formula units
  std::optional<double> spins_per_formula;
  std::optional<double> atoms_per_formula;
  std::vector<int> sweeps;  ///< from 1
  bool all_sweeps = false;  ///< each sweep of a susceptibility is a curve; the other kinds are always read whole
  /// Set by the caller if the model tells directions apart. Then sweeps along different axes are all read.
  bool anisotropic_model = false;
};

/// One of the options above, as a flag. In a job, its name has underscores for hyphens.
struct MeasurementKey {
  const char* name;
  const char* value_name;
  const char* help;
  bool repeats = false;
};
std::span<const MeasurementKey> measurement_keys();

/// Sets the option of that name, with hyphens or underscores. False if there is none such.
/// Throws InputError for a value that makes no sense.
bool set_measurement_option(MeasurementOptions& options, std::string_view name, const std::string& value);

/// `name` is for messages; get `bytes` with read_bytes(path, limits::data_bytes).
/// Throws InputError, with the option that would settle it, for anything unclear.
MeasuredFile read_measured_file(const std::string& name, std::string_view bytes, const MeasurementOptions& options);

/// For an option that has no bearing on any file that it was given for. Throws InputError if it says that the data are
/// other than they are, as a field does that no curve has. Otherwise it returns a warning.
std::string judge_idle_option(const std::string& file, const std::string& option, bool contradicts);

/// A warning that names the likely mistake in the units if a fitted g is implausible, or else nothing. `largest` is for
/// an ion whose g is not near 2: the most that it can be.
std::optional<std::string> likely_unit_mistake(double g, const std::string& name = "g",
                                               std::optional<double> largest = {});

}  // namespace lcse
