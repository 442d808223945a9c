// A temporary folder, and a small model to store in it.
#pragma once

#include <cstdlib>
#include <filesystem>
#include <set>

#include "model/results.hpp"
#include "support/text.hpp"

namespace lcse::test {

class Scratch {
 public:
  Scratch() {
    std::string pattern = std::filesystem::temp_directory_path() / "lcse-run-XXXXXX";
    if (mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("cannot make a temporary folder");
    path_ = pattern;
  }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }

  std::filesystem::path operator/(const std::string& name) const { return path_ / name; }
  [[nodiscard]] std::set<std::string> names() const {
    std::set<std::string> names;
    for (const auto& entry : std::filesystem::directory_iterator(path_)) names.insert(entry.path().filename());
    return names;
  }

 private:
  std::filesystem::path path_;
};

inline std::string contents_of(const std::filesystem::path& path) { return read_bytes(path, 1 << 24); }

inline Model ladder() {
  return {{{{1, 0}},
           {{"A", {0, 0}}, {"B", {0, 1}}},
           {"J1", "J2"},
           {{0, 0, {1}, 0}, {1, 1, {1}, 0}, {0, 1, {0}, 1}, {0, 1, {1}, 1, Rational(1, 3)}}},
          {}};
}

}  // namespace lcse::test
