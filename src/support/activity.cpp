#include "support/activity.hpp"

#include <fmt/format.h>

#include <atomic>

namespace lcse {
namespace {

std::atomic<const char*> activity_name = nullptr;
std::atomic<std::size_t> activity_tasks = 0;
std::atomic<std::size_t> activity_done = 0;

}  // namespace

Activity::Activity(const char* what, std::size_t tasks) {
  const char* none = nullptr;
  is_shown_ = tasks > 1 && activity_name.compare_exchange_strong(none, what);
  if (!is_shown_) return;
  activity_done = 0;
  activity_tasks = tasks;
}

Activity::~Activity() {
  if (is_shown_) activity_name = nullptr;
}

void Activity::advance() const {
  if (is_shown_) ++activity_done;
}

std::string current_activity() {
  const char* what = activity_name;
  return what == nullptr ? "" : fmt::format("{}: {} of {}", what, activity_done.load(), activity_tasks.load());
}

}  // namespace lcse
