// A quantity tabulated over temperatures and wave vectors, which is what `lcse eval` prints and plots.
#pragma once

#include <string>

#include "observables/clusters/level_list.hpp"
#include "observables/forward_model.hpp"
#include "observables/scattering/ordering.hpp"
#include "observables/scattering/wave_vectors.hpp"

namespace lcse {

/// What the quantities that depend on a wave vector need besides it.
struct ScatteringRequest {
  int moment = 0;               ///< the power of omega in a frequency moment
  Vector frequencies{};         ///< of a spectrum; if there are none, the evaluation's request has those it chose
  bool in_mev = false;          ///< for couplings in kelvin; or else frequencies are in the unit of the couplings
  std::optional<int> levels{};  ///< of the continued fraction
  /// For the intensity that neutrons see: an ion for each site, or an empty list for no form factor.
  std::optional<std::vector<std::string>> ions{};
};

struct EvalRequest {
  Quantity quantity = Quantity::susceptibility;
  Couplings couplings;
  Vector temperatures;
  WaveVectors wave_vectors;
  ScatteringRequest scattering{};
  PadeOptions pade;
  double tolerance = pade_tolerance;  ///< the relative spread up to which a value is trusted
  std::optional<double> g;            ///< gives the susceptibility in emu/mol, for couplings in kelvin
  std::optional<GroundState> ground_state;
  bool single_approximants = false;
  bool bare_series = false;
  int threads = 1;
  Vector fields{};        ///< none for the series in zero field
  bool in_tesla = false;  ///< or else they are h, in the unit of the couplings
  FieldAxes axes{};       ///< none for a powder in zero field, and for z in a field
  bool whole_tensor = false;
  bool molar = false;
  double mean_field = 0;  ///< zJ

  /// Whether values are per mole, for couplings in kelvin.
  [[nodiscard]] bool in_laboratory_units() const { return molar || g || in_tesla; }
};

struct EvalPoint {
  double temperature = 0;
  Vector k;          ///< Cartesian; this and the next two are for S(k) only
  Vector reduced_k;  ///< in reciprocal lattice units
  Vector place;      ///< as in PlacedProbe
  Estimate estimate;
  double trusted_above = 0;
  std::optional<double> bare_series;
  std::vector<SingleValue> approximants;
  std::optional<double> field{};      ///< as in the request
  std::vector<Estimate> tensor{};     ///< xx, yy, zz, xy, xz and yz, if asked for
  std::optional<double> q{};          ///< of a powder, which has no k
  std::optional<double> frequency{};  ///< as in the request
  int cluster_sites = 0;              ///< as in Predicted
  bool methods_disagree = false;
  bool beyond_pade = false;  ///< whether S(k) rests on more than the Pade approximants in beta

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
  /// By temperature, then by field or k, and then by frequency. A map's first axis runs faster than its second.
  std::vector<EvalPoint> points;
  std::vector<EvalPoint> peaks;      ///< of S(k) over all k, for each temperature
  bool cartesian_map = false;        ///< whether a map's coordinates are k_x and k_y, not multiples of given vectors
  std::vector<std::string> notes{};  ///< sentences on what the values assume
  std::vector<Finding> findings{};
  std::vector<std::string> warnings{};
  std::optional<Ordering> ordering{};
  bool is_exact = false;                               ///< whether the lattice is finite and was solved whole
  std::vector<std::pair<double, LevelList>> levels{};  ///< in place of points, each with its field
};

Question question_of(const EvalRequest& request);
Effort effort_of(const EvalRequest& request, int threads = 1);

/// The value at one temperature, with the details that the request asks for, but without `trusted_above`.
EvalPoint point_of(const Predicted& value, double temperature, const EvalRequest& request);

/// Turns a susceptibility per site into emu/mol, for couplings in kelvin.
double molar_factor(double g);

/// Throws InputError if the results lack the series, or the wave vectors do not suit the lattice.
Evaluation evaluate(const EvalRequest& request, const Results& results);

}  // namespace lcse
