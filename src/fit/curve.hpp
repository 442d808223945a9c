// One measured curve, with all that is known about it before the fit.
#pragma once

#include <string>

#include "fit/constraints.hpp"
#include "fit/samples.hpp"

namespace lcse {

/// How the lattice's share of a specific heat is described. `automatic` lets the data choose among the next three.
enum class LatticeHeat : std::uint8_t { automatic, none, polynomial, debye, reference };

struct Curve {
  /// For messages: "heat.dat, 9 T".
  [[nodiscard]] std::string name() const { return label.empty() ? source : source + ", " + label; }

  std::string source;    ///< the name of its file
  std::string label;     ///< what tells it from the other curves of its file: "9 T", or nothing
  std::size_t file = 0;  ///< the curves of one file are of one sample, and share a scale
  CurveKind kind = CurveKind::susceptibility;
  Samples samples;  ///< all of them, with their weights
  Weighting weighting = Weighting::relative;
  FieldAxes directions{};
  std::vector<std::string> ions{};  ///< for the form factor: one for each site, or one for all, or none for points
  bool ions_unknown = false;        ///< there are none because nobody has said

  std::optional<double> t_min{};  ///< by default the fit finds out how far down it can go
  double t_max = infinity;
  std::vector<Range> excluded{};      ///< in what is swept
  std::optional<double> tolerance{};  ///< the relative spread up to which a point is fitted; by default, its scatter
  bool free_scale = false;
  LatticeHeat lattice_heat = LatticeHeat::automatic;
  Samples reference{};  ///< the specific heat of a non-magnetic analogue
};

}  // namespace lcse
