// Phrases and table layouts that the text, CSV, JSON and HTML outputs share.
#pragma once

#include <string>
#include <vector>

#include "observables/series/numeric_series.hpp"
#include "resummation/linear.hpp"

namespace lcse {

using Row = std::vector<std::string>;
using Rows = std::vector<Row>;

/// Columns padded to a common width: the first to the left, the others to the right.
std::string aligned_table(const Rows& rows, std::string_view indent);

/// The first line of a CSV file.
std::string csv_header(const Row& names);

/// The cells of a row of a CSV file. A number that is not finite gives an empty cell.
std::string csv_numbers(const Vector& numbers);

/// "H = J1 sum S_i.S_j + ...", with the sign convention.
std::string hamiltonian_of(const Model& model);

/// The name of a value in Couplings: a coupling, or past those a name in the model's g.
const std::string& variable_name(const Model& model, std::size_t index);

/// "J1 = 6.1, J2 = 14.9"
std::string coupling_list(const Model& model, const Couplings& couplings, std::string_view unit = "");

/// "(0.5, 0.25)"
std::string bracketed(const Vector& components, int decimals = 4);

/// "[5,6]"
std::string name_of(Degrees degrees);

/// "6.17 +- 0.05": the error to one or two digits, and the value to the same place.
std::string with_error(double value, double error, std::string_view plus_minus);

}  // namespace lcse
