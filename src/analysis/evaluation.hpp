// A quantity tabulated over temperatures and wave vectors, which is what `lcse eval` prints and plots.
#pragma once

#include <string>

#include "analysis/ground_state.hpp"
#include "analysis/structure_factor.hpp"

namespace lcse {

/// Where S(k) is wanted.
struct WaveVectors {
  enum class Shape : std::uint8_t { peak, points, path, map };

  Shape shape = Shape::peak;
  /// The points; the corners of the path; or the centre of the map and the vectors from there to two of its edges.
  /// Components left out are zero. A map with no vectors covers the plane of the first two axes.
  Vectors given;
  bool cartesian = false;     ///< or else in reciprocal lattice units
  int resolution = 60;        ///< steps along each leg of a path and each side of a map
  bool through_peak = false;  ///< lifts a map with no vectors along the other axes, to the first temperature's peak
};

struct EvalRequest {
  Quantity quantity = Quantity::susceptibility;
  Couplings couplings;
  Vector temperatures;
  WaveVectors wave_vectors;
  PadeOptions pade;
  double tolerance = 0.005;  ///< the relative spread up to which a value is trusted
  std::optional<double> g;   ///< gives the susceptibility in emu/mol, for couplings in kelvin
  std::optional<GroundState> ground_state;
  bool single_approximants = false;
  bool bare_series = false;
  int threads = 1;
  Vector fields{};        ///< none for the series in zero field
  bool in_tesla = false;  ///< or else they are h, in the unit of the couplings
  FieldAxes axes{};       ///< none for a powder in zero field, and for z in a field
  bool whole_tensor = false;
  bool molar = false;

  /// Whether values are per mole, for couplings in kelvin.
  [[nodiscard]] bool in_laboratory_units() const { return molar || g || in_tesla; }
};

/// One approximant at one point.
struct SingleValue {
  Degrees degrees;
  double value = 0;
  bool sound = true;
  bool defective = false;
  std::vector<std::complex<double>> poles;  ///< in beta, nearest to 0 first, and one of each conjugate pair
};

struct EvalPoint {
  double temperature = 0;
  Vector k;          ///< Cartesian; this and the next two are for S(k) only
  Vector reduced_k;  ///< in reciprocal lattice units
  Vector place;      ///< the distance along a path, or the two coordinates in a map
  Estimate estimate;
  double trusted_above = 0;
  std::optional<double> bare_series;
  std::vector<SingleValue> approximants;
  std::optional<double> field{};   ///< as in the request
  std::vector<Estimate> tensor{};  ///< xx, yy, zz, xy, xz and yz, if asked for

  [[nodiscard]] bool trusted() const { return temperature >= trusted_above; }
};

/// A number that comes with the table, such as the ground-state energy.
struct Finding {
  std::string name;
  Estimate estimate;
};

struct Evaluation {
  EvalRequest request;
  Model model;
  int order = 0;
  std::vector<EvalPoint> points;     ///< by temperature, and within it by field or k; a map's first axis runs fastest
  std::vector<EvalPoint> peaks;      ///< of S(k) over all k, for each temperature
  bool cartesian_map = false;        ///< whether a map's coordinates are k_x and k_y, not multiples of given vectors
  std::vector<std::string> notes{};  ///< sentences on what the values assume
  std::vector<Finding> findings{};
  std::vector<std::string> warnings{};
};

/// The value at one temperature, with the details that the request asks for, but without `trusted_above`.
EvalPoint point_of(const Observable& observable, double temperature, const EvalRequest& request);

/// Turns a susceptibility per site into emu/mol, for couplings in kelvin.
double molar_factor(double g);

/// From a value per site to the units of the request. The moment is `g` times that of the series.
double unit_factor(const EvalRequest& request, double g);

/// Throws InputError if the results lack the series, or the wave vectors do not suit the lattice.
Evaluation evaluate(const EvalRequest& request, const Results& results);

}  // namespace lcse
