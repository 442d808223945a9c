// One measured curve, with all that is known about it before the fit.
#pragma once

#include <string>

#include "fit/constraints.hpp"
#include "fit/curves/samples.hpp"

namespace lcse {

/// How the noise of a point varies along a curve.
enum class Weighting : std::uint8_t {
  relative,  ///< in proportion to Sample::size
  equal,
  errors,  ///< as the error bars say
};

inline constexpr std::array weighting_names{"relative", "equal", "errors"};

/// How the lattice's part of a specific heat is described. `automatic` lets the data choose among the next three.
enum class LatticeHeat : std::uint8_t { automatic, none, polynomial, debye, reference };

struct Curve {
  /// For messages: "heat.dat, 9 T".
  [[nodiscard]] std::string name() const { return label.empty() ? source : source + ", " + label; }

  std::string source;    ///< the name of its file
  std::string label;     ///< what tells it from the other curves of its file: "9 T", or nothing
  std::size_t file = 0;  ///< the curves of one file are of one sample, and share a scale
  CurveKind kind = CurveKind::susceptibility;
  Samples samples;                       ///< all of them
  std::optional<Weighting> weighting{};  ///< the fit chooses, if the user has not
  FieldAxes directions{};
  std::vector<std::string> ions{};           ///< for the form factor: one for each site, or one for all, or none
  bool ions_unknown = false;                 ///< there are none because nobody has said
  std::optional<double> less_temperature{};  ///< K; the pattern at this temperature has been subtracted
  double demagnetising = 0;                  ///< 4 pi N / (molar volume), in mol/emu: what the shape adds to 1 / chi

  std::optional<double> t_min{};  ///< by default the fit finds out how far down it can go
  double t_max = infinity;
  std::vector<Range> excluded{};             ///< in what is swept
  std::optional<double> tolerance{};         ///< the relative error of the forward model up to which a point is fitted
  std::optional<double> systematic{};        ///< the relative size of its smooth error; by default the fit estimates it
  std::optional<double> residual_scatter{};  ///< of a crystal, weighted; a first fit has shown its noise to be no more
  bool free_scale = false;
  std::string field_text{};  ///< the field as the user wrote it, such as "1000 Oe", or nothing
  LatticeHeat lattice_heat = LatticeHeat::automatic;
  Samples reference{};         ///< the specific heat of a non-magnetic analogue
  Samples admixture{};         ///< that of a mole of something else in the sample, such as silver
  double admixture_moles = 0;  ///< for each mole of spins
};

}  // namespace lcse
