#include "observables/scattering/order_parameter.hpp"

#include <algorithm>
#include <cmath>

#include "observables/common/moments.hpp"
#include "observables/scattering/reciprocal_space.hpp"
#include "observables/scattering/site_matrices.hpp"

namespace lcse {
namespace {

/// The bare series converges at this multiple of a temperature that is near the transition.
constexpr double safe_heating = 3;
/// Eigenvalues this close, as a share of the range of all, are equal by symmetry. So are those that differ by rounding.
constexpr double degenerate_gap = 1e-4;
/// A direction with less than this share of the squared moments does not count.
constexpr double minor_share = 0.05;

struct LeadingModes {
  SiteMatrix vectors;   // all with the largest eigenvalue
  ScaledSeries series;  // of one of them
};

LeadingModes leading_modes(const std::vector<SiteMatrix>& terms, ScaledSeries blank, double temperature) {
  SiteMatrix sum = terms.back();
  for (std::size_t n = terms.size() - 1; n-- > 0;) sum = sum * (blank.energy / (safe_heating * temperature)) + terms[n];
  const Eigensystem system = eigensystem_of(sum);
  const double top = system.values.maxCoeff();
  const double gap = std::max(degenerate_gap * (top - system.values[0]), 1e-10 * std::abs(top));
  const auto equal = (system.values.array() >= top - gap).count();
  const Eigen::VectorXcd mode = system.vectors.col(sum.cols() - 1);
  blank.coefficients.clear();
  for (const SiteMatrix& term : terms) blank.coefficients.push_back(mode.dot(term.lazyProduct(mode)).real());
  return {system.vectors.rightCols(equal), blank};
}

/// The series of chi at k, with the rows 3 * site + axis.
std::vector<SiteMatrix> whole_matrices(const Vector& k, const Correlations& chi, const PairValues& values) {
  const PairClasses& pairs = chi.pairs();
  const PairClasses::Phases phases = pairs.phases({k}, pairs.classes().size());
  const Eigen::Index size = Eigen::Index{3} * pairs.sites();
  std::vector<SiteMatrix> terms(chi.order() + 1, SiteMatrix::Zero(size, size));
  for (std::size_t i = 0; i < phases.size(); ++i) {
    const PairClasses::Set& set = pairs.sets()[i];
    for (int component = 0; component < 9; ++component) {
      const int row = 3 * set.from + component / 3;
      const int column = 3 * set.to + component % 3;
      for (std::size_t n = 0; n < terms.size(); ++n) {
        const std::complex<double> entry = phases[i] * values.sums[component][set.of_class][n];
        terms[n](row, column) += entry;
        terms[n](column, row) += std::conj(entry);
      }
    }
  }
  return terms;
}

/// The principal axes of the real and imaginary parts of some vectors, with the share of each; the largest is last.
Eigensystem principal_axes(const std::vector<SiteMatrix>& columns) {
  Eigen::Matrix3d sum = Eigen::Matrix3d::Zero();
  for (const SiteMatrix& some : columns) sum += some.lazyProduct(some.adjoint()).real();
  return eigensystem_of((sum / std::max(sum.trace(), 1e-300)).cast<std::complex<double>>());
}

/// The phase that makes the first large component real and positive.
std::complex<double> leading_phase(const Eigen::VectorXcd& vector) {
  const double largest = vector.cwiseAbs().maxCoeff();
  const auto leading =
      std::ranges::find_if(vector, [&](auto component) { return std::abs(component) >= 0.5 * largest; });
  return std::polar(1.0, -std::arg(*leading));
}

Vector real_direction(const Eigen::VectorXcd& vector, std::complex<double> phase) {
  Vector direction;
  for (const std::complex<double>& component : vector) {
    const double part = (component * phase).real() / std::max(vector.norm(), 1e-6);
    direction.push_back(std::abs(part) < 1e-5 ? 0 : part);
  }
  return direction;
}

MomentDirections directions_of(const std::vector<SiteMatrix>& moments, bool is_one_pattern) {
  MomentDirections found;
  const Eigensystem axes = principal_axes(moments);
  const auto axis = [&](int index) {
    return real_direction(axes.vectors.col(index), leading_phase(axes.vectors.col(index)));
  };
  if (axes.values[1] < minor_share) {
    found.axis = axis(2);
  } else if (axes.values[0] < minor_share) {
    found.normal = axis(0);
  }
  if (!is_one_pattern || axes.values[1] < 1e-6) return found;
  const auto strength = [](const SiteMatrix& moment) { return static_cast<float>(moment.norm()); };
  const std::complex<double> phase = leading_phase(std::ranges::max(moments, {}, strength).col(0));
  for (const SiteMatrix& moment : moments) found.sites.push_back(real_direction(moment.col(0), phase));
  return found;
}

/// Whether k and -k differ by a reciprocal lattice vector. If not, the wave can be shifted at no cost.
bool is_own_opposite(const Vector& k, const Lattice& lattice) {
  const Vector reduced = ReciprocalSpace(lattice).reduced(k);
  return std::all_of(reduced.begin(), reduced.begin() + lattice.dimension(),
                     [](double component) { return std::abs(std::remainder(component, 0.5)) < 1e-3; });
}

}  // namespace

OrderParameter order_parameter_at(const Vector& k, double temperature, const Model& model, const Couplings& couplings,
                                  const Correlations& chi, const PairValues& values) {
  const LeadingModes modes = leading_modes(whole_matrices(k, chi, values), values.blank, temperature);
  OrderParameter found{modes.series, is_own_opposite(k, model.lattice) ? 1 : 2};
  std::vector<SiteMatrix> moments;
  for (int site = 0; site < chi.pairs().sites(); ++site) {
    const SiteMatrix spins = modes.vectors.middleRows(Eigen::Index{3} * site, 3) *
                             std::polar(1.0, dot(model.lattice.sites[site].position, k));
    if (spins.squaredNorm() * chi.pairs().sites() > minor_share) {
      const auto axes = (principal_axes({spins}).values.array() > minor_share).count();
      found.components = std::max(found.components, static_cast<int>(axes));
    }
    const auto g = g_matrix(model, site, couplings);
    SiteMatrix& moment = moments.emplace_back(SiteMatrix::Zero(3, spins.cols()));
    for (int entry = 0; entry < 9; ++entry) moment.row(entry / 3) += g[entry / 3][entry % 3] * spins.row(entry % 3);
  }
  found.moments = directions_of(moments, found.components == 1 && modes.vectors.cols() == 1);
  return found;
}

ScaledSeries strongest_component(const std::vector<ScaledSeries>& tensor, double temperature) {
  std::vector<SiteMatrix> terms(tensor.front().coefficients.size(), SiteMatrix(3, 3));
  for (std::size_t n = 0; n < terms.size(); ++n) {
    for (int component = 0; component < 9; ++component) {
      const double entry = tensor[component].coefficients[n];
      const double transposed = tensor[3 * (component % 3) + component / 3].coefficients[n];
      terms[n](component / 3, component % 3) = {(entry + transposed) / 2, (entry - transposed) / 2};
    }
  }
  return leading_modes(terms, tensor.front(), temperature).series;
}

ScaledSeries along_axes(const std::vector<ScaledSeries>& tensor, const FieldAxes& axes) {
  const FieldAxes wanted = axes.empty() ? FieldAxes{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}} : axes;
  ScaledSeries mean = tensor.front();
  std::ranges::fill(mean.coefficients, 0.0);
  for (const std::array<double, 3>& axis : wanted) {
    for (int component = 0; component < 9; ++component) {
      const double factor = axis[component / 3] * axis[component % 3] / static_cast<double>(wanted.size());
      for (std::size_t n = 0; n < mean.coefficients.size(); ++n) {
        mean.coefficients[n] += factor * tensor[component].coefficients[n];
      }
    }
  }
  return mean;
}

}  // namespace lcse
