// Both minima predict each kind of curve on a grid. Only differences that stand clear of the spreads count.
#include "fit/errors/separation.hpp"

#include <cmath>

#include "fit/curves/kind.hpp"
#include "model/geometry.hpp"

namespace lcse {
namespace {

/// What a laboratory magnet gives, in tesla.
constexpr std::array usual_fields{1.0, 3.0, 5.0, 9.0, 14.0};

/// The samples of one sweep, from hot to cold, or of one pattern.
using Scan = Samples;

/// Round values from 4 to 0.1 times the energy, falling.
Vector trial_temperatures(double energy) {
  Vector temperatures;
  for (int step = 0; step <= 32; ++step) {
    const double temperature = 4 * energy * std::pow(0.89, step);
    const double digit = std::pow(10.0, std::floor(std::log10(temperature)) - 1);
    temperatures.push_back(digit * std::round(temperature / digit));
  }
  return temperatures;
}

/// The precision with which such a curve can be compared with a prediction.
double precision_of(CurveKind kind) { return 2 * rules_of(kind).systematic; }

class Comparison {
 public:
  Comparison(const Fit& fit, const Results& results) : results_(results) {
    for (std::size_t i = 0; i < 2; ++i) {
      magnets_[i] = fit.problem->magnet(fit.minima[i].solution.parameters);
      const double g = fit.value_of(fit.minima[i], Role::g).value;
      magnets_[i].g = g > 0 ? g : 2;
    }
  }

  /// Keeps in `best` the sample of the scan with the largest difference. Returns false if the series fails in it.
  bool try_scan(CurveKind kind, const Scan& scan, Separation& best) {
    Curve curve{"", "", 0, kind, scan};
    if (!results_.model.is_isotropic()) curve.directions = {{0, 0, 1}};
    const Theory& theory =
        theories_.try_emplace({kind, feels_field(curve, results_.model)}, curve, results_, PadeOptions{}).first->second;
    const std::array both{theory.at(magnets_[0], Screening::on), theory.at(magnets_[1], Screening::on)};
    for (const Sample& sample : scan) {
      const Estimate first = both[0](sample).estimate;
      const Estimate second = both[1](sample).estimate;
      const double spread = first.spread + second.spread;
      if (!(spread < precision_of(kind) * first.value)) return false;
      const double difference = std::abs(second.value - first.value);
      if (difference > 3 * spread && difference > best.difference * first.value) {
        best = {kind, sample, difference / first.value};
      }
    }
    return true;
  }

 private:
  const Results& results_;
  std::array<Magnet, 2> magnets_;
  std::map<std::pair<CurveKind, bool>, Theory> theories_;  // by whether there is a field
};

Scan sweep_in(double field, const Vector& temperatures) {
  Scan scan;
  for (const double temperature : temperatures) scan.push_back({temperature, 0, 1, field});
  return scan;
}

/// Q times the shortest bond runs from 0.3 to 6.
Scan pattern_at(double temperature, const Lattice& lattice) {
  double shortest = infinity;
  for (const Bond& bond : lattice.bonds) {
    const Vector span = bond_vector(lattice, bond);
    if (dot(span, span) > 0) shortest = std::min(shortest, std::sqrt(dot(span, span)));
  }
  Scan scan;
  for (int i = 1; i <= 20; ++i) scan.push_back({temperature, 0, 1, 0, {0.3 * i / shortest, 0, 0}});
  return scan;
}

/// A grid over the first zone, in sixths of the reciprocal vectors.
Scan crystal_at(double temperature, const Lattice& lattice) {
  Scan scan{{temperature}};
  for (std::size_t axis = 0; axis < std::min<std::size_t>(lattice.vectors.size(), 3); ++axis) {
    for (Sample sample : Scan(scan)) {
      for (int step = 1; step < (axis == 0 ? 4 : 6); ++step) {  // S(-k) = S(k)
        sample.q.at(axis) = step / 6.0;
        scan.push_back(sample);
      }
    }
  }
  return scan;
}

}  // namespace

std::vector<Separation> separations_of(const Fit& fit, const Results& results) {
  const double energy = fit.problem->scale(fit.minima.front().solution.parameters);
  if (fit.minima.size() < 2 || energy == 0) return {};
  const auto usable = [](const std::optional<Series>& series) { return series && series->order >= 4; };
  Comparison comparison(fit, results);
  const Vector temperatures = trial_temperatures(energy);
  std::vector<Separation> all(4);
  if (usable(results.free_energy)) comparison.try_scan(CurveKind::specific_heat, sweep_in(0, temperatures), all[0]);
  for (std::size_t i = 0; usable(results.field) && i < usual_fields.size(); ++i) {
    comparison.try_scan(CurveKind::specific_heat, sweep_in(usual_fields[i], temperatures), all[0]);
    comparison.try_scan(CurveKind::magnetisation, sweep_in(usual_fields[i], temperatures), all[1]);
  }
  for (const CurveKind kind : {CurveKind::powder_scattering, CurveKind::crystal_scattering}) {
    const auto scan_at = kind == CurveKind::powder_scattering ? pattern_at : crystal_at;
    Separation& kept = all[kind == CurveKind::powder_scattering ? 2 : 3];
    for (std::size_t i = 0; usable(results.structure_factor) && i < temperatures.size(); i += 3) {
      Separation best = kept;
      if (!comparison.try_scan(kind, scan_at(temperatures[i], results.model.lattice), best)) break;
      kept = best;
    }
  }
  const auto merit = [](const Separation& one) { return one.difference / precision_of(one.kind); };
  std::erase_if(all, [&](const Separation& one) { return merit(one) < 0.2; });
  std::ranges::sort(all, std::greater(), merit);
  return all;
}

}  // namespace lcse
