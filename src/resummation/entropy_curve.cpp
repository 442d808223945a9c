// Temperatures spread over decades while y only creeps towards 1, so curves are followed in u = -ln(1 - y).
#include "resummation/entropy_curve.hpp"

#include <algorithm>
#include <array>
#include <boost/math/quadrature/gauss.hpp>
#include <cmath>

#include "resummation/power_series.hpp"
#include "resummation/resummation.hpp"

namespace lcse {
namespace {

struct CurveNode {
  double u;
  double height;  // 1 - y
};

/// Close enough that no pole lies unseen between two of them, unless a zero all but cancels it.
const std::vector<CurveNode>& curve_nodes() {
  static const std::vector<CurveNode> nodes = [] {
    std::vector<CurveNode> all;
    for (double u = 0; u < 300; u += u < 6 ? 0.04 + 0.08 * u : u / 2) all.push_back({u, std::exp(-u)});
    return all;
  }();
  return nodes;
}

/// A function of y and its first two derivatives.
struct Jet {
  double value = 0;
  double slope = 0;
  double bend = 0;
};

Jet jet_of(const Coefficients& polynomial, double y) {
  Jet jet;
  for (std::size_t n = polynomial.size(); n-- > 0;) {
    jet = {jet.value * y + polynomial[n], jet.slope * y + jet.value, jet.bend * y + 2 * jet.slope};
  }
  return jet;
}

Jet jet_of(const Pade& approximant, double y) {
  const Jet p = jet_of(approximant.numerator, y);
  const Jet q = jet_of(approximant.denominator, y);
  const double value = p.value / q.value;
  const double slope = (p.slope - value * q.slope) / q.value;
  return {value, slope, (p.bend - 2 * slope * q.slope - value * q.bend) / q.value};
}

/// -s'' times a positive factor: 1 - y with a gap, and (1 - y)^2 / (s * entropy_exponent) without.
double concavity(const Jet& g, HeatLaw law, double height) {
  if (law.gapped()) return g.value - height * g.slope;
  const double a = height * g.slope / g.value;
  return 1 + a * a - height * height * g.bend / g.value - law.entropy_exponent() * (a - 1) * (a - 1);
}

}  // namespace

EntropySeries::EntropySeries(const Coefficients& ln_z) : hot_entropy_(ln_z[0]) {
  Coefficients fall = power_series::derivative(ln_z);  // -e
  fall[0] = 0;
  beta_ = power_series::reverted(fall);
}

Coefficients EntropySeries::beta(double depth) const { return power_series::stretched(beta_, depth); }

Coefficients EntropySeries::smooth_function(HeatLaw law, double depth) const {
  Coefficients entropy{hot_entropy_};
  for (const double term : beta(depth)) entropy.push_back(-depth * term / static_cast<double>(entropy.size()));
  if (!law.gapped()) return power_series::partial_sums(power_series::power(entropy, 1 / law.entropy_exponent()));
  Coefficients smooth = power_series::derivative(entropy);
  const Coefficients sums = power_series::partial_sums(entropy);
  for (std::size_t n = 0; n < smooth.size(); ++n) smooth[n] += sums[n];
  return smooth;
}

std::vector<Pade> entropy_approximants(const Coefficients& series) {
  // Many are unphysical, so the choice is wider than for a series in beta.
  std::vector<Pade> all;
  for (const Degrees degrees : near_diagonal(static_cast<int>(series.size()) - 1, 6)) all.emplace_back(series, degrees);
  return all;
}

bool is_positive(const Pade& approximant) {
  return std::all_of(curve_nodes().rbegin(), curve_nodes().rend(), [&](const CurveNode& node) {
    return polynomial_at(approximant.numerator, 1 - node.height) > 0 &&
           polynomial_at(approximant.denominator, 1 - node.height) > 0;
  });
}

bool is_physical(const Pade& approximant, HeatLaw law) {
  return is_positive(approximant) && std::ranges::all_of(curve_nodes(), [&](const CurveNode& node) {
           return concavity(jet_of(approximant, 1 - node.height), law, node.height) > 0;
         });
}

EntropyCurve::EntropyCurve(Pade approximant, HeatLaw law, double hot_entropy)
    : approximant_(std::move(approximant)), law_(law), integrals_{hot_entropy}, coldness_{0} {
  const std::vector<CurveNode>& nodes = curve_nodes();
  for (std::size_t node = 1; node < nodes.size(); ++node) {
    const Local there = local(node - 1, nodes[node].u);
    integrals_.push_back(there.entropy / nodes[node].height);
    coldness_.push_back(there.coldness);
  }
}

EntropyCurve::Local EntropyCurve::local(std::size_t node, double u) const {
  const double height = std::exp(-u);
  const Jet g = jet_of(approximant_, 1 - height);
  if (law_.gapped()) {
    const auto integrand = [&](double v) { return approximant_(1 - std::exp(-v)); };
    const double integral =
        integrals_[node] + boost::math::quadrature::gauss<double, 7>::integrate(integrand, curve_nodes()[node].u, u);
    return {height * integral, integral - g.value, concavity(g, law_, height)};
  }
  const double entropy = std::pow(height * g.value, law_.entropy_exponent());
  const double scale = law_.entropy_exponent() * entropy / height;
  return {entropy, scale * (1 - height * g.slope / g.value), scale * concavity(g, law_, height)};
}

EntropyCurve::State EntropyCurve::at(double coldness) const {
  if (coldness >= coldness_.back()) return {};
  const auto node = static_cast<std::size_t>(std::ranges::upper_bound(coldness_, coldness) - coldness_.begin() - 1);
  const double low = curve_nodes()[node].u;
  const double high = curve_nodes()[node + 1].u;
  double u = low + (high - low) * (coldness - coldness_[node]) / (coldness_[node + 1] - coldness_[node]);
  Local here = local(node, u);
  for (int step = 0; step < 100 && std::abs(here.coldness - coldness) > 1e-15 + 1e-11 * coldness; ++step) {
    u = std::clamp(u - (here.coldness - coldness) / here.slope, low, high);
    here = local(node, u);
  }
  return {std::exp(-u), here.entropy, coldness * coldness * std::exp(-u) / here.slope};
}

}  // namespace lcse
