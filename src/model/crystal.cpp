#include "model/crystal.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "model/primitive_cell.hpp"

namespace lcse {

SpaceGroupOperation SpaceGroupOperation::identity() {
  SpaceGroupOperation operation;
  for (int i = 0; i < 3; ++i) operation.rotation[i][i] = denominator;
  return operation;
}

Triple SpaceGroupOperation::operator()(const Triple& x) const {
  Triple image{};
  for (int i = 0; i < 3; ++i) {
    image[i] = static_cast<double>(shift[i]);
    for (int j = 0; j < 3; ++j) image[i] += static_cast<double>(rotation[i][j]) * x[j];
    image[i] /= denominator;
  }
  return image;
}

SpaceGroupOperation operator*(const SpaceGroupOperation& a, const SpaceGroupOperation& b) {
  constexpr std::int64_t whole = SpaceGroupOperation::denominator;
  SpaceGroupOperation result;
  for (int i = 0; i < 3; ++i) {
    for (int k = 0; k < 3; ++k) {
      for (int j = 0; j < 3; ++j) result.rotation[i][j] += a.rotation[i][k] * b.rotation[k][j];
      result.shift[i] += a.rotation[i][k] * b.shift[k];
    }
    for (std::int64_t& entry : result.rotation[i]) entry /= whole;
    result.shift[i] = ((result.shift[i] / whole + a.shift[i]) % whole + whole) % whole;
  }
  return result;
}

bool Atom::has_position() const {
  return std::ranges::all_of(position, [](double x) { return std::abs(x) < 100; });
}

std::string Atom::ion() const {
  if (!charge || element.empty()) return "";
  return fmt::format("{}{}{}", element, std::abs(*charge), *charge < 0 ? '-' : '+');
}

double Crystal::distance(const Triple& a, const Triple& b) const {
  Triple vector{};
  for (int i = 0; i < 3; ++i) {
    for (int j = 0; j < 3; ++j) vector[j] += axes[i][j] * (a[i] - b[i] - std::round(a[i] - b[i]));
  }
  return std::sqrt(vector[0] * vector[0] + vector[1] * vector[1] + vector[2] * vector[2]);
}

std::vector<Triple> Crystal::orbit(const Triple& position) const {
  Triple offset{};
  int fixing = 0;
  for (const SpaceGroupOperation& operation : operations) {
    const Triple image = operation(position);
    if (distance(image, position) >= same_place) continue;
    for (int i = 0; i < 3; ++i) offset[i] += std::remainder(image[i] - position[i], 1.0);
    ++fixing;
  }
  Triple special = position;
  for (int i = 0; i < 3; ++i) special[i] += offset[i] / std::max(fixing, 1);
  std::vector<Triple> images;
  for (const SpaceGroupOperation& operation : operations) {
    const Triple image = operation(special);
    const auto near = [&](const Triple& other) { return distance(image, other) < same_place; };
    if (std::ranges::none_of(images, near)) images.push_back(image);
  }
  return images;
}

bool Crystal::fits_cell() const {
  const Eigen::Matrix3d vectors = as_columns(axes);
  return std::ranges::all_of(operations, [&](const SpaceGroupOperation& operation) {
    const Eigen::Matrix3d cartesian = vectors * motion_of(operation).rotation * vectors.inverse();
    return (cartesian.transpose() * cartesian).isIdentity(0.02);
  });
}

}  // namespace lcse
