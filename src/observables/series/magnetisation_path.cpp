#include "observables/series/magnetisation_path.hpp"

namespace lcse {

// The term in x^j of the magnetisation d ln Z / db must vanish. It holds d_j only in the response of the free spins.
MagnetisationPath::MagnetisationPath(const FieldTerms& ln_z) : powers_(ln_z.size(), FieldTaylor(ln_z.size())) {
  powers_[0][0] = 1;
  for (int j = 1; j < std::ssize(ln_z); ++j) {
    for (int k = 2; k <= j; ++k) {
      for (int i = 1; i < j; ++i) powers_[k][j] += powers_[1][i] * powers_[k - 1][j - i];
    }
    long double excess = 0;
    for (int n = 0; n <= j; ++n) {
      for (int k = 0; n + k <= j; ++k) excess += (k + 1) * ln_z[n][k + 1] * powers_[k][j - n];
    }
    powers_[1][j] = -excess / (2 * ln_z[0][2]);
  }
}

Coefficients MagnetisationPath::shift() const { return {powers_[1].begin(), powers_[1].end()}; }

Coefficients MagnetisationPath::along(const FieldTerms& function) const {
  Coefficients series;
  for (int j = 0; j < std::ssize(function); ++j) {
    long double sum = 0;
    for (int n = 0; n <= j; ++n) {
      for (int k = 0; n + k <= j; ++k) sum += function[n][k] * powers_[k][j - n];
    }
    series.push_back(static_cast<double>(sum));
  }
  return series;
}

}  // namespace lcse
