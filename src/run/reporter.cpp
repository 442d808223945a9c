#include "run/reporter.hpp"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cmath>
#include <iostream>
#include <utility>

#include "formats/text/units.hpp"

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

std::optional<double> time_left(const Timings& timings, int order, int top_order) {
  const double last = timings.of_order(order - 1);
  const double earlier = timings.of_order(order - 3);
  if (earlier <= 0 || last <= 0) return std::nullopt;
  // Over two orders, since odd and even ones differ on a bipartite lattice.
  const double growth = std::max(1.5, std::sqrt(last / earlier));
  const double spent = timings.of_order(order);
  double cost = std::max(growth * last, 1.2 * spent);
  double left = cost - spent;
  for (int next = order + 1; next <= top_order; ++next) left += cost *= growth;
  return left;
}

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

void Reporter::update(const Position& position, const Timings& timings, int top_order) {
  const std::lock_guard guard(mutex_);
  // The lines of a log thin out, so that a week's run does not fill it.
  const double pause = terminal_ ? 0.2 : std::clamp(elapsed() / 10, 5.0, 600.0);
  if (quiet_ || position.table.empty() || since_update_.seconds() < pause) return;
  since_update_.restart();
  const std::optional<double> left = time_left(timings, position.order, top_order);
  const std::string line =
      fmt::format("order {} of {}: {} elapsed{}; {} at {} % of {}", position.order, top_order,
                  format_duration(elapsed()), left ? ", about " + format_duration(*left) + " left" : "",
                  name_of(position.stage), position.percent(), position.table);
  live_line_ = terminal_;
  std::cerr << (terminal_ ? "\r" + line.substr(0, terminal_width() - 1) + "\033[K" : line + '\n');
}

}  // namespace lcse
