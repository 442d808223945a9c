#include "run/reporter.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <iostream>
#include <utility>

#include "formats/text/units.hpp"
#include "support/activity.hpp"

namespace lcse {
namespace {

bool on_terminal() {
  const char* kind = std::getenv("TERM");
  return isatty(STDERR_FILENO) == 1 && (kind == nullptr || std::string_view(kind) != "dumb");
}

std::size_t terminal_width() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

void warn(const std::string& message) { std::cerr << "lcse: warning: " + message + '\n'; }

Reporter::Reporter(bool quiet) : quiet_(quiet), terminal_(on_terminal()) {}

Reporter::~Reporter() { erase_live_line(); }

void Reporter::erase_live_line() {
  if (std::exchange(live_line_, false)) std::cerr << "\r\033[K";
}

void Reporter::say(const std::string& line) {
  if (quiet_) return;
  const std::lock_guard guard(mutex_);
  erase_live_line();
  std::cerr << line + '\n';
}

void Reporter::update(const Position& position, const Timings& timings, const Orders& wanted) {
  const std::lock_guard guard(mutex_);
  if (quiet_ || position.table.empty()) return;
  const std::optional<double> left = countdown_.update(elapsed(), timings, position, wanted);
  if (!is_due()) return;
  show(fmt::format("order {} of {}: {} elapsed{}; {}", position.order, highest_order(wanted),
                   format_duration(elapsed()), left ? ", about " + format_duration(*left) + " left" : "",
                   position.in_words()));
}

void Reporter::update(std::string_view work) {
  const std::lock_guard guard(mutex_);
  if (quiet_ || elapsed() < (terminal_ ? 2 : 20) || !is_due()) return;
  const std::string activity = current_activity();
  show(fmt::format("{}: {} elapsed{}{}", work, format_duration(elapsed()), activity.empty() ? "" : "; ", activity));
}

bool Reporter::is_due() {
  // The lines of a log thin out, so that a week's run does not fill it.
  const double pause = terminal_ ? 0.2 : std::clamp(elapsed() / 10, 5.0, 600.0);
  if (since_update_.seconds() < pause) return false;
  since_update_.restart();
  return true;
}

void Reporter::show(std::string line) {
  // A narrow terminal loses whole clauses.
  while (terminal_ && line.size() >= terminal_width()) line.resize(std::min(line.find_last_of(";,:"), line.size() - 1));
  live_line_ = terminal_;
  std::cerr << (terminal_ ? "\r" + line + "\033[K" : line + '\n');
}

}  // namespace lcse
