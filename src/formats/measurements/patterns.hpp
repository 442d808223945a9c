// Tables of diffuse scattering: I(Q) of a powder, or I(h, k, l) of a crystal.
#pragma once

#include "formats/measurements/column_search.hpp"
#include "formats/measurements/readings.hpp"

namespace lcse::measurements {

/// In 1/angstrom. Magnetic form factors have long vanished there.
inline constexpr double largest_wave_number = 20;

/// The columns of h, k and perhaps l, or of Q; none if the table is no pattern. One that is `expected` needs no names.
Indices wave_vector_columns(const Sheet& sheet, bool expected);

/// Columns without names are the wave vector, the intensity and its error, in this order.
std::vector<Columns> pattern_columns(const Sheet& sheet, const Indices& q, const NamedColumns& named,
                                     const MeasurementOptions& options);

/// Turns a powder's abscissa into Q = 4 pi sin(theta) / lambda = 2 pi / d, in 1/angstrom, and a crystal's
/// h, k and l into those of the model's vectors.
void convert_to_wave_numbers(Readings& readings, const MeasurementOptions& options);

}  // namespace lcse::measurements
