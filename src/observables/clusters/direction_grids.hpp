// The mean of a function over the directions of a plane or a powder, from as few of them as its symmetry and its
// smoothness allow.
//
// The grid has equal steps in the polar angle (the rule of Clenshaw and Curtis) and in the azimuth. Halving the steps
// keeps all earlier points, and the change that it makes tells the error.
#pragma once

#include <array>
#include <vector>

#include "observables/clusters/hamiltonian.hpp"

namespace lcse {

struct GridDirection {
  Eigen::Vector3d direction;
  double weight = 0;
};

class DirectionGrids {
 public:
  /// `axes` has one direction, two that span a plane, or three or none for a powder.
  DirectionGrids(const Hamiltonian& hamiltonian, const std::vector<std::array<double, 3>>& axes);

  /// The grid with 2^level steps from pole to pole, which is exact for polynomials of that degree. Of directions that
  /// symmetry makes equal it has one, the same at all levels. ClusterLevel 1 is enough for a tensor.
  [[nodiscard]] std::vector<GridDirection> grid(int level) const;
  [[nodiscard]] bool has_one_direction() const { return single_; }

 private:
  /// The azimuth becomes sign * azimuth + turn, and the hemisphere may change.
  struct Motion {
    bool flips = false;
    int sign = 1;
    int turn = 0;  // in twelfths of a circle
  };

  void find_motions(const Hamiltonian& hamiltonian);

  std::vector<Motion> motions_;
  Eigen::Matrix3d frame_ = Eigen::Matrix3d::Identity();  // its third column is the pole
  bool axial_ = false;
  bool planar_ = false;
  bool single_ = false;  // whether the first column is the only direction
};

}  // namespace lcse
