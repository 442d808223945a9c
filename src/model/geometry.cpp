#include "model/geometry.hpp"

#include <Eigen/LU>
#include <cmath>

namespace lcse {
namespace {

/// Adds the direction of `vector` to an orthonormal set, unless less than `least` of it lies outside their span.
bool extend(std::vector<Point>& orthonormal, Point vector, double least) {
  const double length = norm(vector);
  for (const Point& unit : orthonormal) add_scaled(vector, -dot(unit, vector), unit);
  const double rest = norm(vector);
  if (rest <= least * length) return false;
  for (double& component : vector) component /= rest;
  orthonormal.push_back(vector);
  return true;
}

}  // namespace

Point position_of(const Lattice& lattice, int site, const Cell& cell) {
  Point position = lattice.sites[site].position;
  for (std::size_t i = 0; i < cell.size(); ++i) add_scaled(position, cell[i], lattice.vectors[i]);
  return position;
}

Point bond_vector(const Lattice& lattice, const Bond& bond) {
  Point vector = position_of(lattice, bond.to, bond.cell);
  add_scaled(vector, -1, lattice.sites[bond.from].position);
  return vector;
}

double bond_length(const Lattice& lattice, const Bond& bond) { return norm(bond_vector(lattice, bond)); }

bool independent(const std::vector<Point>& vectors) {
  std::vector<Point> orthonormal;
  for (const Point& vector : vectors) {
    if (norm(vector) < 1e-30 || !extend(orthonormal, vector, 1e-7)) return false;
  }
  return true;
}

Frame::Frame(const std::vector<Point>& vectors, int components) : axes_(vectors) {
  std::vector<Point> orthonormal;
  for (const Point& vector : vectors) extend(orthonormal, vector, 0);
  for (int i = 0; i < components; ++i) {
    Point axis(components, 0.0);
    axis[i] = 1;
    if (extend(orthonormal, axis, 0.01)) axes_.push_back(orthonormal.back());
  }
  Eigen::MatrixXd matrix(components, components);
  for (int i = 0; i < components; ++i) matrix.col(i) = Eigen::VectorXd::Map(axes_[i].data(), components);
  const Eigen::MatrixXd inverse = matrix.inverse();
  for (const auto& row : inverse.rowwise()) duals_.emplace_back(row.begin(), row.end());
}

Point Frame::cartesian(const Point& coordinates) const {
  Point position(axes_.size(), 0.0);
  for (std::size_t i = 0; i < coordinates.size(); ++i) add_scaled(position, coordinates[i], axes_[i]);
  return position;
}

Point Frame::coordinates(const Point& cartesian) const {
  Point coordinates;
  for (const Point& dual : duals_) coordinates.push_back(dot(dual, cartesian));
  return coordinates;
}

bool next_cell(Cell& cell, const Cell& low, const Cell& high) {
  for (std::size_t i = 0; i < cell.size(); ++i) {
    if (++cell[i] <= high[i]) return true;
    cell[i] = low[i];
  }
  return false;
}

}  // namespace lcse
