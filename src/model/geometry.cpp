#include "model/geometry.hpp"

#include <Eigen/LU>
#include <algorithm>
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

/// Whether three vectors look like the short primitive vectors of a centred cell. These are sorted by length, so that
/// one is often at right angles to its Cartesian axis; or one reaches half way along another, as (a + b) / 2 does along
/// a. The a and b of a hexagonal cell do that too, but are equally long and at right angles to c.
bool look_reduced(const std::vector<Point>& vectors) {
  const auto is_zero = [](double x) { return std::abs(x) < 1e-4; };
  const auto halves = [&](int i, int j) { return 2 * dot(vectors[i], vectors[j]) / dot(vectors[j], vectors[j]); };
  const bool is_hexagonal = is_zero(halves(0, 1) - halves(1, 0)) && is_zero(halves(2, 0)) && is_zero(halves(2, 1));
  for (int i = 0; i < 3; ++i) {
    if (is_zero(vectors[i][i] / norm(vectors[i]))) return true;
    for (int j = 0; j < 3; ++j) {
      if (i != j && !is_hexagonal && !is_zero(halves(i, j)) && is_zero(std::remainder(halves(i, j), 1.0))) return true;
    }
  }
  return false;
}

/// Whether the vectors can be the crystal's axes. In a centred cell, none lies along x, y or z, or two that do not are
/// equally long, or they look reduced. A chain or a layer must leave the last Cartesian axes free.
bool look_like_axes(const std::vector<Point>& vectors) {
  if (vectors.size() == 3 && look_reduced(vectors)) return false;
  std::vector<double> oblique_lengths;
  for (const Point& vector : vectors) {
    const auto is_there = [&](double component) { return std::abs(component) > 1e-6 * norm(vector); };
    if (std::any_of(vector.begin() + std::ssize(vectors), vector.end(), is_there)) return false;
    if (std::ranges::count_if(vector, is_there) == 1) continue;
    const auto is_as_long = [&](double length) { return std::abs(length / norm(vector) - 1) < 1e-4; };
    if (std::ranges::any_of(oblique_lengths, is_as_long)) return false;
    oblique_lengths.push_back(norm(vector));
  }
  return vectors.empty() || oblique_lengths.size() < vectors.size();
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

CrystalAxes crystal_axes(const Lattice& lattice) {
  if (lattice.axes) return {*lattice.axes};
  CrystalAxes axes{{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}}, false};
  if (lattice.dimension() > 3 || !look_like_axes(lattice.vectors)) return axes;
  for (int i = 0; i < lattice.dimension(); ++i)
    std::copy_n(lattice.vectors[i].begin(), lattice.dimension(), axes.abc[i].begin());
  axes.known = !lattice.axes_lost;
  return axes;
}

std::vector<Point> vectors_in_axes(const Lattice& lattice) {
  std::vector<Point> rows(lattice.dimension(), Point(3, 0.0));
  if (!lattice.axes) {
    for (int i = 0; i < std::min(lattice.dimension(), 3); ++i) rows[i][i] = 1;
    return rows;
  }
  std::vector<Point> axes;
  for (const auto& axis : *lattice.axes) axes.emplace_back(axis.begin(), axis.end());
  const Frame frame(axes, 3);
  for (int i = 0; i < lattice.dimension(); ++i) {
    add_scaled(rows[i], 1, lattice.vectors[i]);
    rows[i] = frame.coordinates(rows[i]);
  }
  return rows;
}

bool next_cell(Cell& cell, const Cell& low, const Cell& high) {
  for (std::size_t i = 0; i < cell.size(); ++i) {
    if (++cell[i] <= high[i]) return true;
    cell[i] = low[i];
  }
  return false;
}

}  // namespace lcse
