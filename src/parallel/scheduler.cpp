#include "parallel/scheduler.hpp"

#include <numeric>
#include <utility>

namespace lcse {
namespace {

constexpr Seconds tick_period{2e-3};

/// Rank 0 finishes a step that is shorter than this, in seconds, sooner by itself.
constexpr double head_start = 100e-6;

/// What the tasks have freed goes back to the system at the end of a step, but only once in so many seconds.
constexpr double trim_period = 1;

/// Results for each thread that may wait to be merged, before the other ranks get no more tasks.
constexpr std::size_t backlog_per_thread = 16;

Message compute_task(const Step& step, ItemRange task) {
  const Stopwatch clock;
  const double start = thread_seconds();
  Table rows;
  step.compute(task.begin, task.end, rows);
  Message result{Message::Kind::result, task, clock.seconds(), std::string(rows.log())};
  result.cpu_seconds = thread_seconds() - start;
  return result;
}

}  // namespace

/// One step as the threads of one rank see it.
class Scheduler::Round {
 public:
  virtual ~Round() = default;

  /// What each thread of the pool does.
  virtual void work() = 0;
  /// What must go on while they are all busy.
  virtual void tend() = 0;

  FirstError error;
};

class Scheduler::Leading : public Round {
 public:
  Leading(Scheduler& scheduler, const Step& step, const std::vector<ItemRange>& todo, const MergeRows& merge)
      : scheduler_(scheduler),
        step_(step),
        merge_(merge),
        queue_(todo, scheduler.sizing_),
        sent_(scheduler.threads_.size()) {
    for (int rank = 1; rank < scheduler.world_.size(); ++rank)
      idle_.insert(idle_.end(), scheduler.threads_[rank], rank);
    reserves_ = idle_;
  }

  void work() override {
    while (const std::optional<ItemRange> task = take_task(1)) {
      accept(compute_task(step_, *task));
      tend();
    }
    // One thread stays for the results of the others.
    if (std::this_thread::get_id() != caller_) return;
    for (Backoff backoff; unmerged_ > 0 && !error.happened(); backoff.pause()) {
      const std::size_t before = unmerged_;
      tend();
      if (unmerged_ != before) backoff.reset();
    }
  }

  void tend() override {
    exchange_messages();
    merge_results();
  }

  [[nodiscard]] std::uint64_t left() const { return queue_.left(); }

 private:
  /// A task, if at least `at_least` items are left.
  std::optional<ItemRange> take_task(std::uint64_t at_least) {
    const std::lock_guard guard(queue_mutex_);
    if (queue_.left() < at_least || error.happened() || scheduler_.stop_.due()) return std::nullopt;
    ++unmerged_;
    return queue_.take();
  }

  void accept(Message result) {
    const std::lock_guard guard(queue_mutex_);
    queue_.report(result.items, result.seconds);
    ++scheduler_.workload_.tasks;
    scheduler_.workload_.seconds += result.seconds;
    scheduler_.workload_.cpu_seconds += result.cpu_seconds;
    results_.push_back(std::move(result));
  }

  [[nodiscard]] bool backlogged() const { return unmerged_ > backlog_per_thread * scheduler_.sizing_.threads; }

  std::optional<Message> take_result() {
    const std::lock_guard guard(queue_mutex_);
    if (results_.empty()) return std::nullopt;
    std::optional<Message> result = std::move(results_.front());
    results_.pop_front();
    return result;
  }

  /// Each thread that comes by joins in, until no result waits.
  void merge_results() {
    while (const std::optional<Message> result = take_result()) {
      const double start = thread_seconds();
      const double alone = merge_(result->items, result->bytes);
      const double shared = thread_seconds() - start - alone;
      const std::lock_guard guard(queue_mutex_);
      scheduler_.workload_.merging += alone;
      scheduler_.workload_.cpu_seconds += shared;
      --unmerged_;
    }
  }

  void exchange_messages() {
    if (scheduler_.world_.size() == 1) return;
    const std::unique_lock talking(world_mutex_, std::try_to_lock);
    if (!talking) return;
    while (std::optional<Message> message = scheduler_.world_.poll()) {
      if (message->kind == Message::Kind::stop) scheduler_.stop_.request();
      if (message->kind != Message::Kind::result) continue;
      const int rank = message->source;
      (--sent_[rank] < scheduler_.threads_[rank] ? idle_ : reserves_).push_back(rank);
      accept(std::move(*message));
    }
    if (clock_.seconds() < head_start) return;
    send_tasks(idle_, 1);
    send_tasks(reserves_, 2 * scheduler_.sizing_.threads);  // the last items go to whoever is free first
  }

  void send_tasks(std::deque<int>& ranks, std::uint64_t at_least) {
    for (; !ranks.empty() && !backlogged(); ranks.pop_front()) {
      const std::optional<ItemRange> task = take_task(at_least);
      if (!task) return;
      scheduler_.world_.send(ranks.front(), {Message::Kind::task, *task});
      ++sent_[ranks.front()];
    }
  }

  Scheduler& scheduler_;
  const Step& step_;
  const MergeRows& merge_;
  const std::thread::id caller_ = std::this_thread::get_id();
  const Stopwatch clock_;
  std::atomic<std::size_t> unmerged_ = 0;  // tasks taken but not merged yet

  std::mutex queue_mutex_;
  TaskQueue queue_;
  std::deque<Message> results_;

  std::mutex world_mutex_;
  std::vector<int> sent_;     // unanswered tasks, by rank
  std::deque<int> idle_;      // a rank for each of its threads without a task
  std::deque<int> reserves_;  // and for each without a task in reserve
};

class Scheduler::Following : public Round {
 public:
  Following(Scheduler& scheduler, const Step& step) : scheduler_(scheduler), step_(step) {}

  void work() override {
    for (Backoff backoff; !ended_ && !error.happened();) {
      if (const std::optional<ItemRange> task = take_task()) {
        const Message result = compute_task(step_, *task);
        const std::lock_guard guard(mutex_);
        scheduler_.world_.send(0, result);
        backoff.reset();
      } else {
        backoff.pause();
      }
    }
  }

  void tend() override {
    const std::unique_lock talking(mutex_, std::try_to_lock);
    if (talking) exchange_messages();
  }

  Message take_ending() { return std::move(ending_); }

 private:
  std::optional<ItemRange> take_task() {
    const std::unique_lock talking(mutex_, std::try_to_lock);
    if (!talking) return std::nullopt;
    exchange_messages();
    if (tasks_.empty()) return std::nullopt;
    const ItemRange task = tasks_.front();
    tasks_.pop_front();
    return task;
  }

  void exchange_messages() {
    World& world = scheduler_.world_;
    if (scheduler_.stop_.due() && !std::exchange(scheduler_.stop_reported_, true)) world.send(0, {Message::Kind::stop});
    while (!ended_) {
      std::optional<Message> message = world.poll();
      if (!message) return;
      if (message->kind == Message::Kind::task) {
        tasks_.push_back(message->items);
      } else {
        ending_ = std::move(*message);
        ended_ = true;
      }
    }
  }

  Scheduler& scheduler_;
  const Step& step_;
  std::atomic<bool> ended_ = false;
  std::mutex mutex_;
  std::deque<ItemRange> tasks_;
  Message ending_;
};

Scheduler::Scheduler(World& world, std::vector<int> threads, std::optional<std::size_t> task_size, StopRequest& stop)
    : world_(world),
      threads_(std::move(threads)),
      sizing_{static_cast<std::size_t>(std::reduce(threads_.begin(), threads_.end())), task_size},
      stop_(stop),
      pool_(threads_.at(world.rank())) {
  if (world.size() == 1) return;
  ticker_.emplace(tick_period, [this] {
    const std::lock_guard guard(round_mutex_);
    if (round_ != nullptr) round_->error.attempt([&] { round_->tend(); });
  });
}

void Scheduler::lead(const Step& step, const std::vector<ItemRange>& todo, const MergeRows& merge) {
  if (todo.empty()) return;
  Leading round(*this, step, todo, merge);
  play(round, round.left() - 1);
  if (round.left() > 0) stop_.check();
}

Message Scheduler::follow(const Step& step) {
  Following round(*this, step);
  play(round, step.items - 1);
  return round.take_ending();
}

void Scheduler::play(Round& round, std::size_t helpers) {
  set_round(&round);
  run_pool(helpers, round.error, [&] { round.work(); });
  set_round(nullptr);
  round.error.rethrow();
  if (since_trim_.seconds() < trim_period) return;
  trim_heap();
  since_trim_.restart();
}

void Scheduler::on_all_threads(const std::function<void()>& work) {
  FirstError error;
  run_pool(SIZE_MAX, error, work);
  error.rethrow();
}

void Scheduler::run_pool(std::size_t helpers, FirstError& error, const std::function<void()>& work) {
  const double start = thread_seconds();
  pool_.run(helpers, [&] { error.attempt(work); });
  workload_.in_company += thread_seconds() - start;
}

void Scheduler::set_round(Round* round) {
  const std::lock_guard guard(round_mutex_);
  round_ = round;
}

}  // namespace lcse
