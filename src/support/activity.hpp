// What the program is busy with, for a line of progress. The mathematics says it here, and prints nothing.
#pragma once

#include <cstddef>
#include <string>

namespace lcse {

/// Names the work that goes on while it lives. One that begins within another is ignored, so the progress that is shown
/// is that of the outermost loop. Any thread may use it.
class Activity {
 public:
  /// `what` is a literal, such as "searching for minima", and `tasks` is how often `advance` will be called.
  Activity(const char* what, std::size_t tasks);
  Activity(const Activity&) = delete;
  Activity& operator=(const Activity&) = delete;
  ~Activity();

  void advance() const;

 private:
  bool is_shown_ = false;
};

/// "searching for minima: 35 of 100", or "" between activities.
std::string current_activity();

}  // namespace lcse
