#include "run/automatic_run.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formats/text/units.hpp"
#include "run/job_record.hpp"
#include "run/job_run.hpp"
#include "run/series_choice.hpp"
#include "store/results_file.hpp"
#include "store/series_layout.hpp"

namespace lcse {
namespace {

/// The first fit has the series to this order, if that takes no more than this share of the time.
constexpr int order_of_first_fit = 8;
constexpr double share_before_first_fit = 0.05;

/// In seconds. A shorter run is mostly the writing of the file, and says nothing of how the work grows.
constexpr double measurable_run = 0.1;

/// In seconds. A longer run shows its progress and checks the memory.
constexpr double long_run = 10;

/// One series on its way up.
struct RisingSeries {
  [[nodiscard]] double next_seconds() const { return seconds * growth; }

  const SeriesKind* kind;
  int order;
  double growth;          ///< of the time, from one order to the next
  double seconds = 0;     ///< that its last order took
  bool is_stuck = false;  ///< the next order is there, but a fit with it would take too long
};

/// The job that the results file was last run with, if it is the same one and has its fit.
std::optional<Job> finished_before(const Job& job) {
  if (std::error_code ignored; !std::filesystem::is_regular_file(job.output, ignored)) return std::nullopt;
  const Snapshot file(job.output);
  const Job stored = load_job(file);
  const bool same = stored.text == job.text && stored.fit == job.fit && stored.model.lattice == job.model.lattice;
  return same && load_fit(file) ? std::optional(stored) : std::nullopt;
}

class AutomaticRun {
 public:
  AutomaticRun(const Job& job, const FitRequest& request, const RunOptions& options, const Resources& resources,
               World& world, const NodeMemory& memory, const Expander& expansion)
      : job_(job),
        request_(request),
        options_(options),
        resources_(resources),
        world_(world),
        memory_(memory),
        expansion_(expansion),
        budget_(std::min(job.time_budget.value_or(0), options.max_time.value_or(infinity))),
        reporter_(options.quiet) {}

  void run() {
    if (const std::optional<Job> finished = finished_before(job_)) {
      return job_run(finished->orders, options_.quiet).run(world_, memory_, expansion_);
    }
    reporter_.say(
        fmt::format("choosing the series for {}, in about {} at most", job_.output.string(), format_duration(budget_)));
    start();
    FitResult result = fit();
    int settled_in_a_row = 0;
    // A vague result may stay the same for one step, and then improve when the series reaches colder points.
    while (settled_in_a_row < (is_precise(result.fit) ? 1 : 2) && raise_for_next_fit(result)) {
      FitResult next = fit();
      settled_in_a_row = has_settled(result.fit, next.fit) ? settled_in_a_row + 1 : 0;
      result = std::move(next);
    }
    result.context.choice = verdict(settled_in_a_row >= (is_precise(result.fit) ? 1 : 2));
    const FitOutput output = stoppable([&] { return render_fit(request_, result); });
    reporter_.say(fmt::format("done in {}", format_duration(clock_.seconds())));
    job_run(orders(), true).run(world_, memory_, expansion_, output);
  }

 private:
  [[nodiscard]] JobRun job_run(const Orders& wanted, bool is_short) const {
    Job job = job_;
    job.orders = wanted;
    RunOptions options = options_;
    options.quiet = options.quiet || is_short;
    options.check_memory = options.check_memory && !is_short;
    return {std::move(job), options, resources_, clock_};
  }

  [[nodiscard]] Orders orders() const {
    Orders all;
    for (const RisingSeries& one : series_) all.*one.kind->order = one.order;
    return all;
  }

  [[nodiscard]] double seconds_left() const { return budget_ - clock_.seconds(); }

  [[nodiscard]] bool can_rise(const RisingSeries& one) const { return can_raise(job_.model, *one.kind, one.order); }

  void raise(RisingSeries& one) {
    Orders wanted;
    wanted.*one.kind->order = one.order + 1;
    const Stopwatch watch;
    job_run(wanted, one.next_seconds() < long_run).extend(world_, memory_, expansion_);
    const double seconds = watch.seconds();
    if (one.seconds > measurable_run) one.growth = std::max(std::sqrt(one.growth * seconds / one.seconds), 2.0);
    one.seconds = seconds;
    ++one.order;
  }

  /// Brings each series to the order of the first fit.
  void start() {
    job_run(job_.orders, true).extend(world_, memory_, expansion_);
    const double seconds = clock_.seconds();
    const Orders stored = orders_of(Snapshot(job_.output));
    for (const SeriesKind& kind : series_kinds) {
      const std::optional<int> first = job_.orders.*kind.order;
      if (!first) continue;
      RisingSeries& one =
          series_.emplace_back(RisingSeries{&kind, *first, job_.model.is_isotropic() ? 6.0 : 15.0, seconds});
      if (kind.order == &Orders::clusters) continue;
      // What the file has already is used, but for two orders, which show whether the result has settled.
      one.order = std::max(one.order, (stored.*kind.order).value_or(0) - 2);
      while (one.order < order_of_first_fit && can_rise(one) && one.next_seconds() < share_before_first_fit * budget_) {
        raise(one);
      }
    }
  }

  /// Raises each series by two orders, or the clusters by one site, as far as the time allows. False if none rose.
  bool raise_for_next_fit(const FitResult& last) {
    const Orders before = orders();
    const std::vector<Curve>& curves = last.fit.problem->curves;
    const double seconds_per_cost = fit_seconds_ / cost_of_step(curves, last.results);
    for (int step = 0; step < 2; ++step) {
      for (RisingSeries& one : series_) {
        if (step > 0 && one.kind->order == &Orders::clusters) continue;
        if (one.is_stuck || !can_rise(one) || one.next_seconds() + fit_seconds_ > seconds_left()) continue;
        raise(one);
        const double next_fit =
            seconds_per_cost * cost_of_step(curves, chosen_results(request_.options.series, results()));
        if (next_fit <= std::max(seconds_left(), fit_seconds_)) {
          fit_seconds_ = next_fit;
        } else {
          one = {one.kind, one.order - 1, 1, next_fit, true};
        }
      }
    }
    return orders() != before;
  }

  /// The series that were chosen, and no others that the file may hold.
  [[nodiscard]] Results results() const {
    Results chosen = load_results(job_.output);
    const Orders wanted = orders();
    for (const SeriesKind& kind : series_kinds) {
      const std::optional<int> order = wanted.*kind.order;
      std::optional<Series>& series = chosen.*kind.series;
      if (order && series) series->order = *order;
      if (!order) series.reset();
    }
    return chosen;
  }

  template <class Work>
  auto stoppable(const Work& work) -> decltype(work()) {
    const Ticker watch = watch_over_fit(stop_, reporter_, job_.output, orders());
    return work();
  }

  FitResult fit() {
    const Stopwatch watch;
    FitResult result = stoppable([&] { return perform_fit(request_, results()); });
    fit_seconds_ = watch.seconds();
    reporter_.say(fmt::format("{}: {}", describe(orders()), main_values(result.fit, result.fit.minima.front(), "+-")));
    return result;
  }

  [[nodiscard]] SeriesChoice verdict(bool settled) const {
    SeriesChoice choice{orders(), settled};
    for (const RisingSeries& one : series_) {
      if (settled || !can_rise(one)) continue;
      choice.seconds_for_next = std::max(choice.seconds_for_next.value_or(0), one.next_seconds() + fit_seconds_);
    }
    return choice;
  }

  const Job& job_;
  const FitRequest& request_;
  const RunOptions& options_;
  const Resources& resources_;
  World& world_;
  const NodeMemory& memory_;
  const Expander& expansion_;
  double budget_;
  Stopwatch clock_;
  StopRequest stop_;
  Reporter reporter_;
  std::vector<RisingSeries> series_;
  double fit_seconds_ = 0;  // that the next fit should take
};

}  // namespace

void run_automatically(const Job& job, const RunOptions& options, const Resources& resources, World& world,
                       const NodeMemory& memory, const Expander& expansion) {
  if (job.fit) AutomaticRun(job, *job.fit, options, resources, world, memory, expansion).run();
}

}  // namespace lcse
