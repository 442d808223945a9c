// The denominator of an approximant is a linear system, and roots are the eigenvalues of a companion matrix.
#include "resummation/pade.hpp"

#include <Eigen/Eigenvalues>
#include <Eigen/LU>
#include <algorithm>
#include <cmath>
#include <optional>

namespace lcse {
namespace {

// A fit makes millions of these, so they are kept off the heap.
using SmallMatrix =
    Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::DontAlign, limits::order, limits::order>;
using SmallVector = Eigen::Matrix<double, Eigen::Dynamic, 1, Eigen::DontAlign, limits::order, 1>;

/// A pivot this small beside the entries that its column began with is rounding error.
constexpr double vanishing_pivot = 1e-14;

/// The q with q_0 = 1 for which q * series has no terms of orders L + 1 to L + M, or nothing if it is not unique.
std::optional<Coefficients> denominator_of(const Coefficients& series, Degrees degrees) {
  const int size = degrees.denominator;
  Coefficients q(size + 1, 1.0);
  if (size == 0) return q;
  SmallMatrix matrix(size, size);
  SmallVector right_side(size);
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j < size; ++j) matrix(i, j) = degrees.numerator + i < j ? 0 : series[degrees.numerator + i - j];
    right_side(i) = -series[degrees.numerator + i + 1];
  }
  const Eigen::PartialPivLU<SmallMatrix> factors(matrix);
  for (int j = 0; j < size; ++j) {
    if (!(std::abs(factors.matrixLU()(j, j)) > vanishing_pivot * matrix.col(j).cwiseAbs().maxCoeff()))
      return std::nullopt;
  }
  SmallVector::Map(&q[1], size) = factors.solve(right_side);
  return q;
}

/// Its eigenvalues are radius / x for the roots x. Taking the reciprocals makes the roots nearest to 0, which matter,
/// the most accurate, and lets a leading coefficient be mere rounding error.
SmallMatrix companion_matrix(const Coefficients& polynomial, double radius) {
  const int degree = static_cast<int>(polynomial.size()) - 1;
  SmallMatrix matrix = SmallMatrix::Zero(degree, degree);
  double power = 1;
  for (int n = 1; n <= degree; ++n) {
    power *= radius;
    matrix(0, n - 1) = -polynomial[n] * power / polynomial[0];
    if (n < degree) matrix(n, n - 1) = 1;
  }
  return matrix;
}

/// Within a factor of the degree, the distance of the nearest root.
double nearest_radius(const Coefficients& polynomial) {
  double inverse = 0;
  for (int n = 1; n < std::ssize(polynomial); ++n) {
    inverse = std::max(inverse, std::pow(std::abs(polynomial[n] / polynomial[0]), 1.0 / n));
  }
  return 1 / inverse;
}

}  // namespace

Roots roots_of(Coefficients polynomial) {
  while (!polynomial.empty() && polynomial.back() == 0) polynomial.pop_back();
  Roots roots;
  for (; polynomial.size() > 1 && polynomial.front() == 0; polynomial.erase(polynomial.begin())) roots.emplace_back();
  if (polynomial.size() < 2) return roots;
  const double radius = 2 * nearest_radius(polynomial);
  const SmallMatrix companion = companion_matrix(polynomial, radius);
  if (!companion.allFinite()) return roots;
  Eigen::RealSchur<SmallMatrix> schur(companion.rows());
  const SmallMatrix& blocks = schur.computeFromHessenberg(companion, companion, false).matrixT();
  if (schur.info() != Eigen::Success) return roots;
  // The Schur form has a real eigenvalue in each block of 1 x 1, and a complex pair in each of 2 x 2.
  for (int i = 0; i < blocks.rows(); ++i) {
    if (i + 1 == blocks.rows() || blocks(i + 1, i) == 0) {
      if (blocks(i, i) != 0) roots.emplace_back(radius / blocks(i, i));
      continue;
    }
    const double half = (blocks(i, i) - blocks(i + 1, i + 1)) / 2;
    const std::complex<double> value(blocks(i, i) - half,
                                     std::sqrt(std::abs(half * half + blocks(i + 1, i) * blocks(i, i + 1))));
    roots.push_back(value * (radius / std::norm(value)));
    roots.push_back(std::conj(roots.back()));
    ++i;
  }
  return roots;
}

std::optional<double> physical_pole(const Pade& approximant) {
  const Roots zeros = roots_of(approximant.numerator);
  std::optional<double> first;
  for (const std::complex<double>& pole : roots_of(approximant.denominator)) {
    if (!is_real(pole) || pole.real() <= 0) continue;
    if (std::ranges::any_of(zeros, [&](const auto& zero) { return std::abs(zero - pole) < 0.01 * pole.real(); }))
      continue;
    first = std::min(pole.real(), first.value_or(pole.real()));
  }
  return first;
}

Pade::Pade(const Coefficients& series, Degrees degrees) {
  std::optional<Coefficients> q = denominator_of(series, degrees);
  while (!q) {
    degrees = {std::max(degrees.numerator - 1, 0), degrees.denominator - 1};
    q = denominator_of(series, degrees);
  }
  denominator = *q;
  numerator.assign(degrees.numerator + 1, 0.0);
  for (int n = 0; n <= degrees.numerator; ++n) {
    for (int j = 0; j <= std::min(n, degrees.denominator); ++j) numerator[n] += denominator[j] * series[n - j];
  }
}

}  // namespace lcse
