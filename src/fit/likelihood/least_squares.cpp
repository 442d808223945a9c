#include "fit/likelihood/least_squares.hpp"

#include <Eigen/Cholesky>
#include <Eigen/QR>
#include <cmath>

namespace lcse {
namespace {

/// The QR decomposition of some columns, each scaled to length 1 and with a row for its prior. The target is a last
/// column, so that R holds Q^T target too.
class ScaledQr {
 public:
  ScaledQr(const Vectors& columns, const Vector& target, const std::vector<Prior>& priors,
           const std::vector<std::size_t>& open)
      : size_(std::ssize(open)),
        lengths_(size_),
        factors_(Eigen::MatrixXd::Zero(std::ssize(target) + size_ + 1, size_ + 1)) {
    const auto rows = std::ssize(target);
    factors_.col(size_).head(rows) = Eigen::VectorXd::Map(target.data(), rows);
    for (Eigen::Index j = 0; j < size_; ++j) {
      const Prior& prior = priors[open[j]];
      const double length = std::hypot(norm(columns[open[j]]), 1 / prior.width);
      lengths_(j) = length > 0 ? length : 1;
      factors_.col(j).head(rows) = Eigen::VectorXd::Map(columns[open[j]].data(), rows) / lengths_(j);
      factors_(rows + j, j) = std::max(1 / (prior.width * lengths_(j)), 1e-9);  // keeps R regular
      factors_(rows + j, size_) = prior.centre / prior.width;
    }
    const Eigen::HouseholderQR<Eigen::Ref<Eigen::MatrixXd>> in_place(factors_);
  }

  [[nodiscard]] Eigen::VectorXd solve(const Eigen::VectorXd& right_side) const {
    return factors_.topLeftCorner(size_, size_)
        .triangularView<Eigen::Upper>()
        .solve(right_side)
        .cwiseQuotient(lengths_);
  }

  [[nodiscard]] Eigen::VectorXd solution() const { return solve(factors_.col(size_).head(size_)); }

  /// 1 / error of an unknown, if the earlier ones are free and the later ones held.
  [[nodiscard]] double precision(Eigen::Index j) const { return std::abs(factors_(j, j)) * lengths_(j); }

  /// Adds R^-1 R^-T, column by column.
  void add_covariance(const std::vector<std::size_t>& open, Vectors& covariance) const {
    for (Eigen::Index k = 0; k < size_; ++k) {
      const Eigen::VectorXd column = solve(Eigen::VectorXd::Unit(size_, k));
      for (Eigen::Index i = 0; i <= k; ++i) {
        for (Eigen::Index j = 0; j <= k; ++j) covariance[open[i]][open[j]] += column(i) * column(j);
      }
    }
  }

 private:
  Eigen::Index size_;
  Eigen::VectorXd lengths_;
  Eigen::MatrixXd factors_;
};

}  // namespace

Whitening::Whitening(const Vectors& covariance) {
  const auto size = std::ssize(covariance);
  Eigen::MatrixXd matrix(size, size);
  for (Eigen::Index i = 0; i < size; ++i) {
    for (Eigen::Index j = 0; j <= i; ++j) matrix(i, j) = covariance[i][j];
  }
  const Eigen::LLT<Eigen::Ref<Eigen::MatrixXd>> in_place(matrix);
  below_.reserve(size * size / 2);
  for (Eigen::Index i = 0; i < size; ++i) {
    for (Eigen::Index j = 0; j < i; ++j) below_.push_back(matrix(i, j));
    diagonal_.push_back(matrix(i, i));
  }
}

void Whitening::apply(Vector& entries) const {
  for (Eigen::Index i = 0; i < std::ssize(entries); ++i) {
    if (!below_.empty()) {
      entries[i] -=
          Eigen::VectorXd::Map(below_.data() + i * (i - 1) / 2, i).dot(Eigen::VectorXd::Map(entries.data(), i));
    }
    entries[i] /= diagonal_[i];
  }
}

double Whitening::log_determinant(std::size_t entries) const {
  double sum = 0;
  for (const double entry : std::span(diagonal_).first(entries)) sum += 2 * std::log(entry);
  return sum;
}

LinearFit fit_linear(const Vectors& columns, const Vector& target, const std::vector<Prior>& priors,
                     bool with_covariance) {
  LinearFit fit{Vector(priors.size(), 0.0), target};
  const auto hold = [&](std::size_t i, double value) {
    fit.values[i] = value;
    add_scaled(fit.residuals, -value, columns[i]);
  };
  std::vector<std::size_t> open;  // those without a prior first
  for (std::size_t i = 0; i < priors.size(); ++i) {
    if (priors[i].range.is_point()) {
      hold(i, priors[i].range.lowest);
    } else {
      open.insert(priors[i].width == infinity ? open.begin() : open.end(), i);
    }
  }
  if (with_covariance) fit.covariance.assign(priors.size(), Vector(priors.size(), 0.0));
  for (bool first = true; !open.empty(); first = false) {
    const ScaledQr qr(columns, fit.residuals, priors, open);
    for (Eigen::Index j = 0; first && j < std::ssize(open); ++j) {
      if (priors[open[j]].width < infinity) fit.occam += 2 * std::log(qr.precision(j) * priors[open[j]].width);
    }
    if (first && with_covariance) qr.add_covariance(open, fit.covariance);
    const Eigen::VectorXd best = qr.solution();
    auto outside = std::ssize(open) - 1;
    while (outside >= 0 && priors[open[outside]].range.contains(best(outside))) --outside;
    if (outside < 0) {
      for (Eigen::Index j = 0; j < best.size(); ++j) hold(open[j], best(j));
      break;
    }
    hold(open[outside], priors[open[outside]].range.nearest(best(outside)));
    open.erase(open.begin() + outside);
  }
  for (std::size_t i = 0; i < priors.size(); ++i) {
    fit.residuals.push_back(priors[i].range.is_point() ? 0 : (priors[i].centre - fit.values[i]) / priors[i].width);
  }
  return fit;
}

}  // namespace lcse
