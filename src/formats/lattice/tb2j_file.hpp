// The cell, the atoms and the isotropic exchange in the file exchange.out of TB2J.
#pragma once

#include <string>
#include <vector>

#include "model/crystal.hpp"
#include "model/geometry.hpp"

namespace lcse {

struct ExchangePair {
  int from;  ///< atoms
  int to;
  Point offset;  ///< the Cartesian translation to the cell of `to`
  double mev;
  double length;
};

struct ExchangeFile {
  std::vector<Point> vectors;
  std::vector<Atom> atoms;
  std::vector<Point> positions;  ///< Cartesian
  std::vector<double> moments;   ///< in Bohr magnetons
  std::vector<ExchangePair> pairs;
};

ExchangeFile parse_tb2j(const std::string& text, const std::string& source);

}  // namespace lcse
