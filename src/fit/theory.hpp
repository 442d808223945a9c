// What the series predict for a curve: its magnetic part, before any scale or background.
#pragma once

#include <memory>

#include "fit/curve.hpp"

namespace lcse {

/// The same prediction from one approximant alone.
struct Variant {
  Degrees degrees;
  Vector values{};
  bool before_poles = true;  ///< at every sample
  bool sound = true;         ///< and it has no close pair either
};

/// A value for each sample, which a theory adds in turn.
struct Prediction {
  /// `convert` turns the sum of the series into the unit of the curve.
  template <class Convert>
  void add(const Resummation& resummation, double temperature, const Convert& convert) {
    const Estimate sum = resummation.at(temperature);
    const double value = convert(sum.value);
    add_median({value, std::abs(convert(sum.value + sum.spread) - value)});
    for (std::size_t i = 0; detailed && i < resummation.approximants().size(); ++i) {
      const Approximant& one = resummation.approximants()[i];
      set_variant(i, one, resummation.series().energy / temperature, convert(resummation.value_of(one, temperature)));
    }
  }
  /// A value whose error is not that of a family of approximants.
  void add(Estimate estimate);
  /// The last value may be off by this much more, as may its neighbours in the same direction.
  void add_bias(double bias);
  /// Multiplies the last values, each by its factor.
  void scale_last(const Vector& factors);
  /// The steps of `add`: each variant takes the median, until it is given its own value at x = energy / T.
  void add_median(Estimate median);
  void set_variant(std::size_t index, const Approximant& approximant, double x, double value);

  bool detailed = false;  ///< whether the last two members are wanted
  std::vector<Estimate> estimates{};
  std::vector<Variant> variants{};
  Vector biases{};
};

/// Where a theory finds its parameters among those of the fit, after the couplings and the names in the model's g.
struct Slots {
  std::optional<std::size_t> g;  ///< without one, chi is predicted for g = 1, or with the model's own g
  std::optional<std::size_t> mean_field;
};

class Theory {
 public:
  Theory() = default;
  Theory(const Theory&) = delete;
  Theory& operator=(const Theory&) = delete;
  virtual ~Theory() = default;

  virtual void predict(const Couplings& parameters, SampleView samples, Screening screening,
                       Prediction& prediction) const = 0;
  /// The work for so many samples, in terms of a series. A search chooses its number of starts by it.
  [[nodiscard]] virtual double cost(std::size_t samples) const = 0;
  /// Whether each sample needs approximants of its own.
  [[nodiscard]] virtual bool sums_each_sample() const { return false; }
  /// Whether it is exact in the field.
  [[nodiscard]] virtual bool knows_field() const { return false; }
  [[nodiscard]] virtual int order() const = 0;
};

/// One family of approximants takes as long to make as this many terms of a series.
inline constexpr double approximants_cost = 6000;

/// For a sum that serves one temperature alone. Screening is slow, and cannot matter where the approximants agree.
void screen_if_unsure(Resummation& unscreened, const PadeOptions& pade, double temperature, Screening screening);

/// The first few parameters, such as the couplings.
inline Couplings leading(const Couplings& parameters, std::size_t count) {
  return {parameters.begin(), parameters.begin() + static_cast<std::ptrdiff_t>(count)};
}

/// Throws FitError, with the remedy, if the series is missing or useless.
const Series& series_needed(const Curve& curve, const std::optional<Series>& series, std::string_view name);

/// The same for whichever series the curve needs. It looks only at their orders, so it serves before a run.
void check_series_for(const Curve& curve, const Results& results);

/// Throws FitError if the results lack the series. The spin must not be symbolic.
std::shared_ptr<const Theory> theory_for(const Curve& curve, const Results& results, const PadeOptions& pade,
                                         Slots slots);

/// How far M / H of free spins with g = 2 falls short of chi, to leading order: the Brillouin function has
/// M / (H chi) = 1 - (2 S(S+1) + 1) b^2 / 30 + ..., with b = g mu_B H / k T.
double free_spin_saturation(const Model& model, const Sample& sample);

/// Where M / H of free spins falls short of chi by more than this, a series in zero field is not used.
inline constexpr double most_saturation = 0.01;

}  // namespace lcse
