#include "parallel/stop.hpp"

#include <csignal>

namespace lcse {
namespace {

std::atomic<int> caught_signal = 0;
static_assert(std::atomic<int>::is_always_lock_free);

}  // namespace

void catch_stop_signals() {
  struct sigaction action {};
  action.sa_handler = [](int number) { caught_signal = number; };
  action.sa_flags = SA_RESTART;
  sigaction(SIGTERM, &action, nullptr);
  sigaction(SIGINT, &action, nullptr);
}

bool StopRequest::due() const { return caught_signal != 0 || requested_ || clock_.seconds() >= deadline_; }

void StopRequest::check() const {
  if (caught_signal != 0) throw Stopped(caught_signal == SIGINT ? "stopped by SIGINT" : "stopped by SIGTERM");
  if (requested_) throw Stopped("stopped by a signal to another rank");
  if (due()) throw Stopped("stopped at the time limit");
}

}  // namespace lcse
