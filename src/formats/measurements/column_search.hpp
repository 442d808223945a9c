// Narrowing down the columns of a table. Only those that hold numbers are found.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "formats/measurements/measurement.hpp"
#include "formats/measurements/sheet.hpp"

namespace lcse::measurements {

using Indices = std::vector<std::size_t>;
using HeadingTest = std::function<bool(const Heading&)>;

Indices columns_where(const Sheet& sheet, const HeadingTest& test);
Indices columns_with(const Sheet& sheet, Role role);
Indices all_columns(const Sheet& sheet);
bool has_names(const Sheet& sheet);

/// Keeps only the columns that pass the test, if any do.
void prefer(Indices& columns, const Sheet& sheet, const HeadingTest& test);

/// Where curves stand side by side, each with its own abscissa, keeps the one to the left of the data.
void prefer_own(Indices& columns, const Sheet& sheet, std::size_t data);

std::string listed_columns(const Sheet& sheet, const Indices& columns);

/// Throws InputError, with a list and the option that chooses from it, unless there is just one.
std::size_t the_only(const Sheet& sheet, const Indices& columns, std::string_view what, std::string_view option);

/// All of the columns of data if their conditions tell them apart, or else the only one.
Indices all_or_one(const Sheet& sheet, const Indices& columns, const MeasurementOptions& options);

/// Whether a column of errors stands next after a temperature, a field or a wave vector, and so may be theirs.
bool follows_abscissa(const Sheet& sheet, std::size_t column);

/// The field for a column of data, which is none of those `taken`.
std::optional<std::size_t> field_column(const Sheet& sheet, std::size_t data, const Indices& taken);

/// The column that an option names by heading or by number, if the option is given.
std::optional<std::size_t> named_column(const Sheet& sheet, const std::optional<std::string>& wanted,
                                        std::string_view option);

struct NamedColumns {
  std::optional<std::size_t> temperature;
  std::optional<std::size_t> data;
  std::optional<std::size_t> error;
  std::optional<std::size_t> field;
};

}  // namespace lcse::measurements
